"""What `factor_runs` returns."""

from typing import NamedTuple


class Run(NamedTuple):
    """Equal factors in a row: where the first starts, the length of one, and their number.

    >>> Run(1, 2, 3).repeats
    3
    """

    offset: int
    length: int
    repeats: int


def runs_of(numbers: list[int]) -> list[Run]:
    return list(map(Run, numbers[0::3], numbers[1::3], numbers[2::3]))
