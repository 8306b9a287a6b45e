"""The index, and its files in both front ends."""

import bz2
import copy
import gzip
import importlib.metadata
import lzma
import multiprocessing
import os
import pickle
import sys
import tracemalloc
from pathlib import Path

import galois_words as gw
import pytest
from definitions import KINDS, all_words
from program import galois, needs_program

DATA = Path(__file__).parents[2] / "tests" / "data"


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("options", [{}, {"bijective": True}, {"circular": True, "sample": 2}])
def test_all_short_texts_and_patterns(kind, options):
    patterns = ["".join(word) for word in all_words("ab", 4) if word]
    for text in map("".join, all_words("ab", 6)):
        index = gw.Index(text, kind=kind, **options)
        searched = text * 5 if "circular" in options else text
        expected = [
            [at for at in range(len(text)) if searched.startswith(pattern, at)]
            for pattern in patterns
        ]
        assert [index.locate(pattern) for pattern in patterns] == expected
        assert index.count_many(iter(patterns)) == [len(places) for places in expected]


@pytest.mark.parametrize("kind", KINDS)
def test_a_run_length_index_answers_as_the_ordinary_one(kind):
    patterns = ["".join(word) for word in all_words("ab", 4) if word]
    for text in [*map("".join, all_words("ab", 6)), gw.fibonacci(300_000)]:
        ordinary = gw.Index(text)
        index = pickle.loads(pickle.dumps(gw.Index(text, kind=kind, run_length=True)))
        assert index.count_many(patterns) == [ordinary.count(pattern) for pattern in patterns]
        assert all(index.locate(pattern) == ordinary.locate(pattern) for pattern in patterns)
    assert len(pickle.dumps(index)) < len(pickle.dumps(ordinary)) / 100


def test_a_run_length_index_locates_many_occurrences_in_parts():
    index = gw.Index(b"a" * 300_000 + b"b", run_length=True)
    assert index.locate(b"aa") == list(range(299_999))


@pytest.mark.parametrize("options", [{"bijective": True}, {"circular": True}, {"sample": 8}])
def test_a_run_length_index_refuses_the_options_of_the_ordinary_one(options):
    with pytest.raises(ValueError, match=f"run-length index .*{next(iter(options))}"):
        gw.Index("banana", run_length=True, **options)


@needs_program
def test_both_front_ends_write_the_same_large_run_length_index(tmp_path):
    text = galois("generate", "random", "--length", "100000")
    galois("index", "--run-length", "-o", tmp_path / "program", text=text)
    gw.Index(text, run_length=True).save(tmp_path / "python")
    assert (tmp_path / "python").read_bytes() == (tmp_path / "program").read_bytes()
    assert gw.Index.load(tmp_path / "program").locate(text[500:600]) == [500]
    fasta = gw.Index.load(DATA / "v4-lyndon-fasta.idx")
    assert fasta.locate("tta") == [("one", 2), ("one", 9), ("two", 0)]


def test_stored_files_of_every_version_open():
    assert gw.Index.load(DATA / "v1-lyndon.idx").locate(b"abra") == [0, 7, 12, 19]
    assert gw.Index.load(DATA / "v1-lines.idx").locate("abra") == [(1, 0), (1, 7), (3, 0)]
    assert gw.Index.load(DATA / "v1-fasta.idx").count_many(["ab ra", "abra\r\n"]) == [3, 3]
    assert gw.Index.load(DATA / "v1-lines.idx").count_many(["a\n", "\na"]) == [0, 0]
    assert gw.Index.load(DATA / "v2-circular.idx").locate("gattaca") == [("one", 6), ("two", 1)]
    assert gw.Index.load(DATA / "v3-circular.idx").locate("gattaca") == [("one", 6), ("two", 1)]
    assert gw.Index.load(DATA / "v3-lines.idx").locate("abra") == [(1, 0), (1, 7), (3, 0)]


@pytest.fixture
def large(tmp_path):
    gw.Index(gw.fibonacci(300_000) + "c", sample=1).save(tmp_path / "large")
    return tmp_path / "large"


def test_a_file_is_mapped_on_request_and_serves_as_any_other(large, tmp_path):
    tracemalloc.start()
    index = gw.Index.load(large, mmap=True)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    content = large.read_bytes()
    assert peak < len(content) / 10
    for name in ["large", "copy.gz", "copy.bz2"]:
        index.save(tmp_path / name)
        assert gw.Index.load(tmp_path / name, mmap=True).locate("c") == [300_000]
    assert large.read_bytes() == content
    gw.Index("other").save(large)
    assert index.locate("c") == pickle.loads(pickle.dumps(index)).locate("c") == [300_000]


def test_a_loaded_index_does_not_depend_on_its_file(large):
    index = gw.Index.load(large)

    def patterns():
        yield "c"
        large.write_bytes(b"short")
        yield "bb"

    assert index.count_many(patterns()) == [1, 0]
    assert pickle.loads(pickle.dumps(index)).locate("c") == [300_000]


