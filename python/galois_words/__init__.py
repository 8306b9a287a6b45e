"""Galois and Lyndon words: detection, factorization, rotation, arrays, transforms and an index.

A word is a str, a buffer of bytes, or a list, tuple or one-dimensional array of things that
compare. Results have its type. `kind` is "galois", the alternating order, or "lyndon".

>>> factorize("mississippi")
['m', 'iss', 'issippi']
"""

from ._native import (
    Index,
    bijective_bwt,
    bijective_unbwt,
    bwt,
    compare,
    count_runs,
    count_words,
    extended_bwt,
    extended_unbwt,
    factor_array,
    factor_runs,
    factorize,
    fibonacci,
    is_galois,
    is_lyndon,
    least_rotation,
    period_doubling,
    rotate,
    sorted_rotations,
    thue_morse,
    unbwt,
    words,
)
from ._run import Run

__all__ = [
    "Index",
    "Run",
    "bijective_bwt",
    "bijective_unbwt",
    "bwt",
    "compare",
    "count_runs",
    "count_words",
    "extended_bwt",
    "extended_unbwt",
    "factor_array",
    "factor_runs",
    "factorize",
    "fibonacci",
    "is_galois",
    "is_lyndon",
    "least_rotation",
    "period_doubling",
    "rotate",
    "sorted_rotations",
    "thue_morse",
    "unbwt",
    "words",
]
