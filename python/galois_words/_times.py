"""Words that are NumPy arrays of `datetime64` or `timedelta64`.

Such an array stores integers, here called ticks, that count a unit such as days or nanoseconds.
Ticks mean nothing without their unit, so the unit must stay with them.
"""

import sys
from functools import cached_property
from typing import Any


class TimeArray:
    """A word of dates or durations. The algorithms read `ticks`, and results get the unit back."""

    def __init__(self, array: Any) -> None:
        self.array = array
        self.ticks = array.astype("int64")

    def spell(self, ticks: memoryview) -> list[Any]:
        """The dates or durations that these `ticks` stand for, in the unit of this array."""
        return to_list(sys.modules["numpy"].asarray(ticks).astype(self.array.dtype))

    @cached_property
    def items(self) -> list[Any]:
        return to_list(self.array)

    def __getitem__(self, span: slice) -> list[Any]:
        return self.items[span]


def to_list(array: Any) -> list[Any]:
    """The items as objects of the `datetime` module if they fit, and else as NumPy scalars."""
    items: list[Any] = array.tolist()
    # `tolist` gives a bare integer for nanoseconds, for a number of months, and after year 9999.
    return list(array) if int in map(type, items) else items


def joined(words: list[TimeArray]) -> Any:
    """One array of all the words, in the finest of their units."""
    numpy, arrays = sys.modules["numpy"], [word.array for word in words]
    dtypes = {array.dtype for array in arrays}
    if len(dtypes) == 1:
        return numpy.concatenate(arrays)
    try:
        common = numpy.result_type(*dtypes)
        if numpy.datetime_data(common)[0] == "W":
            # Use days, because a month need not start on the first day of a week.
            common = numpy.dtype(f"{common.kind}8[D]")
        converted = [array.astype(common, casting="same_kind") for array in arrays]
        # Convert back to check: NumPy silently overflows if a value does not fit the finer unit.
        pairs = zip(arrays, converted, strict=True)
        if all((new.astype(old.dtype) == old).all() for old, new in pairs):
            return numpy.concatenate(converted)
    except (TypeError, OverflowError):
        pass
    names = " and ".join(sorted(map(str, dtypes)))
    raise TypeError(f"words of {names} do not compare: no one unit holds all their values")
