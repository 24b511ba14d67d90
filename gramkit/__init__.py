"""A workbench and compiler for natural-language grammars.

The names in `__init__.pyi` are the public API. The modules behind them may change in any release, and each is imported
only when one of its names is first used.
"""

from importlib import import_module as _import
from pathlib import Path as _Path

_STUB = _Path(__file__).with_suffix(".pyi").read_text("utf-8")
_HOMES = {name: module for _, module, _, name, *_ in map(str.split, _STUB.splitlines())}

__all__ = sorted(_HOMES)


def __getattr__(name: str) -> object:
    if name not in _HOMES:
        raise AttributeError(f"module 'gramkit' has no attribute {name!r}")
    value = globals()[name] = getattr(_import(_HOMES[name]), name)
    return value


def __dir__() -> list[str]:
    return __all__
