"""Numbers in digits or in words, English and German."""

import re
from collections.abc import Sequence
from functools import lru_cache

_SMALL = {
    word: value
    for words in (
        "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
        "seventeen eighteen nineteen",
        "null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn "
        "siebzehn achtzehn neunzehn",
    )
    for value, word in enumerate(words.split())
} | {"ein": 1, "eine": 1, "zwo": 2}
_TENS = {
    word: 10 * value
    for words in (
        "twenty thirty forty fifty sixty seventy eighty ninety",
        "zwanzig dreissig vierzig fünfzig sechzig siebzig achtzig neunzig",
    )
    for value, word in enumerate(words.split(), 2)
}
_SCALES = {"hundred": 100, "hundert": 100, "thousand": 10**3, "tausend": 10**3, "million": 10**6, "millionen": 10**6}
_SCALES |= dict.fromkeys(("billion", "milliarde", "milliarden"), 10**9)
_POINTS, _JOINERS = ("point", "komma"), ("and", "und")
_PART = re.compile("|".join(sorted([*_SMALL, *_TENS, *_SCALES, *_POINTS, *_JOINERS, "minus"], key=len, reverse=True)))
_DIGITS = re.compile(r"([-+−]?)([1-9]\d{0,2}(?:,\d{3}){1,5}|[1-9]\d{0,2}(?:\.\d{3}){2,5}|\d{1,18})(?:[.,](\d{1,15}))?")


@lru_cache(maxsize=10_000)
def read_number(words: tuple[str, ...]) -> tuple[int | float | None, bool]:
    """The value if these words are a number, and whether more words could still make one."""
    parts = [part for word in words for part in _parts(word.casefold())]
    can_grow = any(_signed([*parts, more]) is not None for more in ("one", "thousand", "twenty"))
    value = _signed(parts)
    return value, can_grow or value is not None


def _parts(word: str) -> list[str]:
    """German writes a number as one word, and English with a hyphen."""
    plain = word.replace("fuenf", "fünf").replace("zwoelf", "zwölf")
    parts = _PART.findall(plain)
    return parts if parts and "".join(parts) == plain.replace("-", "") else [word]


def _signed(parts: Sequence[str]) -> int | float | None:
    if parts[:1] == ["minus"]:
        value = _decimal(parts[1:])
        return None if value is None else -value
    return _decimal(parts)


def _decimal(parts: Sequence[str]) -> int | float | None:
    if len(parts) == 1 and (digits := _DIGITS.fullmatch(parts[0])):
        whole = ("-" if digits[1] in ("-", "−") else "") + re.sub("[.,]", "", digits[2])
        return float(f"{whole}.{digits[3]}") if digits[3] else int(whole)
    at = next((at for at, part in enumerate(parts) if part in _POINTS), len(parts))
    integer, after = _whole(parts[:at]), parts[at + 1 :]
    if integer is None or at == len(parts):
        return integer
    if after and all(_SMALL.get(part, 10) < 10 for part in after):
        return float(f"{integer}.{''.join(str(_SMALL[part]) for part in after)}")
    fraction = _whole(after)
    return None if fraction is None else float(f"{integer}.{fraction}")


def _whole(parts: Sequence[str]) -> int | None:
    """Split at the largest scale: so many of it, and a smaller rest."""
    scale = max((_SCALES.get(part, 0) for part in parts), default=0)
    if not scale:
        return _below_a_hundred(parts)
    at = next(at for at, part in enumerate(parts) if _SCALES.get(part) == scale)
    before, after = parts[:at], parts[at + 1 :]
    times = 1 if list(before) in ([], ["a"]) else _whole(before)
    rest = _whole(after[after[0] in _JOINERS :]) if after else 0
    if not times or rest is None or rest >= scale or (after and not rest):
        return None
    return times * scale + rest


def _below_a_hundred(parts: Sequence[str]) -> int | None:
    match parts:
        case [word]:
            return (
                int(word) if word.isascii() and word.isdigit() and len(word) < 19 else _SMALL.get(word, _TENS.get(word))
            )
        case [tens, unit] | [unit, "und", tens] if tens in _TENS and 0 < _SMALL.get(unit, 0) < 10:
            return _TENS[tens] + _SMALL[unit]
    return None
