"""Mappings, dates, and the objects of pandas, Arrow and Polars."""

import datetime
import subprocess
import sys
from collections import ChainMap, Counter, UserDict
from types import MappingProxyType

import galois_words as gw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from Bio import SeqIO

INDEX = gw.Index("banana")
# Every function that takes one word and depends on the order of its symbols.
ON_A_WORD = [
    gw.is_galois,
    gw.is_lyndon,
    gw.factorize,
    gw.factor_runs,
    gw.factor_array,
    gw.sorted_rotations,
    gw.least_rotation,
    gw.rotate,
    gw.bwt,
    gw.bijective_bwt,
    gw.bijective_unbwt,
    gw.extended_unbwt,
    lambda word: gw.suffix_array(word),
    lambda word: gw.compare(word, word),
    lambda word: gw.extended_bwt([word, word]),
    lambda word: list(gw.words(2, word)),
]
ON_A_COLLECTION = [gw.extended_bwt, INDEX.count_many]


def assert_same_answers(word, plain):
    for function in [*ON_A_WORD, gw.count_runs]:
        assert repr(function(word)) == repr(function(plain))


def assert_refused(argument, error, cause, functions=ON_A_WORD):
    for function in functions:
        with pytest.raises(error, match=cause):
            function(argument)


class Keyed:
    """Behaves as a mapping, but is not registered as one."""

    def __init__(self, items):
        self.items = items

    def keys(self):
        return self.items.keys()

    def __iter__(self):
        return iter(self.items)

    def __getitem__(self, key):
        return self.items[key]


@pytest.mark.parametrize("make", [dict, UserDict, ChainMap, MappingProxyType, Keyed])
def test_a_mapping_is_no_collection(make):
    assert_refused(make({"p1": "ana"}), TypeError, r"\.values\(\)", ON_A_COLLECTION)
    assert_refused(make({"a": None, "b": None}), TypeError, "mapping", ON_A_COLLECTION)


def test_a_mapping_is_no_word_and_an_empty_one_is_no_collection():
    class Sized(Keyed):
        def __len__(self):
            return len(self.items)

    for make in [dict, UserDict, Sized]:
        assert_refused(make({0: "b", 1: "a"}), TypeError, "a word is")
    assert_refused({}, TypeError, "mapping", ON_A_COLLECTION)


@pytest.mark.parametrize("dtype", ["m8[ns],m8[ps]", "i4,i4", "O,u1"])
def test_a_structured_array_is_refused(dtype):
    array = np.array([(1, 2), (0, 3)], dtype)
    for structured in [array, array[:0], array[0], array.view(np.recarray), array.reshape(2, 1)]:
        assert_refused(structured, TypeError, "structured")
        assert_refused(structured, TypeError, "structured", ON_A_COLLECTION)


def test_a_dictionary_of_records_is_no_collection_but_its_values_are(tmp_path):
    (tmp_path / "reads.fa").write_text(">p1\nana\n>p2\nb\n")
    on_disk = SeqIO.index(tmp_path / "reads.fa", "fasta")
    for records in [on_disk, SeqIO.to_dict(on_disk.values())]:
        assert_refused(records, TypeError, r"\.values\(\)", ON_A_COLLECTION)
        assert INDEX.count_many(records.values()) == [2, 1]
    on_disk.close()


def test_an_object_with_keys_that_iterates_over_its_words_is_a_collection():
    class Records(Keyed):
        def __iter__(self):
            return iter(self.items.values())

    assert INDEX.count_many(Records({"p1": "ana"})) == [2]
    assert INDEX.count_many(pd.Series({"columns": "ana", "b": "b"})) == [2, 1]


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch])
def test_a_table_is_refused_and_its_column_is_taken(make):
    table = make({"read": ["ana", "b"]})
    as_content = [
        lambda table: gw.words(2, content=table),
        lambda table: gw.count_words(2, 2, content=table),
    ]
    assert_refused(table, TypeError, "one column", ON_A_COLLECTION + as_content)
    assert_refused(table, (TypeError, ValueError), "one column|one dimension")
    assert INDEX.count_many(table["read"]) == [2, 1]


@pytest.mark.parametrize("text", [b"", b"a\xff", b"\x80a\xff\0a"])
def test_an_arrow_buffer_or_binary_scalar_is_bytes(text):
    for word in [pa.py_buffer(text), pa.py_buffer(bytearray(text)), pa.scalar(text)]:
        assert_same_answers(word, text)
        assert gw.Index(word).locate(pa.py_buffer(b"\xff")) == gw.Index(text).locate(b"\xff")
        if text:
            assert_refused(word, TypeError, "not one", ON_A_COLLECTION)


def chunked(items, type=None):
    return pa.chunked_array([items[:1], items[1:]], type)


