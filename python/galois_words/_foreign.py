"""Arguments that are mappings, or columns and tables of pandas, Arrow and Polars.

Iterating over such an object can give its keys, or lose its labels or its order. These functions
convert the object or refuse it. They go by attributes, so none of those libraries is imported.
"""

import sys
from collections.abc import Iterable, Iterator, Mapping
from itertools import pairwise
from typing import Any

from ._times import TimeArray

# The Arrow and Polars types that convert to NumPy without loss, by their names in lower case.
NUMBERS = {f"{kind}{bits}" for kind in ["int", "uint", "float"] for bits in [8, 16, 32, 64]}
NUMBERS |= {"float", "double"}


def plain_word(word: Any) -> Any:
    """Converts `word` to an object that the Rust code reads directly. May return `word` itself."""
    if hasattr(word, "ndim"):
        if type(word).__name__ == "Tensor" and hasattr(word, "to_numpy"):
            return word.to_numpy()
        is_numpy = isinstance(word, getattr(sys.modules.get("numpy"), "ndarray", ()))
        return TimeArray(word) if is_numpy and word.dtype.kind in "Mm" else word
    if hasattr(word, "as_py"):
        return from_arrow_scalar(word)
    if hasattr(word, "to_pybytes"):
        # An Arrow buffer declares its bytes to be signed.
        return memoryview(word).cast("B")
    refuse_table(word, "a word")
    return from_column(word) if hasattr(word, "null_count") else word


def from_arrow_scalar(scalar: Any) -> Any:
    if not scalar.is_valid:
        raise ValueError("a word is missing (null); drop or fill the missing values first")
    value = scalar.as_py()
    return scalar.values if isinstance(value, list) and hasattr(scalar, "values") else value


def from_column(column: Any) -> Any:
    """A column of Arrow or Polars as a NumPy array or a list."""
    refuse_missing(column)
    is_arrow = hasattr(column, "to_pylist")
    dtype = column.type if is_arrow else column.dtype
    if "numpy" in sys.modules and str(dtype).lower() in NUMBERS:
        numbers = column.to_numpy()
        # Widen `uint8`, which would otherwise be read as bytes. As in pandas, its items are numbers
        # and come back in a list.
        return numbers.astype("uint16") if numbers.dtype.char == "B" else numbers
    if str(dtype) in ("time64[ns]", "Time"):
        ticks = column.cast("int64").to_pylist() if is_arrow else column.to_physical()
        if any(tick % 1000 for tick in ticks):
            raise ValueError("Python's times of day have no nanoseconds; cast them to integers")
    if is_arrow:
        return column.to_pylist()
    # A list from Polars rounds nanoseconds to microseconds.
    if getattr(dtype, "time_unit", None) == "ns" and (column.to_physical() % 1000 != 0).any():
        return column.to_numpy()
    return column.to_list()


def refuse_table(argument: Any, expected: str) -> None:
    # Test the object first, which is fast. Then test its type, because a Series exposes its labels
    # as attributes, and one label may be "columns".
    if hasattr(argument, "columns") and hasattr(type(argument), "columns"):
        advice = "pass one column, as in table[name]"
        raise TypeError(f"expected {expected}, not a whole {type(argument).__name__}; {advice}")


def refuse_missing(column: Any) -> None:
    # pandas has `isna`, which raises for a MultiIndex. `null_count` is a number in Arrow, and a
    # method in Polars.
    has_mask = hasattr(column, "isna") and getattr(column, "nlevels", 1) == 1
    count = column.isna().sum() if has_mask else getattr(column, "null_count", 0)
    if count() if callable(count) else count:
        raise ValueError("a column has missing values (null, NA or nan); drop or fill them first")


