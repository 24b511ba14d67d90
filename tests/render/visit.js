// What a test can do on the page of a network. `visit` runs its steps, and leaves their result in the document.

const problems = [];
addEventListener("error", (event) => problems.push(event.message ?? "a resource failed to load"), true);
addEventListener("securitypolicyviolation", (event) => problems.push(`asked for ${event.blockedURI}`));

const user = {
  one: (selector) => document.querySelector(selector),
  all: (selector) => [...document.querySelectorAll(selector)],
  texts: (selector) => user.all(selector).map((element) => element.textContent),
  shown: (selector) => user.all(selector).filter((element) => element.getBoundingClientRect().width > 0).length,
  box: (name) => user.all(".concept").find((box) => box.dataset.concept === name),
  place: (name) => user.box(name).querySelector("rect").getBoundingClientRect().toJSON(),
  point(element, type, clientX = 0, clientY = 0) {
    element.dispatchEvent(new PointerEvent(type, { bubbles: true, clientX, clientY }));
  },
  click(name) {
    user.point(user.box(name), "pointerdown");
    user.point(user.box(name), "pointerup");
  },
  search(text) {
    user.one("#search").value = text;
    user.one("#search").dispatchEvent(new Event("input"));
  },
  press: (key) => user.one("#search").dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true })),

  // With the browser's font metrics. It rounds those to whole pixels, so they are taken at the picture's own size.
  collisions() {
    user.one("svg").removeAttribute("viewBox");
    const labels = user.all(".net text").map((text) => ({ text, frame: text.getBBox() }));
    const overlap = (a, b) =>
      a.x < b.x + b.width && b.x < a.x + a.width && a.y < b.y + b.height && b.y < a.y + a.height;
    const found = [];
    labels.forEach(({ text, frame }, at) => {
      const room = text.parentNode.querySelector("rect").getBBox();
      if (frame.x < room.x || frame.x + frame.width > room.x + room.width) found.push([text.textContent]);
      for (const other of labels.slice(at + 1)) {
        if (overlap(frame, other.frame)) found.push([text.textContent, other.text.textContent]);
      }
    });
    return { labels: labels.filter(({ frame }) => frame.width > 0).length, found };
  },
};

function visit(steps) {
  addEventListener("load", () => {
    const seen = {};
    try {
      steps(seen);
    } catch (error) {
      problems.push(error.stack);
    }
    setTimeout(() => {
      problems.push(...performance.getEntriesByType("resource").map((entry) => `fetched ${entry.name}`));
      document.documentElement.dataset.report = encodeURIComponent(JSON.stringify({ seen, problems }));
    });
  });
}