COLUMNS = [
    pa.array,
    chunked,
    lambda items: pa.array(items[:1] + items)[1:],
    lambda items: pa.array(items).dictionary_encode(),
    lambda items: chunked(items).dictionary_encode(),
    lambda items: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(items))),
    lambda items: pd.Series(items, index=range(len(items), 0, -1)),
    lambda items: pd.Series(items, dtype="category"),
    pd.Categorical,
    pd.Index,
    pl.Series,
]


@pytest.mark.parametrize("make", COLUMNS)
def test_a_column_gives_the_same_as_its_list(make):
    day = datetime.date(2020, 1, 1)
    for items in [[2, -1, 3, 2], [0.5, -1.5], [True, False], [day, day.min], ["né", "b", "né"]]:
        assert_same_answers(make(items), items)
    for words in [["né", "b", ""], ["ana", "b"], [b"a\xff", b"b"]]:
        assert gw.extended_bwt(make(words)) == gw.extended_bwt(words)
    assert INDEX.count_many(make(["ana", "b"])) == INDEX.count_many(make([b"ana", b"b"])) == [2, 1]


def test_other_types_of_arrow_and_polars():
    assert_same_answers(pa.array([200, 1, 3], pa.uint8()), [200, 1, 3])
    assert_same_answers(pl.Series([200, 1, 3], dtype=pl.UInt8), [200, 1, 3])
    assert_same_answers(pl.Series([2**100, 1], dtype=pl.Int128), [2**100, 1])
    assert_same_answers(pa.array([2**63, 1], pa.uint64()), [2**63, 1])
    assert_same_answers(chunked([], pa.int64()), [])
    assert_same_answers(pa.scalar("né"), "né")
    assert gw.extended_bwt(pa.array([[2, 1], [3]])) == gw.extended_bwt([[2, 1], [3]])
    for type in [pa.large_string(), pa.string_view(), pa.large_binary(), pa.binary(2)]:
        assert INDEX.count_many(pa.array(["an", "ba"], type)) == [2, 1]
    assert list(gw.words(3, content=pa.array([2, 1]))) == ["aba"]
    assert_refused(pa.scalar(3), TypeError, "not int")
    assert_same_answers(pa.Tensor.from_numpy(np.array([2, 1, 3])), [2, 1, 3])
    for times in [pa.array([1, 2], pa.time64("ns")), pl.Series([1, 2]).cast(pl.Time)]:
        assert_refused(times, ValueError, "nanoseconds", [gw.count_runs, gw.bwt])
    assert_refused(pd.MultiIndex.from_tuples([(2, "a"), (2, 1)]), TypeError, "<", [gw.bwt])


@pytest.mark.parametrize("make", [*COLUMNS, pd.array])
@pytest.mark.parametrize("items", [[2, None, 1], ["b", None]])
def test_missing_values_are_refused(make, items):
    assert_refused(make(items), ValueError, "missing")


def test_a_missing_word_is_refused():
    for make in [pa.array, pd.Series, pl.Series]:
        assert_refused(make(["a", None]), ValueError, "missing", ON_A_COLLECTION)


def ordered_columns(items, categories):
    column = pd.Categorical(items, categories, ordered=True)
    arrow = pa.array(column)
    yield from [column, pd.Series(column), pd.CategoricalIndex(column)]
    yield from [arrow, pa.chunked_array([arrow]), pd.Series(pd.arrays.ArrowExtensionArray(arrow))]
    if isinstance(items[0], str):
        yield pl.Series(items, dtype=pl.Enum(categories))


@pytest.mark.parametrize("categories", [["lo", "mid", "hi"], [2, 3, 1]])
def test_an_order_of_categories_is_never_ignored(categories):
    low, middle, high = categories
    items = [middle, low, high, high]
    for column in ordered_columns(items, categories):
        assert_refused(column, ValueError, "ordered categories.*codes")
        assert gw.count_runs(column) == 3
    for column in ordered_columns(items, sorted(categories)):
        assert_same_answers(column, items)
    # Each of these words is in order by itself, but not beside the other.
    words = zip(*(ordered_columns([item], categories) for item in [low, high]), strict=True)
    for left, right in words:
        with pytest.raises(ValueError, match="ordered categories"):
            gw.compare(left, right)
    assert_same_answers(pd.Categorical(items, categories), items)


def test_ordered_categories_are_a_collection():
    for column in ordered_columns(["ana", "b"], ["b", "ana"]):
        assert INDEX.count_many(column) == [2, 1]


