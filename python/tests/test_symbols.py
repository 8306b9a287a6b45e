"""Words of many distinct symbols, arrays of numbers, and what is one word."""

import array
import ctypes
import math
import mmap
import random
from collections import UserList, UserString, deque
from itertools import pairwise

import definitions
import galois_words as gw
import numpy as np
import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from definitions import KINDS


def words_over(sigma, draw):
    """All of `sigma` symbols occur, among repeats, powers, copies and conjugates."""
    symbols = draw.sample(range(-sigma, 20_000), sigma)
    cuts = sorted(draw.choices(range(sigma), k=5))
    words = [tuple(symbols[start:end]) for start, end in pairwise([0, *cuts, sigma])]
    for _ in range(4):
        few = draw.choices(symbols, k=draw.randint(1, 3))
        words.append(tuple(draw.choices(few, k=draw.randint(1, 12))) * draw.randint(1, 4))
        copied = draw.choice(words)[:40]
        words += [copied, copied[1:] + copied[:1]]
    draw.shuffle(words)
    return words


def as_text(word):
    return "".join(chr(symbol + 5000) for symbol in word)


# How a word is given, and how it comes back.
FORMS = [(tuple, tuple), (lambda word: np.array(word, np.int64), list), (as_text, as_text)]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("sigma", [1, 2, 30, 255, 256, 257, 258, 400, 701, 1500, 5000])
def test_transforms_of_any_alphabet_and_the_way_back(kind, sigma):
    words = words_over(sigma, random.Random(f"{kind} {sigma}"))
    text = sum(words, ()) * (2 if sigma in [258, 701] else 1)
    factors = gw.factorize(text, kind=kind)
    starts = definitions.rotation_starts([text], kind)
    factor_starts = definitions.rotation_starts(factors, kind)
    column, row = [text[start - 1] for start in starts], starts.index(0)
    bijective = definitions.last_column(factors, kind)
    extended = definitions.last_column(words, kind)
    for given, returned in FORMS:
        assert list(gw.sorted_rotations(given(text), kind=kind)) == starts
        assert list(gw.sorted_rotations(given(text), True, kind=kind)) == factor_starts
        assert gw.bwt(given(text), kind=kind) == (returned(column), row)
        assert gw.unbwt(given(column), row, kind=kind) == returned(text)
        assert gw.bijective_bwt(given(text), kind=kind) == returned(bijective)
        assert gw.bijective_unbwt(given(bijective), kind=kind) == returned(text)
        assert gw.extended_bwt(map(given, words), kind=kind) == returned(extended)
        back = gw.extended_unbwt(given(bijective), kind=kind)
        assert back == [returned(factor) for factor in reversed(factors)]


class Unlistable(np.ndarray):
    def tolist(self):
        raise AssertionError("read by way of objects")


class Column:
    """An array-like object of no known library, which offers no buffer."""

    ndim = 1
    tolist = Unlistable.tolist

    def __init__(self, numbers):
        self.numbers, self.dtype = numbers, numbers.dtype

    def __array__(self):
        return self.numbers


@pytest.mark.parametrize("dtype", ["?", "i1", "u2", ">i4", "i8", "u8", "f4", "f8"])
def test_an_array_is_read_as_numbers_and_gives_plain_ones(dtype):
    numbers = np.array([1, 0, 0, 1, 1, 0, 1] * 2, dtype)
    items = numbers.tolist()
    for word in [numbers.view(Unlistable), Column(numbers)]:
        for function in [gw.least_rotation, gw.factor_array, gw.bwt, gw.extended_unbwt]:
            assert repr(function(word)) == repr(function(items))
        assert repr(gw.extended_bwt([word, word])) == repr(gw.extended_bwt([items, items]))
        assert gw.compare(word, word) == 0


def test_an_array_that_converts_to_itself_is_read_once():
    class Endless(UserList):
        dtype = np.dtype(int)

        def __array__(self):
            return self

    assert gw.rotate(Endless([2, 1])) == [1, 2]


def test_numbers_of_different_types_compare_by_value():
    words = [np.array([2**63], np.uint64), np.array([-1, 2]), np.array([0.5]), [1], range(3)]
    assert gw.extended_bwt(words) == gw.extended_bwt([[2**63], [-1, 2], [0.5], [1], [0, 1, 2]])
    assert gw.compare(np.array([1]), np.array([1.0])) == 0
    zeros = np.array([0.0, -0.0, -1.0])
    assert gw.count_runs(zeros) == 2
    assert [math.copysign(1, item) for item in gw.rotate(zeros)] == [-1, 1, -1]


def test_token_ids_share_their_objects():
    column, _ = gw.bwt(np.arange(10_000) % 500 + 1000)
    assert len(set(map(id, column))) == len(set(column)) == 500


def test_any_sequence_is_a_word():
    assert gw.factorize(range(5, 2, -1)) == [[5], [4], [3]]
    assert list(gw.words(3, range(2))) == [[0, 1, 0], [0, 1, 1]]
    assert gw.Index(Seq("GATTACA")).count_many([Seq("TTA"), SeqRecord(Seq("A"))]) == [1, 3]
    assert gw.extended_bwt([Seq("GAT"), "TACA"]) == gw.extended_bwt(["GAT", "TACA"])

    class Gene(Seq):
        pass

    assert gw.rotate(Gene("GATTACA")) == "ATTACAG"

    class Table(UserList):
        ndim = 2

    with pytest.raises(ValueError, match="this array has 2"):
        gw.rotate(Table(["name", "of", "a", "column"]))


class Record(UserList):
    """As those of other readers of FASTA."""

    @property
    def seq(self):
        return "".join(self)


def test_a_record_stands_for_its_text():
    assert gw.rotate(Record("GATTACA")) == "ATTACAG"


def mapped(content):
    mapping = mmap.mmap(-1, len(content))
    mapping.write(content)
    return mapping


@pytest.mark.parametrize(
    "word",
    [
        Seq("TTA"),
        Seq(""),
        MutableSeq("TTA"),
        SeqRecord(Seq("TTA")),
        Record("TTA"),
        UserString("TTA"),
        mapped(b"TTA"),
        bytearray(b"TTA"),
        memoryview(b"TTA").cast("c"),
        ctypes.create_string_buffer(b"TTA", 3),
        ctypes.create_unicode_buffer("TTA", 3),
        np.frombuffer(b"TTA", np.uint8),
        np.arange(3),
        array.array("q", [1, 2]),
    ],
    ids=lambda word: type(word).__name__,
)
def test_one_word_is_no_collection(word):
    with pytest.raises(TypeError, match="not one word"):
        gw.extended_bwt(word)
    with pytest.raises(TypeError, match="not one pattern"):
        gw.Index("GATTACA").count_many(word)


def test_a_collection_of_single_letters_is_one():
    index, letters = gw.Index("GATTACA"), ["T", "A"]
    for make in [list, deque, UserList, np.array, lambda x: np.array(x, object)]:
        assert index.count_many(make(letters)) == [2, 3]
    assert index.count_many(np.frombuffer(b"TA", np.uint8).reshape(2, 1)) == [2, 3]
    assert index.count_many(np.array([])) == []
