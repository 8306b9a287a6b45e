"""The index, and its files in both front ends."""

import importlib.metadata
import os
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


def test_stored_files_of_every_version_open():
    assert gw.Index.load(DATA / "v1-lyndon.idx").locate(b"abra") == [0, 7, 12, 19]
    assert gw.Index.load(DATA / "v1-lines.idx").locate("abra") == [(1, 0), (1, 7), (3, 0)]
    assert gw.Index.load(DATA / "v1-fasta.idx").count_many(["ab ra", "abra\r\n"]) == [3, 3]
    assert gw.Index.load(DATA / "v1-lines.idx").count_many(["a\n", "\na"]) == [0, 0]
    assert gw.Index.load(DATA / "v2-circular.idx").locate("gattaca") == [("one", 6), ("two", 1)]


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
    for content, cause in [(path.read_bytes()[:-1], "truncated"), (b"\x1f\x8b", "cannot unpack")]:
        path.write_bytes(content)
        with pytest.raises(ValueError, match=f"bad: {cause}"):
            gw.Index.load(path)
    assert os.listdir(tmp_path) == ["bad"]


@needs_program
def test_the_package_has_the_version_of_the_program():
    assert galois("--version") == f"galois {importlib.metadata.version('galois-words')}\n"
