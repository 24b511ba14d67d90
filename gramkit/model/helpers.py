"""A helper is a category that a reader makes for a part of a rule. Trees and messages show only the rule.

Its name alone marks it, since no notation allows a space in a category.
"""


def helper_name(owner: str, number: int) -> str:
    return f"{owner} (part {number})"


def is_helper(category: str) -> bool:
    return " " in category


def owner_of(category: str) -> str:
    """The category that the author wrote. For all but a helper, that is itself."""
    return category.partition(" ")[0]
