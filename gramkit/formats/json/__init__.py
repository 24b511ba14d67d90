"""A compiled grammar as JSON, for other programs. `docs/json.md` and `dsl/grammar-v1.schema.json` define the format.

The tables change from release to release and these keys do not, so no internal name or number is passed on as it is.
"""

from gramkit.formats.json.writer import write_json

__all__ = ["write_json"]
