// Search, zoom, filters and selection for the page of a network. A user's text only ever enters it as text nodes.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const words = new Map(data.concepts);
const colours = new Map(data.relations);
const view = byId("view");
const picture = view.querySelector("svg");
const boxes = new Map([...picture.querySelectorAll(".concept")].map((box) => [box.dataset.concept, box]));
const edges = [...picture.querySelectorAll(".edge")];
const arcs = document.createElementNS(picture.namespaceURI, "g");
picture.querySelector(".net").prepend(arcs);

const MOST_RESULTS = 200;
const hidden = new Set();
let selected = null;

// ---- Zoom and pan. The camera is the point in the middle of the view, and the pixels for one unit.

const whole = { width: picture.viewBox.baseVal.width, height: picture.viewBox.baseVal.height };
const camera = { x: 0, y: 0, scale: 1 };
const fitting = () => Math.min(view.clientWidth / whole.width, view.clientHeight / whole.height, 1.5) || 1;

function look(change = {}) {
  Object.assign(camera, change);
  const width = view.clientWidth / camera.scale;
  const height = view.clientHeight / camera.scale;
  picture.setAttribute("viewBox", `${camera.x - width / 2} ${camera.y - height / 2} ${width} ${height}`);
}

function fit() {
  look({ x: whole.width / 2, y: whole.height / 2, scale: fitting() });
}

// The point that lies dx and dy pixels from the middle stays where it is.
function zoom(factor, dx = 0, dy = 0) {
  const scale = Math.min(Math.max(camera.scale * factor, fitting() / 2), 6);
  const shift = 1 / camera.scale - 1 / scale;
  look({ x: camera.x + dx * shift, y: camera.y + dy * shift, scale });
}

function fromMiddle(x, y) {
  const frame = view.getBoundingClientRect();
  return [x - frame.left - frame.width / 2, y - frame.top - frame.height / 2];
}

function goTo(name) {
  const box = boxes.get(name).getBoundingClientRect();
  const [dx, dy] = fromMiddle(box.left + box.width / 2, box.top + box.height / 2);
  look({ x: camera.x + dx / camera.scale, y: camera.y + dy / camera.scale, scale: Math.max(camera.scale, 1) });
  select(name);
}

let drag = null;
view.addEventListener("pointerdown", (event) => {
  if (event.button === 0) drag = { from: event, x: camera.x, y: camera.y, moved: false };
});
addEventListener("pointermove", (event) => {
  if (!drag) return;
  const [dx, dy] = [event.clientX - drag.from.clientX, event.clientY - drag.from.clientY];
  drag.moved ||= Math.hypot(dx, dy) > 4;
  if (drag.moved) look({ x: drag.x - dx / camera.scale, y: drag.y - dy / camera.scale });
});
addEventListener("pointerup", (event) => {
  if (drag && !drag.moved) select(event.target.closest(".concept")?.dataset.concept ?? null);
  drag = null;
});
addEventListener("pointercancel", () => (drag = null));
view.addEventListener("wheel", (event) => {
  event.preventDefault();
  const pixels = event.deltaY * (event.deltaMode ? 30 : 1);
  zoom(Math.exp(-pixels / 400), ...fromMiddle(event.clientX, event.clientY));
}, { passive: false });
addEventListener("resize", () => look());
byId("zoom-in").onclick = () => zoom(1.5);
byId("zoom-out").onclick = () => zoom(1 / 1.5);
byId("fit").onclick = fit;

// ---- The panel

function make(tag, properties, ...children) {
  const element = Object.assign(document.createElement(tag), properties);
  for (const child of children) element.append(child);
  return element;
}

function section(title, items, className = "") {
  const list = make("ul", { className });
  for (const item of items) list.append(item);
  return items.length ? [make("h3", {}, title), list] : [];
}

const conceptButton = (name) => (name === selected ? name : make("button", { onclick: () => goTo(name) }, name));

function linkItem(link) {
  const relation = make("span", { style: `color: ${colours.get(link.relation)}` }, ` ${link.relation} `);
  const parts = [conceptButton(link.source), relation, conceptButton(link.target), " "];
  return make("li", { className: link.highlighted ? "proof" : "" }, ...parts, make("small", {}, link.brackets));
}

const conceptPanel = (links) => [
  make("h2", {}, selected),
  ...section("Words", words.get(selected).map((word) => make("li", {}, word)), "words"),
  ...section("Links from it", links.filter((link) => link.source === selected).map(linkItem), "links"),
  ...section("Links to it", links.filter((link) => link.source !== selected).map(linkItem), "links"),
];

