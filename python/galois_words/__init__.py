"""Galois and Lyndon words: factorization, rotation, arrays, grammars, transforms and an index.

A Lyndon word is smaller than all its other rotations in the lexicographic order. A Galois word is
smaller than them in the alternating order, which compares the 2nd, 4th, ... symbol in reverse.
Most functions take `kind="galois"` (the default) or `kind="lyndon"` to choose the order.

A word is a str, a buffer of bytes, or any sequence or one-dimensional array of comparable items.
Results have the matching type: str for text, bytes for a buffer of bytes, tuple for a tuple, and
list for anything else.

>>> factorize("mississippi")
['m', 'iss', 'issippi']
"""

from ._grammar import Grammar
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
    grammar,
    is_galois,
    is_lyndon,
    lcp_array,
    least_rotation,
    measure,
    morphic,
    period_doubling,
    rotate,
    sorted_rotations,
    standard,
    suffix_array,
    thue_morse,
    unbwt,
    words,
)
from ._native import __version__ as __version__
from ._run import Run

__all__ = [
    "Grammar",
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
    "grammar",
    "is_galois",
    "is_lyndon",
    "lcp_array",
    "least_rotation",
    "measure",
    "morphic",
    "period_doubling",
    "rotate",
    "sorted_rotations",
    "standard",
    "suffix_array",
    "thue_morse",
    "unbwt",
    "words",
]
