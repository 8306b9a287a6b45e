"""The rule for array-like objects, on those of NumPy, pandas, Arrow and Polars; and mappings."""

import datetime
import subprocess
import sys
from collections import Counter, UserDict, UserList

import galois_words as gw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from Bio import SeqIO

INDEX = gw.Index("banana")
# One function for each way in which a word is read, joined, sliced or spelled.
ON_A_WORD = [
    gw.least_rotation,
    gw.factorize,
    gw.rotate,
    gw.bwt,
    gw.count_runs,
    lambda word: gw.compare(word, word),
    lambda word: gw.extended_bwt([word, word]),
    lambda word: list(gw.words(2, word)),
]
ON_A_COLLECTION = [gw.extended_bwt, INDEX.count_many]


def assert_same_answers(word, plain):
    for function in ON_A_WORD:
        assert repr(function(word)) == repr(function(plain))


def assert_refused(argument, error, cause, functions=ON_A_WORD):
    for function in functions:
        with pytest.raises(error, match=cause):
            function(argument)


@pytest.mark.parametrize("make", [dict, UserDict])
def test_a_mapping_is_neither_a_word_nor_a_collection(make):
    assert_refused(make({0: "b", 1: "a"}), TypeError, "a word is")
    for mapping in [{"p1": "ana"}, {}]:
        assert_refused(make(mapping), TypeError, r"\.values\(\)", ON_A_COLLECTION)


@pytest.mark.parametrize("dtype", ["m8[ns],m8[ps]", "i4,i4", "O,u1"])
def test_a_structured_array_is_refused(dtype):
    array = np.array([(1, 2), (0, 3)], dtype)
    for structured in [array, array[:0], array.view(np.recarray)]:
        assert_refused(structured, TypeError, "one field", ON_A_WORD + ON_A_COLLECTION)


def test_a_dictionary_of_records_is_no_collection_but_its_values_are(tmp_path):
    (tmp_path / "reads.fa").write_text(">p1\nana\n>p2\nb\n")
    on_disk = SeqIO.index(tmp_path / "reads.fa", "fasta")
    for records in [on_disk, SeqIO.to_dict(on_disk.values())]:
        assert_refused(records, TypeError, r"\.values\(\)", ON_A_COLLECTION)
        assert INDEX.count_many(records.values()) == [2, 1]
    on_disk.close()


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch])
def test_a_table_is_refused_and_its_column_is_taken(make):
    table = make({"read": ["ana", "b"], "type": [1, 2]})
    as_content = [
        lambda table: gw.words(2, content=table),
        lambda table: gw.count_words(2, 2, content=table),
    ]
    assert_refused(table, TypeError, "one column", ON_A_COLLECTION + as_content)
    assert_refused(table, (TypeError, ValueError), "one column")
    assert INDEX.count_many(table["read"]) == [2, 1]


def test_raw_bytes_are_never_read_as_signed():
    assert_same_answers(pa.py_buffer(b"\x80a\xff"), [128, 97, 255])
    for scalar in [pa.scalar("né"), pa.scalar(b"a\xff")]:
        assert_refused(scalar, TypeError, "a word is")


def chunked(items, type=None):
    return pa.chunked_array([items[:1], items[1:]], type)


COLUMNS = [
    pa.array,
    chunked,
    lambda items: pa.array(items[:1] + items)[1:],
    lambda items: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(items))),
    lambda items: pd.Series(items, index=range(len(items), 0, -1)),
    pd.array,
    pd.Index,
    pl.Series,
]


@pytest.mark.parametrize("make", COLUMNS)
def test_a_column_gives_the_same_as_its_list(make):
    for items in [[2, -1, 3, 2], [0.5, -1.5], [True, False], ["né", "b\0", "b", "né"]]:
        assert_same_answers(make(items), items)
    for words in [["né", "b", ""], ["a\0", "b"], [b"a\xff", b"b"]]:
        assert gw.extended_bwt(make(words)) == gw.extended_bwt(words)
    assert INDEX.count_many(make(["ana", "b"])) == INDEX.count_many(make([b"ana", b"b"])) == [2, 1]


def test_other_types_of_numbers_and_strings():
    for word in [pa.array([200, 1], pa.uint8()), pl.Series([200, 1], dtype=pl.UInt8)]:
        assert_same_answers(word, [200, 1])
    assert_same_answers(pd.Series([200, 1], dtype="uint8"), [200, 1])
    assert_same_answers(pl.Series([2**100, 1], dtype=pl.Int128), [2**100, 1])
    assert_same_answers(pa.array([2**63, 1], pa.uint64()), [2**63, 1])
    assert_same_answers(np.array([2, 0.5], object), [2, 0.5])
    for empty in [chunked([], pa.int64()), pa.array([]), pl.Series([]), pd.Series([])]:
        assert_same_answers(empty, [])
    for type in [pa.large_string(), pa.string_view(), pa.large_binary(), pa.binary(2)]:
        assert INDEX.count_many(pa.array(["an", "ba"], type)) == [2, 1]
    for dtype in ["U", "S", np.dtypes.StringDType()]:
        assert INDEX.count_many(np.array(["ana", "b"], dtype)) == [2, 1]
    assert gw.extended_bwt(pd.Series([[2, 1], [3]])) == gw.extended_bwt([[2, 1], [3]])
    assert list(gw.words(3, content=pa.array([2, 1]))) == ["aba"]


