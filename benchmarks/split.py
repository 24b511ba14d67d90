"""Prints the rows of a corpus that grammars are written from, or those that are set aside to judge them."""

import argparse
import hashlib
import json
from pathlib import Path

from harness import DATA

_SPEAKER_SET_ASIDE = "r4_"


def is_set_aside(task: str, row_id: str) -> bool:
    """One speaker of `pento`, and a fifth of any other corpus."""
    if task == "pento":
        return row_id.startswith(_SPEAKER_SET_ASIDE)
    return int(hashlib.sha256(row_id.encode()).hexdigest(), 16) % 5 == 0


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("task")
    parser.add_argument("part", choices=("development", "aside"))
    parser.add_argument("--data", type=Path, default=DATA)
    arguments = parser.parse_args()
    for line in (arguments.data / f"{arguments.task}.jsonl").read_text("utf-8").splitlines():
        if is_set_aside(arguments.task, json.loads(line)["id"]) == (arguments.part == "aside"):
            print(line)


if __name__ == "__main__":
    main()