function resultsPanel(found) {
  const item = ({ name, word }) => make("li", {}, conceptButton(name), " ", make("small", {}, word));
  const count = make("h2", {}, `${found.length} ${found.length === 1 ? "concept" : "concepts"} found`);
  return [count, ...section("Best first", found.slice(0, MOST_RESULTS).map(item), "results")];
}

const welcomePanel = () => [
  make("p", {}, "Click a concept for its words and links. Drag to pan, and scroll to zoom."),
  ...(data.proof ? [make("p", {}, make("strong", {}, data.proof))] : []),
  ...section("Proof", data.links.filter((link) => link.highlighted).map(linkItem), "links"),
];

// ---- Search, filters and selection

// A whole name comes first, then a whole word, then a part of a name, then a part of a word.
function matches() {
  const query = byId("search").value.trim().normalize().toLowerCase();
  if (!query) return null;
  const found = [];
  for (const [name, own] of words) {
    const word =
      own.find((each) => each.toLowerCase() === query) ?? own.find((each) => each.toLowerCase().includes(query)) ?? "";
    const texts = [name.toLowerCase(), word.toLowerCase()];
    const rank = [...texts.map((each) => each === query), ...texts.map((each) => each.includes(query))].indexOf(true);
    if (rank >= 0) found.push({ name, word, rank });
  }
  return found.sort((a, b) => a.rank - b.rank);
}

// From the side of one box to the side of the other. Within a column, it swings out to the left.
function arc(link) {
  const [from, to] = [link.source, link.target].map((name) => boxes.get(name).querySelector("rect").getBBox());
  const [rightwards, leftwards] = [to.x > from.x + from.width, from.x > to.x + to.width];
  const [x1, y1] = [from.x + (rightwards ? from.width : 0), from.y + 12];
  const [x2, y2] = [to.x + (leftwards ? to.width : 0), to.y + 12];
  const reach = 40 + Math.min(Math.hypot(x2 - x1, y2 - y1) / 5, 200);
  const [leaving, arriving] = [rightwards ? 1 : -1, leftwards ? 1 : -1];
  const curve = `M ${x1} ${y1} C ${x1 + leaving * reach} ${y1} ${x2 + arriving * reach} ${y2} ${x2} ${y2}`;
  const path = document.createElementNS(picture.namespaceURI, "path");
  path.setAttribute("d", `${curve} m ${arriving * 9} -5 L ${x2} ${y2} l ${arriving * 9} 5`);
  path.setAttribute("class", "arc");
  path.setAttribute("stroke", colours.get(link.relation));
  return path;
}

const key = (link) => JSON.stringify([link.source, link.relation, link.target]);
const drawn = new Set(edges.map((edge) => key(edge.dataset)));
const touchesSelected = (link) => link.source === selected || link.target === selected;

function update() {
  const links = data.links.filter((link) => touchesSelected(link) && !hidden.has(link.relation));
  const found = matches();
  const matching = new Set(found?.map((each) => each.name));
  const near = new Set([selected, ...links.flatMap((link) => [link.source, link.target])]);
  const lit = selected !== null ? near : found && matching;
  for (const [name, box] of boxes) {
    box.classList.toggle("selected", name === selected);
    box.classList.toggle("match", matching.has(name));
    box.classList.toggle("dimmed", lit !== null && !lit.has(name));
  }
  for (const edge of edges) edge.classList.toggle("dimmed", lit !== null && !touchesSelected(edge.dataset));
  for (const part of picture.querySelectorAll("[data-relation]")) {
    part.classList.toggle("filtered", hidden.has(part.dataset.relation));
  }
  arcs.replaceChildren(...links.filter((link) => !drawn.has(key(link)) && link.source !== link.target).map(arc));
  const panel = selected !== null ? conceptPanel(links) : found ? resultsPanel(found) : welcomePanel();
  byId("panel").replaceChildren(...panel);
}

function select(name) {
  selected = name;
  update();
}

for (const [relation, colour] of colours) {
  const tick = make("input", { type: "checkbox", checked: true, value: relation });
  tick.onchange = () => {
    if (tick.checked) hidden.delete(relation);
    else hidden.add(relation);
    update();
  };
  byId("relations").append(make("label", { style: `color: ${colour}; accent-color: ${colour}` }, tick, relation));
}
byId("search").oninput = () => select(null);
byId("search").onkeydown = (event) => {
  const best = event.key === "Enter" && matches()?.[0];
  if (best) goTo(best.name);
};
addEventListener("keydown", (event) => event.key === "Escape" && select(null));

fit();
select(data.proof ? null : data.focus);
