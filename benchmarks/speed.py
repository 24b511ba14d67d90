"""Times gramkit and its peers in one run, in CPU time, and prints the ratios as Markdown tables."""

import argparse
from importlib import import_module
from pathlib import Path

from harness import DATA

PARTS = ("parsing", "workbench", "slots", "export", "beam", "advice", "speech", "dialogue", "editor", "scale", "limits")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", metavar="PART", help=f"any of {', '.join(PARTS)}; all by default")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder of public grammars and corpora")
    arguments = parser.parse_args()
    if unknown := set(arguments.parts) - set(PARTS):
        parser.error(f"there is no part {min(unknown)!r}")
    if not arguments.data.is_dir():
        parser.error(f"there is no folder {arguments.data}")
    for part in arguments.parts or PARTS:
        import_module(part).run(arguments.data)


if __name__ == "__main__":
    main()
