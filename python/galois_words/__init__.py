"""Galois and Lyndon words: detection, factorization, rotation, arrays, transforms and an index.

A word is a str, a buffer of bytes, or any sequence or one-dimensional array of things that compare.
It comes back as a str, bytes, a tuple or a list. `kind` is "galois", the alternating order, or
"lyndon".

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
    suffix_array,
    thue_morse,
    unbwt,
    words,
)
from ._native import __version__ as __version__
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
    "suffix_array",
    "thue_morse",
    "unbwt",
    "words",
]