def test_loading_holds_the_file_once_and_refuses_another_file_at_its_start(large):
    tracemalloc.start()
    gw.Index.load(large)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 1 <= peak / large.stat().st_size < 1.5
    with open(large, "wb") as file:
        file.truncate(1 << 40)
    with pytest.raises(ValueError, match="not written by `galois index`"):
        gw.Index.load(large)


def test_files_as_records_are_named_by_their_paths():
    for name in ["v5-files.idx", "v5-run-length.idx", "v5-circular.idx"]:
        index = gw.Index.load(DATA / name)
        assert index.count_many([b"a\nc", b"\xf5", b"ra\xf5"]) == [1, 1, 1]
        assert index.locate(b"ra\xf5") == [("two", 2)]


@needs_program
@pytest.mark.parametrize("name", ["i", "i.gz", "i.bz2", "i.xz"])
def test_each_front_end_opens_the_files_of_the_other(tmp_path, name):
    path = tmp_path / name
    galois("index", "--fasta", "-o", path, text=">a\nGATTA\n>b\nTTA\n")
    assert gw.Index.load(path).locate("TTA") == [("a", 2), ("b", 0)]
    gw.Index("TACAGAT", circular=True).save(path)
    assert galois("search", path, "GATTACA", "--locate", "--format", "csv").endswith(",1,4\n")


def test_files_that_cannot_be_used_are_named(tmp_path):
    with pytest.raises(FileNotFoundError, match="missing"):
        gw.Index.load(tmp_path / "missing")
    with pytest.raises(FileNotFoundError, match="nowhere/i"):
        gw.Index("a").save(tmp_path / "nowhere" / "i")
    path = tmp_path / "bad"
    gw.Index("banana").save(path)
    damaged = [(path.read_bytes()[:-1], "truncated"), (b"\x1f\x8b", "cannot decompress")]
    for content, cause in damaged:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=f"bad: {cause}"):
            gw.Index.load(path)
    assert os.listdir(tmp_path) == ["bad"]


@pytest.mark.parametrize(
    ("name", "module"), [("i.gz", gzip), ("I.GZIP", gzip), ("i.bz2", bz2), ("i.xz", lzma)]
)
def test_a_file_is_packed_as_its_name_says(tmp_path, name, module):
    for path in [tmp_path / name, tmp_path / "plain"]:
        gw.Index("banana").save(path)
    assert module.decompress((tmp_path / name).read_bytes()) == (tmp_path / "plain").read_bytes()
    assert gw.Index.load(tmp_path / name).locate("ana") == [1, 3]


def test_a_file_of_many_members_is_read_as_a_stream(tmp_path, monkeypatch):
    path = tmp_path / "i"
    gw.Index("banana").save(path)
    path.write_bytes(b"".join(gzip.compress(bytes([byte])) for byte in path.read_bytes()))
    # It is quadratic in the members.
    monkeypatch.delattr(gzip, "decompress")
    assert gw.Index.load(path).locate("ana") == [1, 3]


def test_a_name_that_cannot_be_honoured_is_refused(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "compression.zstd", None)
    Path("old").write_text("kept")
    for name in ["new/", "new/.", "new/../i", "old/", "./", ""]:
        with pytest.raises(OSError) as raised:
            gw.Index("a").save(name)
        assert raised.value.filename == name
    for name, cause in [("i.bgz", "cannot write BGZF"), ("i.zst", "lacks compression.zstd")]:
        with pytest.raises(ValueError, match=f"{name}: .*{cause}"):
            gw.Index("a").save(name)
    assert os.listdir() == ["old"] and Path("old").read_text() == "kept"


@pytest.mark.parametrize("method", multiprocessing.get_all_start_methods())
def test_an_index_and_the_functions_go_to_workers(method):
    index = gw.Index.load(DATA / "v2-circular.idx")
    with multiprocessing.get_context(method).Pool(2) as pool:
        assert pool.map_async(index.locate, ["gattaca"]).get(60) == [[("one", 6), ("two", 1)]]
        assert pool.map_async(gw.factor_runs, ["aa"]).get(60) == [[gw.Run(0, 1, 2)]]


def test_an_index_is_copied_and_a_damaged_pickle_is_refused():
    index = gw.Index("banana")
    assert copy.deepcopy(index).locate("ana") == [1, 3]
    for protocol in range(pickle.HIGHEST_PROTOCOL + 1):
        assert pickle.loads(pickle.dumps(index, protocol)).locate("ana") == [1, 3]
    unpickle, (file,) = index.__reduce__()
    for at in range(len(file)):
        damaged = file[:at] + bytes([file[at] ^ 1]) + file[at + 1 :]
        with pytest.raises(ValueError, match="the pickled index"):
            pickle.loads(pickle.dumps(index).replace(file, damaged))
    for content in [file[:-1], b""]:
        with pytest.raises(ValueError, match="the pickled index"):
            unpickle(content)


@needs_program
def test_the_package_has_the_version_of_the_program():
    assert galois("--version") == f"galois {importlib.metadata.version('galois-words')}\n"
    assert galois("--version") == f"galois {gw.__version__}\n"
