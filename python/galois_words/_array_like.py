"""The one rule for array-like objects, which are the objects that have `__array__`.

An array-like object is read only if it declares its items to be numbers, strings or Python objects.
Any other type may mean more than its converted items show: a date loses its unit, a category its
order, and a table its rows. So the rule lists the types that it takes, and refuses all others.
"""

import re
import sys
from functools import lru_cache
from typing import Any

# The item types that are taken, by name. The `NUMBERS` convert to a NumPy array without loss.
NUMBERS = r"u?int(8|16|32|64)|float(32|64)?|double|bool(ean)?"
OTHERS = r"(u?int|\w*float|str|bytes|stringdtype)\d*|(\w+_)?(string|binary)(_view)?|object|null"
TO_LIST = ["tolist", "to_list", "to_pylist"]


def items(array: Any) -> Any:
    """The items of `array`: a NumPy array if they are numbers, and else a list."""
    declared = getattr(array, "dtype", None)
    if declared is None:
        declared = getattr(array, "type", None)
    # A table offers its columns as attributes, and one of them may be called `type`.
    if declared is None or hasattr(declared, "__array__"):
        raise TypeError(
            f"this {type(array).__name__} declares no type for its items; "
            "pass one column, as in table[name], or a list"
        )
    name, is_number = cached_type(declared)
    if is_number and (numpy := sys.modules.get("numpy")):
        # A missing number becomes NaN, which the caller refuses. A missing bool becomes an object.
        numbers = array if isinstance(array, numpy.ndarray) else array.__array__()
        # Only a buffer stands for bytes. A column of `uint8` is widened, and so stays numbers.
        if numbers is not array and numbers.dtype.char == "B":
            return numbers.astype("uint16")
        if numbers.dtype.kind != "O":
            return numbers
    # NumPy would drop the zero bytes at the end of a string, so the array makes the list itself.
    for method in TO_LIST:
        if to_list := getattr(array, method, None):
            break
    values = to_list() if to_list else list(array)
    classes = set(map(type, values))
    # Among Python objects, a missing string is often the float NaN.
    is_mixed = {str, float} <= classes if name == "object" else len(classes) > 1
    if is_mixed or type(None) in classes:
        raise ValueError("the array has missing values; drop or fill them first")
    return values


def read_type(declared: Any) -> tuple[str, bool]:
    """The bare name of an item type, and whether it is in `NUMBERS`. Refuses an unknown type."""
    name = str(getattr(declared, "name", declared)).lower()
    name = re.split(r"[^\w.]", name)[0].rpartition(".")[2]
    is_number = bool(re.fullmatch(NUMBERS, name))
    if not is_number and not re.fullmatch(OTHERS, name):
        raise TypeError(
            f"an array must hold numbers or strings, not {name}; pass one field or column, "
            "the integers that stand for its dates or categories, or a list of its values"
        )
    return name, is_number


# Naming a type takes longer than the work on a short word.
cached_type = lru_cache(typed=True)(read_type)
