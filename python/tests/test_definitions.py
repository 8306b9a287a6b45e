"""Every kind of word against the definitions, and the Lyndon answers against other packages."""

import array
import ctypes
from collections import deque

import definitions
import galois_words as gw
import lyndon_words
import numpy as np
import pydivsufsort
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from definitions import KINDS, all_words
from hypothesis import given, settings
from hypothesis import strategies as st
from sympy.utilities.iterables import least_rotation as sympy_least_rotation

seeded = settings(derandomize=True, database=None, deadline=None, max_examples=60)


def spelled(letters):
    return lambda ranks: "".join(letters[rank] for rank in ranks)


def as_bytes(ranks):
    return bytes([0, 127, 128, 255][rank] for rank in ranks)


def signed(ranks):
    return [rank - 2 for rank in ranks]


def numbers(letters, dtype):
    def listed(ranks):
        return [letters[rank] for rank in ranks]

    return (lambda ranks: np.array(listed(ranks), dtype)), listed


# How a word of ranks is given, and how it comes back.
FORMS = {
    "ascii": (spelled("abcd"), spelled("abcd")),
    "unicode": (spelled("aé\udc80😀"), spelled("aé\udc80😀")),
    "bytes": (as_bytes, as_bytes),
    "bytearray": (lambda ranks: bytearray(as_bytes(ranks)), as_bytes),
    "memoryview": (lambda ranks: memoryview(as_bytes(ranks)), as_bytes),
    "uint8": (lambda ranks: np.frombuffer(as_bytes(ranks), np.uint8), as_bytes),
    "strided": (lambda ranks: np.frombuffer(as_bytes(ranks[::-1]), np.uint8)[::-1], as_bytes),
    "list": (signed, signed),
    "tuple": (lambda ranks: tuple(("x", rank / 3) for rank in ranks),) * 2,
    "int8": (lambda ranks: np.array(signed(ranks), np.int8), signed),
    "big-endian": (lambda ranks: np.array(signed(ranks), ">i4"), signed),
    "objects": (lambda ranks: np.array(signed(ranks), object), signed),
    "array": (lambda ranks: array.array("q", signed(ranks)), signed),
    "int64": numbers([-(2**63), -1, 2**32, 2**63 - 1], np.int64),
    "big-endian int64": numbers([-(2**63), -1, 2**32, 2**63 - 1], ">i8"),
    "uint16": numbers([0, 255, 256, 2**16 - 1], np.uint16),
    "uint64": numbers([0, 2**63 - 1, 2**63, 2**64 - 1], np.uint64),
    "float64": numbers([-np.inf, -0.1, 0.0, 5e-324], np.float64),
    "float32": numbers([-2.5, -0.5, 0.25, np.inf], ">f4"),
    "float16": numbers([-2.5, -0.5, 0.25, np.inf], np.float16),
    "unaligned": (
        lambda ranks: np.frombuffer(b"x" + array.array("q", signed(ranks)), np.int64, offset=1),
        signed,
    ),
    "unaligned view": (
        lambda ranks: memoryview(b"x" + array.array("q", signed(ranks)))[1:].cast("q"),
        signed,
    ),
    "strided int64": (lambda ranks: np.array(signed(ranks[::-1]), np.int64)[::-1], signed),
    "ctypes": (lambda ranks: (ctypes.c_short * len(ranks))(*signed(ranks)), signed),
    "nothing masked": (lambda ranks: np.ma.array(signed(ranks), int, mask=False), signed),
    "deque": (lambda ranks: deque(signed(ranks)), signed),
    "Seq": (lambda ranks: Seq(spelled("ACGT")(ranks)), spelled("ACGT")),
    "MutableSeq": (lambda ranks: MutableSeq(as_bytes(ranks)), spelled("\0\x7f\x80\xff")),
    "SeqRecord": (lambda ranks: SeqRecord(Seq(spelled("ACGT")(ranks))), spelled("ACGT")),
}


