"""A compiled grammar as JSON, for other tools. docs/json.md describes it."""

from gramkit.formats.json.writer import write_json

__all__ = ["write_json"]