def test_a_memoryview_of_records_is_refused():
    assert_refused(memoryview(np.zeros(2, "i4,i4")), TypeError, "memoryview")


def test_nan_among_strings_is_a_missing_value():
    assert_refused(pd.Series(["b", float("nan")], dtype=object), ValueError, "missing")


@pytest.mark.parametrize("make", COLUMNS)
def test_missing_values_are_refused(make):
    for items in [[2, None, 1], [True, None], ["b", None]]:
        assert_refused(make(items), ValueError, "missing")
    assert_refused(make(["b", None]), ValueError, "missing", ON_A_COLLECTION)
    assert_refused(make([None]), (TypeError, ValueError), "missing|NA")


def test_the_rows_of_bytes_are_bytes():
    assert gw.extended_bwt(np.array([[98, 97]], np.uint8)) == b"ba"


def test_a_masked_row_is_refused():
    rows = np.ma.array([[1, 2], [3, 4]], mask=[[0, 0], [0, 1]])
    assert_refused(rows, ValueError, "masked", [gw.extended_bwt])


ORDERED = pd.Categorical(["lo", "hi"], ["lo", "hi"], ordered=True)
INSTANTS = np.array([2, 1], "M8[ns]")


@pytest.mark.parametrize(
    "array",
    [
        ORDERED,
        pd.Series(pd.Categorical([2, 1], [2, 1], ordered=True)),
        pd.Series(pd.arrays.ArrowExtensionArray(pa.array(ORDERED))),
        pa.array(ORDERED),
        pa.chunked_array([["b", None]]).dictionary_encode(),
        pl.Series(["lo", "hi"], dtype=pl.Enum(["lo", "hi"])),
        INSTANTS,
        np.array([2, 1], "m8[ps]"),
        pd.Series(INSTANTS).dt.tz_localize("UTC"),
        pd.interval_range(0, 2),
        pa.array(INSTANTS),
        pa.array([1, 2], pa.time64("ns")),
        pl.Series(INSTANTS),
        pl.Series([1, 2]).cast(pl.Time),
        pa.array([[2**60 + 1], [None]]),
        pl.Series([[2, 1]], dtype=pl.Array(pl.Int64, 2)),
        pl.Series([{"a": 1}]),
    ],
)
def test_any_other_item_type_is_refused(array):
    assert_refused(array, TypeError, "numbers or strings.*pass", ON_A_WORD + ON_A_COLLECTION)


def test_the_advice_for_dates_and_categories_works():
    assert gw.least_rotation(INSTANTS.astype("int64")) == 1
    assert gw.rotate(ORDERED.codes) == [0, 1]
    assert gw.rotate(ORDERED.tolist()) == ["hi", "lo"]
    days = [datetime.date(2020, 1, 2), datetime.date(2020, 1, 1)]
    assert gw.rotate(days) == days[::-1]


def test_a_single_date_is_no_word():
    """Its buffer claims to hold eight bytes."""
    assert_refused(INSTANTS[0], ValueError, "this array has 0")


@pytest.mark.parametrize("alphabet", ["abc", "cab", "éab", b"cab", [2, 0, 1], [0, 1, 2]])
@pytest.mark.parametrize("counts", [[1, 2, 3], [3, 2, 1], [2, 3, 1], [0, 2, 4], [2, 4, 0]])
def test_a_mapping_as_content_is_read_by_its_labels(alphabet, counts):
    letters = pd.Series(Counter(dict(zip(alphabet, counts, strict=True))).elements())
    expected = list(gw.words(6, alphabet, content=counts))
    for content in [dict(letters.value_counts()), Counter(letters)]:
        assert list(gw.words(6, alphabet, content=content)) == expected
    for content in [letters.value_counts(), Counter(letters)]:
        assert gw.count_words(6, len(content), content=content) == len(expected)


def test_letters_label_an_alphabet_of_bytes():
    assert list(gw.words(3, b"ab", content=Counter("abb"))) == [b"abb"]


def test_a_content_that_could_be_misread_is_refused():
    for content, error, cause in [
        (pd.Series([1, 1, 0]).value_counts(), TypeError, r"dict\(content\)"),
        (pd.Series([2, 1]), TypeError, r"list\(content\)"),
        (pl.Series([1, 1, 0]).value_counts(), TypeError, "one column"),
        (pa.array([1, 1, 0]).value_counts(), TypeError, "not struct"),
        (Counter([0, 0, 7]), ValueError, "label 7"),
        ({1, 2}, TypeError, "not set"),
    ]:
        with pytest.raises(error, match=cause):
            gw.words(3, [0, 1], content=content)


def test_keys_are_never_taken_for_counts():
    class Labelled(UserList):
        def keys(self):
            return list(self)

    with pytest.raises(TypeError, match="labels"):
        gw.count_words(content=Labelled([1, 2]))


def test_columns_need_no_numpy():
    code = """
import sys
sys.modules["numpy"] = None
import galois_words as gw, polars as pl, pyarrow as pa
assert gw.rotate(pl.Series([2, 1])) == gw.rotate(pa.array([2, 1])) == [1, 2]
"""
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)


def test_the_package_imports_none_of_these_libraries():
    code = """
import sys, galois_words as gw
gw.extended_bwt(iter([range(3)])), gw.words(1, content=range(2))
assert not {"numpy", "pandas", "polars", "pyarrow"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", code], check=True, timeout=120)
