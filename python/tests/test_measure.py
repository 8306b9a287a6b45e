"""`measure` and `lcp_array` against definitions in Python."""

import os.path

import galois_words as gw
import pytest
from definitions import KINDS, all_words


def test_the_fields_and_their_types():
    row = gw.measure("banana")
    assert row.pop("h0") == pytest.approx(1.459, abs=1e-3)
    assert repr(row.pop("delta")) == "3.0"
    names = ["factors", "g", "r", "bijective_runs"]
    fields = ["length", "sigma", "z", "v", *(f"{kind}_{name}" for name in names for kind in KINDS)]
    assert list(row) == fields
    assert repr(list(row.values())) == "[6, 3, 4, 4, 2, 4, 5, 5, 5, 5, 4, 4]"


def test_every_type_of_word_has_the_same_measures():
    for word in [b"banana", "baéaéa", [2, 1, 9, 1, 9, 1], tuple("banana")]:
        assert gw.measure(word) == gw.measure("banana")


def test_only_and_kind():
    expected = {"length": 6, "sigma": 3, "z": 4, "lyndon_r": 5}
    for only in ["z,r", ["r", "z"], {"z", "r"}]:
        assert gw.measure("banana", only, "lyndon") == expected
    assert gw.measure("banana", only=[]) == {"length": 6, "sigma": 3}
    for arguments in [{"only": "zr"}, {"only": ["gamma"]}, {"kind": "both"}]:
        with pytest.raises(ValueError):
            gw.measure("banana", **arguments)
    with pytest.raises(TypeError):
        gw.measure("banana", only=[1])


@pytest.mark.parametrize("kind", KINDS)
def test_the_lcp_array_of_all_short_words(kind):
    for word in all_words([0, 1, 255], 6):
        suffixes = [[], *(list(word[start:]) for start in gw.suffix_array(word, kind=kind))]
        expected = [len(os.path.commonprefix(suffixes[row : row + 2])) for row in range(len(word))]
        assert list(gw.lcp_array(word, kind=kind)) == expected
        assert list(gw.lcp_array(bytes(word), kind=kind)) == expected
