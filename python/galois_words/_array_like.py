"""The one rule for array-like objects, which are the objects that have `__array__`.

An array-like object is read only if it declares its items to be numbers, strings or Python objects.
Any other type may mean more than its converted items show: a date loses its unit, a category its
order, and a table its rows. So the rule lists the types that it takes, and refuses all others.
"""

import re
import sys
from typing import Any

# The names of item types, in lower case. The first kind converts to a NumPy array without loss.
NUMBERS = re.compile(r"u?int(8|16|32|64)|float(32|64)?|double|bool(ean)?")
OBJECTS = re.compile(
    r"(u?int|float|str|bytes|stringdtype)\d*|(\w+_)?(string|binary)(_view)?|object|null"
)


def items(array: Any) -> Any:
    """The items of `array`: a NumPy array if they are numbers, and else a list."""
    name = item_type(array)
    if not NUMBERS.fullmatch(name) and not OBJECTS.fullmatch(name):
        raise TypeError(
            f"an array must hold numbers or strings, not {name}; pass one field or column, "
            "the integers that stand for its dates or categories, or a list of its values"
        )
    if NUMBERS.fullmatch(name) and (numpy := sys.modules.get("numpy")):
        # A missing number becomes NaN, which the caller refuses. A missing bool becomes an object.
        numbers = numpy.asanyarray(array)
        if numbers.dtype.kind != "O":
            return numbers
    # NumPy would drop the zero bytes at the end of a string, so the array makes the list itself.
    methods = (getattr(array, method, None) for method in ["tolist", "to_list", "to_pylist"])
    values = next(filter(None, methods), lambda: list(array))()
    classes = set(map(type, values))
    if type(None) in classes or (len(classes) > 1 and name != "object"):
        raise ValueError("the array has missing values; drop or fill them first")
    return values


def item_type(array: Any) -> str:
    """The name of the item type that `array` declares, without its module and its parameters."""
    declared = array.dtype if hasattr(array, "dtype") else getattr(array, "type", None)
    if declared is None:
        raise TypeError(
            f"this {type(array).__name__} declares no type for its items; "
            "pass one column, as in table[name], or a list"
        )
    name = str(getattr(declared, "name", declared)).lower()
    return re.split(r"[^\w.]", name, maxsplit=1)[0].rpartition(".")[2]
