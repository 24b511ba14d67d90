"""What a reading refers to in a scene, whichever parser found it."""

from typing import Any

from gramkit.readings import Referring

_MOST_REFERENTS = 12


def resolution_object(resolution: Referring | None) -> dict[str, Any]:
    return {"status": resolution.status, "referents": resolution.referents} if resolution else {}


def describe_resolution(resolution: Referring) -> str:
    if resolution.status == "fails":
        return f"fails: {describe_failure(resolution)}"
    names = resolution.referents
    more = f" and {len(names) - _MOST_REFERENTS} more" * (len(names) > _MOST_REFERENTS)
    return f"{resolution.status}: {', '.join(names[:_MOST_REFERENTS])}{more}"


def describe_failure(resolution: Referring) -> str:
    """The last phrase that fails is the cause, since those before it may only depend on it."""
    failing = [each for each in resolution.phrases if not (each.candidates or each.is_aside)]
    return (
        f"nothing fits {failing[-1].variable} ({', '.join(failing[-1].predicates)})" if failing else "no phrase refers"
    )