@pytest.mark.parametrize("alphabet", ["abc", "cab", "éab", b"cab", [2, 0, 1], [0, 1, 2]])
@pytest.mark.parametrize("counts", [[1, 2, 3], [3, 2, 1], [2, 3, 1], [0, 2, 4], [2, 4, 0]])
def test_a_labelled_content_is_read_by_its_labels(alphabet, counts):
    letters = pd.Series(Counter(dict(zip(alphabet, counts, strict=True))).elements())
    expected = list(gw.words(6, alphabet, content=counts))
    tally = letters.value_counts()
    tallies = [tally, tally.sort_index(), letters.groupby(letters).size(), Counter(letters)]
    for content in [*tallies, pd.Series(counts)]:
        assert list(gw.words(6, alphabet, content=content)) == expected
        assert gw.count_words(6, len(content), content=content) == len(expected)


def test_a_content_whose_labels_number_its_rows_is_read_by_position():
    table = pd.DataFrame({"count": [9, 1, 2]})
    for content in [pd.DataFrame({"count": [1, 2]})["count"], table["count"][table["count"] < 9]]:
        assert list(gw.words(3, "ab", content=content)) == ["abb"]
    assert list(gw.words(3, b"ab", content=pd.Series(list("abb")).value_counts())) == [b"abb"]


def test_a_content_whose_labels_do_not_fit_is_refused():
    for content, error, cause in [
        (pd.Series([2, 1], ["a", "x"]), ValueError, "label 'x'"),
        (pd.Series([2, 1], ["a", "a"]), ValueError, "label twice"),
        (Counter("aax"), ValueError, "label 'x'"),
        ({1, 2}, TypeError, "not set; list them"),
    ]:
        with pytest.raises(error, match=cause):
            gw.words(3, content=content)


@pytest.mark.parametrize("unit", ["Y", "M", "W", "D", "h", "s", "ms", "us", "ns", "as", "5ns"])
@pytest.mark.parametrize("code", ["M8", "m8", ">M8"])
def test_dates_and_durations_keep_their_unit(code, unit):
    dtype, ticks = f"{code}[{unit}]", [2, -1, 3, 2]
    word = np.array(ticks).astype(dtype)
    column, row = gw.bwt(word)
    for result, expected in [
        (column, gw.bwt(ticks)[0]),
        (gw.unbwt(column, row), ticks),
        (gw.rotate(word), gw.rotate(ticks)),
        (gw.extended_bwt(word.reshape(2, 2)), gw.extended_bwt([ticks[:2], ticks[2:]])),
        (next(gw.words(2, word)), next(gw.words(2, ticks))),
    ]:
        assert not any(isinstance(item, int) for item in result)
        assert np.array(result, dtype).astype(int).tolist() == expected
    assert_refused(np.array(["NaT"], dtype), ValueError, "NaT")
    assert_refused(word, ValueError, "this array has 0", ON_A_COLLECTION)


def test_dates_come_back_as_objects_of_python_where_they_fit():
    days = [datetime.date(2020, 1, 2), datetime.date(2020, 1, 1)]
    assert_same_answers(np.array(days, "M8[D]"), days)
    assert gw.rotate(np.array(["20000"], "M8[D]")) == [np.datetime64("20000-01-01")]


def test_different_units_compare_by_their_meaning():
    def times(tick, dtype):
        return np.array([tick]).astype(dtype)

    assert gw.compare(times(1, "m8[ns]"), times(2, "m8[ps]")) == 1
    assert gw.compare(times(1, "M8[M]"), times(4, "M8[W]")) == 1
    assert gw.compare(times(1, "M8[D]"), times(86_400, "M8[s]")) == 0
    assert gw.compare(times(1, "M8[D]"), [datetime.date(1970, 1, 3)]) == -1
    column = gw.extended_bwt([times(1, "m8[Y]"), times(2, "m8[M]")])
    assert column == [np.timedelta64(2, "M"), np.timedelta64(1, "Y")]
    for left, right in [
        (times(1, "M8[ns]"), times(1, "m8[ns]")),
        (times(1, "m8[Y]"), times(1, "m8[D]")),
        (times(1000, "M8[Y]"), times(1, "M8[ns]")),
        (times(1, "M8[D]"), times(1, "M8[as]")),
        (times(1, "m8[ns]"), np.array([1])),
    ]:
        with pytest.raises(TypeError, match="do not compare"):
            gw.compare(left, right)


@pytest.mark.parametrize("make", [pd.Series, pl.Series, pa.array])
def test_a_column_keeps_its_nanoseconds(make):
    assert gw.least_rotation(make(np.array([2, 1], "M8[ns]"))) == 1


def test_the_package_imports_none_of_these_libraries():
    code = """
import sys, galois_words as gw
gw.extended_bwt(iter([range(3)])), gw.words(1, content=range(2))
assert not {"numpy", "pandas", "polars", "pyarrow"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)
