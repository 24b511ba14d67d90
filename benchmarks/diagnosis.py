"""How often `why` puts the true cause of a planted fault first. `planting.py` says what counts as the true cause."""

import argparse
import tempfile
from collections import Counter
from pathlib import Path
from random import Random

from harness import note, print_table
from planting import Planter

import gramkit

GRAMMARS = ("starter", "office")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=2026, help="the ranking was tuned on seeds below 10")
    parser.add_argument("--each", type=int, default=20, help="faults of each kind in each grammar")
    parser.add_argument("--misses", action="store_true", help="show the faults whose cause is not first")
    arguments = parser.parse_args()
    tally: Counter[tuple[str, str, str]] = Counter()
    for name in GRAMMARS:
        with tempfile.TemporaryDirectory() as folder:
            planter, seen = Planter(name, Path(folder), Random(arguments.seed)), set()
            for kind in planter.kinds:
                for _ in range(3 * arguments.each):
                    fault = planter.plant(kind) if tally[kind, name, "planted"] < arguments.each else None
                    if fault is None or (fault.sentence, fault.note) in seen:
                        continue
                    seen.add((fault.sentence, fault.note))
                    causes = gramkit.why(fault.grammar, fault.sentence).causes
                    found = list(map(fault.is_true_cause, causes))
                    for key in ((kind, name), (kind, "both"), ("all", name), ("all", "both")):
                        tally.update({(*key, "planted"): 1, (*key, "first"): found[0], (*key, "three"): any(found[:3])})
                    if arguments.misses and not found[0]:
                        lines = (
                            f"  {hit:d} {cause.message.splitlines()[0]}"
                            for hit, cause in zip(found, causes[:3], strict=False)
                        )
                        note("\n".join([f"{kind}: {fault.sentence} | {fault.note}", *lines]))

    def share(kind: str, name: str, what: str) -> str:
        hits, planted = tally[kind, name, what], tally[kind, name, "planted"]
        return f"{hits} of {planted}" + f" ({hits / planted:.0%})" * (name == "both")

    rows = (
        (kind, *(share(kind, name, "first") for name in (*GRAMMARS, "both")), share(kind, "both", "three"))
        for kind in (*planter.kinds, "all")
    )
    print_table(("Fault", *(f"First, `{name}`" for name in GRAMMARS), "First", "Among three"), rows)


if __name__ == "__main__":
    main()
