"""`suffix_array` against a plain sort, and against libdivsufsort."""

import array
import random

import galois_words as gw
import numpy as np
import pydivsufsort
import pytest
from definitions import KINDS, all_words
from hypothesis import given, settings
from hypothesis import strategies as st


def sorted_suffixes(numbers, kind):
    terminated = [*numbers, min(numbers, default=0) - 1]
    sign = -1 if kind == "galois" else 1
    # The first has the sign at its odd positions, and the second at its even ones.
    signed = [
        [number * sign ** (place + parity) for place, number in enumerate(terminated)]
        for parity in [0, 1]
    ]

    def key(start):
        return signed[start % 2][start:]

    return array.array("I", sorted(range(len(numbers)), key=key))


@pytest.mark.parametrize("kind", KINDS)
def test_all_short_words(kind):
    for word in [*all_words([0, 255], 10), *all_words([0, 1, 255], 6)]:
        expected = sorted_suffixes(word, kind)
        assert gw.suffix_array(bytes(word), kind=kind) == expected
        assert gw.suffix_array(word, kind=kind) == expected


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sigma", [0, 250, 255, 256, 257, 400])
@settings(derandomize=True, database=None, deadline=None, max_examples=20)
@given(st.lists(st.tuples(st.lists(st.integers(0, 3), max_size=6), st.integers(1, 6)), max_size=4))
def test_powers_around_many_distinct_symbols(kind, sigma, parts):
    powers = [number for root, exponent in parts for number in root * exponent]
    numbers = powers + random.Random(len(powers)).sample(range(sigma), sigma) + powers
    words = [numbers, np.array(numbers, np.int64) - 2**62, "".join(map(chr, numbers))]
    expected = sorted_suffixes(numbers, kind)
    for word in words + ([bytes(numbers)] if sigma <= 256 else []):
        assert gw.suffix_array(word, kind=kind) == expected


def test_the_lyndon_suffix_array_is_that_of_libdivsufsort():
    draw = np.random.default_rng(1)
    words = [draw.integers(sigma, size=50_000, dtype=np.uint8) for sigma in [1, 2, 4, 256]]
    words += [draw.integers(5000, size=50_000), gw.fibonacci(50_000).encode(), b"abc" * 9000]
    for word in words:
        assert np.array_equal(gw.suffix_array(word, kind="lyndon"), pydivsufsort.divsufsort(word))


def test_the_default_is_the_alternating_order():
    assert list(gw.suffix_array("abaabab")) == [5, 3, 0, 2, 1, 4, 6]
