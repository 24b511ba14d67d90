"""Fuzzes one reader with atheris: `python -m tests.fuzzing READER FOLDER [SECONDS]`.

FOLDER keeps the corpus between runs, and any input that fails.
"""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path
from pkgutil import walk_packages

import atheris

_READING = "language", "formats", "compiler", "source", "world", "tables", "speech"

with atheris.instrument_imports(include=["gramkit"]):
    for package in map(import_module, (f"gramkit.{name}" for name in _READING)):
        for module in walk_packages(package.__path__, f"{package.__name__}."):
            import_module(module.name)
    import_module("gramkit.api.loading")

from tests.fuzzing.readers import READERS  # noqa: E402

name, folder, *rest = sys.argv[1:]
reader, corpus = READERS[name], Path(folder).absolute() / name
corpus.mkdir(parents=True, exist_ok=True)
for number, seed in enumerate(reader.seeds()):
    (corpus / f"seed-{number}").write_bytes(seed)
options = (
    f"-max_total_time={rest[0] if rest else 600}",
    "-timeout=30",
    "-rss_limit_mb=2000",
    f"-artifact_prefix={corpus}-",
)
with tempfile.TemporaryDirectory() as scratch:
    os.chdir(scratch)
    atheris.Setup([name, str(corpus), *options, "-print_final_stats=1"], lambda data: reader.feed(data, Path(scratch)))
    atheris.Fuzz()
