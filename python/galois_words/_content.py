"""The `content` argument of `words` and `count_words`, if it is neither a list nor a tuple."""

from collections.abc import Mapping
from typing import Any

from ._array_like import items


def counts(content: Any, alphabet: Any) -> Any:
    """The counts in the order of `alphabet`, which is `None` if their order does not matter."""
    if isinstance(content, Mapping):
        return content.values() if alphabet is None else by_letter(dict(content), alphabet)
    is_array = hasattr(content, "__array__")
    listed = items(content) if is_array else content
    # Labels such as 0 and 1 could be letters, or could only number the rows.
    if hasattr(content, "keys") and not (is_array and alphabet is None):
        raise TypeError(
            f"content is a {type(content).__name__} with labels; pass dict(content) if the labels "
            "are the letters, or list(content) if the counts are in the order of the alphabet"
        )
    return listed


def by_letter(labelled: dict[Any, Any], alphabet: Any) -> list[Any]:
    """The count of each letter of `alphabet`, taken out of `labelled`. The default is 0."""
    if isinstance(alphabet, bytes) and all(isinstance(label, str) for label in labelled):
        alphabet = alphabet.decode("latin-1")
    ordered = [labelled.pop(letter, 0) for letter in alphabet]
    for label, count in labelled.items():
        if count != 0:
            raise ValueError(
                f"content has the label {label!r}, which is not in the alphabet; "
                "label the counts with its letters, or pass a list of them in the alphabet's order"
            )
    return ordered
