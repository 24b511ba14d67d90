"""Word patterns, for a consumer that takes only a list of words, or only characters."""

from collections.abc import Iterator

from gramkit.tables.regexes import Characters, Either, Loop, Regex, Series

MOST_WORDS = 1_000

_NOTHING = Either(())
_SPACES = (("\t", "\r"), (" ", " "))


def all_words(regex: Regex) -> list[str] | None:
    """None if they are too many."""
    words = _strings(regex)
    return words and [word for word in words if word.split() == [word]]


def _strings(regex: Regex) -> list[str] | None:
    match regex:
        case Characters(ranges, negated, is_exact):
            if negated or not is_exact or sum(ord(high) - ord(low) for low, high in ranges) > MOST_WORDS:
                return None
            return [chr(code) for low, high in ranges for code in range(ord(low), ord(high) + 1)]
        case Loop(part, least, most):
            if most is None or most > MOST_WORDS:
                return None
            return _strings(Series((part,) * least + (Either((Series(()), part)),) * (most - least)))
    found = [""] if isinstance(regex, Series) else []
    for part in regex[0]:
        if (strings := _strings(part)) is None:
            return None
        more = (a + b for a in found for b in strings) if isinstance(regex, Series) else [*found, *strings]
        if len(found := list(dict.fromkeys(more))) > MOST_WORDS:
            return None
    return found


def is_exact(regex: Regex) -> bool:
    return all(characters.is_exact for characters in _classes(regex))


def _classes(regex: Regex) -> Iterator[Characters]:
    if isinstance(regex, Characters):
        yield regex
    else:
        yield from (each for part in ([regex.part] if isinstance(regex, Loop) else regex[0]) for each in _classes(part))


def as_a_word(regex: Regex) -> Regex | None:
    """Without the empty string and without spaces, which no word holds. None if nothing is left."""
    word = _never_empty(_without_spaces(regex))
    return None if _is_nothing(word) else word


def _without_spaces(regex: Regex) -> Regex:
    match regex:
        case Characters(ranges, True):
            return regex._replace(ranges=tuple(dict.fromkeys(ranges + _SPACES)))
        case Characters(ranges):
            for first, last in _SPACES:
                before, after = chr(ord(first) - 1), chr(ord(last) + 1)
                pieces = (
                    piece for low, high in ranges for piece in ((low, min(high, before)), (max(low, after), high))
                )
                ranges = tuple((low, high) for low, high in pieces if low <= high)
            return regex._replace(ranges=ranges) if ranges else _NOTHING
        case Loop(part, least, most):
            return _loop(_without_spaces(part), least, most)
        case Series(parts):
            return _series(*map(_without_spaces, parts))
    return _either(*map(_without_spaces, regex.options))


def _may_be_empty(regex: Regex) -> bool:
    match regex:
        case Series(parts):
            return all(map(_may_be_empty, parts))
        case Either(options):
            return any(map(_may_be_empty, options))
        case Loop(part, least):
            return not least or _may_be_empty(part)
    return False


def _never_empty(regex: Regex) -> Regex:
    match regex:
        case Series(parts) if _may_be_empty(regex):
            return _either(*(_series(_never_empty(part), *parts[at + 1 :]) for at, part in enumerate(parts)))
        case Either(options):
            return _either(*map(_never_empty, options))
        case Loop(part, _, most) if _may_be_empty(regex):
            return _loop(_never_empty(part), 1, most)
    return regex


def _series(*parts: Regex) -> Regex:
    return _NOTHING if any(map(_is_nothing, parts)) else parts[0] if len(parts) == 1 else Series(parts)


def _either(*options: Regex) -> Regex:
    kept = tuple(option for option in options if not _is_nothing(option))
    return kept[0] if len(kept) == 1 else Either(kept)


def _loop(part: Regex, least: int, most: int | None) -> Regex:
    if _is_nothing(part) or most == 0:
        return _NOTHING if least else Series(())
    return Loop(part, least, most)


def _is_nothing(regex: Regex) -> bool:
    return isinstance(regex, Either) and not regex.options