def assert_as_defined(ranks, kind, form):
    given, returned = FORMS[form]
    word = given(ranks)
    is_least = gw.is_galois if kind == "galois" else gw.is_lyndon
    assert is_least(word) is definitions.is_least(ranks, kind)
    assert gw.count_runs(word) == definitions.count_runs(ranks)

    factors = []
    for run in gw.factor_runs(word, kind=kind):
        factors += [ranks[run.offset : run.offset + run.length]] * run.repeats
    assert definitions.is_factorization(factors, ranks, kind)
    assert gw.factorize(word, kind=kind) == [returned(factor) for factor in factors]

    offset = definitions.least_rotation(ranks, kind)
    assert gw.least_rotation(word, kind=kind) == offset
    rotated = gw.rotate(word, kind=kind)
    assert rotated == returned(ranks[offset:] + ranks[:offset])
    assert type(rotated) is type(returned(ranks))

    column = definitions.last_column([ranks], kind)
    row = definitions.sorted_rotations([ranks], kind).index(ranks) if ranks else 0
    assert gw.bwt(word, kind=kind) == (returned(column), row)
    assert gw.unbwt(given(column), row, kind=kind) == returned(ranks)
    column = definitions.last_column(factors, kind)
    assert gw.bijective_bwt(word, kind=kind) == returned(column)
    assert gw.bijective_unbwt(given(column), kind=kind) == returned(ranks)
    assert gw.extended_unbwt(given(column), kind=kind) == [returned(one) for one in factors[::-1]]

    lengths = [gw.factor_runs(ranks[start:], kind=kind)[0].length for start in range(len(ranks))]
    assert gw.factor_array(word, kind=kind) == array.array("I", lengths)
    for bijective, words in [(False, [ranks]), (True, factors)]:
        starts = array.array("I", definitions.rotation_starts(words, kind))
        assert gw.sorted_rotations(word, bijective, kind=kind) == starts


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", ["ascii", "list"])
def test_all_short_words(kind, form):
    for ranks in [*all_words(range(2), 9), *all_words(range(3), 5)]:
        assert_as_defined(ranks, kind, form)


short = st.lists(st.integers(0, 3), max_size=9).map(tuple)
powers = st.lists(st.tuples(short, st.integers(1, 4)), max_size=4).map(
    lambda parts: sum((root * exponent for root, exponent in parts), ())
)


@pytest.mark.parametrize("form", FORMS)
@seeded
@given(ranks=powers, others=st.lists(short, min_size=1, max_size=4), kind=st.sampled_from(KINDS))
def test_every_kind_of_word(form, ranks, others, kind):
    assert_as_defined(ranks, kind, form)
    given, returned = FORMS[form]
    expected = definitions.compare(ranks, others[0], kind)
    assert gw.compare(given(ranks), given(others[0]), kind=kind) == expected
    column = definitions.last_column(others, kind)
    assert gw.extended_bwt(map(given, others), kind=kind) == returned(column)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("form", FORMS)
def test_enumeration(kind, form):
    given, returned = FORMS[form]
    for length in range(6):
        candidates = (word for word in all_words(range(3), length) if len(word) == length)
        least = (word for word in candidates if definitions.is_least(word, kind))
        expected = [returned(word) for word in sorted(least, key=definitions.key(kind))]
        assert list(gw.words(length, given((2, 0, 1, 0)), kind=kind)) == expected
        assert gw.count_words(length, 3) == len(expected)


def test_enumeration_is_lazy_and_wide_words_need_no_bytes():
    assert gw.is_galois(next(gw.words(1000)))
    word = list(range(1, 5000)) + [0]
    assert gw.rotate(word) == list(range(5000))


@seeded
@given(st.text("abc", min_size=1, max_size=300))
def test_lyndon_answers_are_those_of_other_packages(word):
    assert gw.factorize(word, kind="lyndon") == lyndon_words.factorize(word)
    assert list(gw.factor_array(word, kind="lyndon")) == lyndon_words.lyndon_array(word)
    assert gw.is_lyndon(word) == lyndon_words.is_lyndon(word)
    assert gw.least_rotation(word, kind="lyndon") == pydivsufsort.min_rotation(word)
    assert gw.least_rotation(word[:20], kind="lyndon") == sympy_least_rotation(word[:20])
