"""The items of the list that `factor_runs` returns."""

from typing import NamedTuple


class Run(NamedTuple):
    """A run of consecutive equal factors of a word, as `factor_runs` returns it.

    The first factor starts at `offset`, each has `length` symbols, and there are `repeats` of them.

    >>> Run(1, 2, 3).repeats
    3
    """

    offset: int
    length: int
    repeats: int


def runs_of(numbers: list[int]) -> list[Run]:
    """Groups a flat list of offset, length, repeats, offset, ... into runs."""
    return list(map(Run, numbers[0::3], numbers[1::3], numbers[2::3]))