def refuse_own_order(column: Any) -> None:
    """Refuses an ordered categorical column whose order is not the order of its values.

    A result is a plain list, which has no categories. So if the order were honoured, the inverse
    of a transform would sort by another order, and give a wrong word.
    """
    if not is_ascending(ordered_categories(column)):
        raise ValueError(
            "symbols compare by value, but this column has ordered categories in another order; "
            "to use that order, pass its codes (.codes or .cat.codes in pandas, "
            ".combine_chunks().indices or .indices in Arrow, .to_physical() in Polars); "
            "to compare the values, pass a list of them"
        )


def ordered_categories(column: Any) -> list[Any]:
    """The categories from the least to the greatest. Empty if the column declares no order."""
    dtype = getattr(column, "dtype", None)
    if dtype is None:
        # An Arrow scalar has the type of its column, but is a word of its own.
        is_ordered = getattr(getattr(column, "type", None), "ordered", False)
        if not is_ordered or hasattr(column, "as_py"):
            return []
        whole = column.combine_chunks() if hasattr(column, "combine_chunks") else column
        return list(whole.dictionary.to_pylist())
    if getattr(dtype, "ordered", False) or type(dtype).__name__ == "Enum":
        return list(dtype.categories)
    if hasattr(dtype, "pyarrow_dtype"):
        return ordered_categories(getattr(column, "array", column).__arrow_array__())
    return []


def is_ascending(values: Iterable[Any]) -> bool:
    try:
        return all(left < right for left, right in pairwise(values))
    except TypeError:
        return False


def refuse_keyed(collection: Any, noun: str) -> None:
    """Refuses a table or a mapping, whose iterator gives no words, and missing values."""
    refuse_table(collection, f"a collection of {noun}s")
    refuse_missing(collection)
    if is_mapping(collection):
        raise TypeError(
            f"expected a collection of {noun}s, not a mapping ({type(collection).__name__}); "
            f"pass its .values(), or its .keys() if the keys are the {noun}s"
        )


def is_mapping(collection: Any) -> bool:
    """Whether `collection` is a `Mapping`, or iterates over its keys as a `Mapping` does."""
    if isinstance(collection, Mapping):
        return True
    if not hasattr(collection, "keys") or hasattr(collection, "ndim"):
        return False
    # Looking at the first member of an iterator would use it up.
    if isinstance(collection, Iterator):
        return False
    # An object may have keys and still iterate over its records.
    for member, key in zip(collection, collection.keys(), strict=False):
        return type(member) is type(key) and bool(member == key)
    return False


def plain_counts(content: Any, alphabet: Any) -> Any:
    """The counts in `content`. Counts that have labels are put in the alphabet's order.

    `alphabet` is `None` if the order of the counts does not matter.
    """
    refuse_table(content, "a sequence of counts")
    if alphabet is None or not hasattr(content, "keys"):
        return content.values() if isinstance(content, Mapping) else content
    letters, labels = list(alphabet), list(content.keys())
    if isinstance(alphabet, bytes) and all(isinstance(label, str) for label in labels):
        letters = [chr(letter) for letter in letters]
    if not isinstance(content, Mapping) and are_row_numbers(content, letters):
        return content
    counts = dict(content.items())
    if len(counts) < len(labels):
        raise ValueError("content has the same label twice")
    ordered = [counts.pop(letter, 0) for letter in letters]
    for label, count in counts.items():
        # A count of 0 is allowed, because `value_counts` also lists categories that do not occur.
        if count != 0:
            raise ValueError(
                f"content has the label {label!r}, which is not in the alphabet; "
                "label the counts with its letters, or pass a list of them in the alphabet's order"
            )
    return ordered


def are_row_numbers(series: Any, letters: list[Any]) -> bool:
    """Whether the labels of a Series only number its rows, so that its counts go by position."""
    index = series.keys()
    if not any(label in letters for label in index):
        return all(isinstance(label, int) for label in index) and is_ascending(index)
    is_default = (getattr(index, "start", None), getattr(index, "step", None)) == (0, 1)
    # `value_counts` may store the labels 0, 1, 2, … as a range too, and names its result "count".
    return is_default and not (series.name == "count" and set(index) <= set(letters))
