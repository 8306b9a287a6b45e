"""Long arrays, and the program's files as NumPy reads them."""

import gzip

import galois_words as gw
import numpy as np
import pydivsufsort
import pytest
from definitions import KINDS
from program import galois, needs_program

TEXT = "".join(np.random.default_rng(1).choice(list("ACGT"), 200_000))


def test_the_classic_rotations_of_a_terminated_text_are_its_suffix_array():
    text = f"{TEXT}$".encode()
    starts = np.asarray(gw.sorted_rotations(text, kind="lyndon"))
    assert starts.dtype == np.uint32
    assert np.array_equal(starts, pydivsufsort.divsufsort(text))


@needs_program
@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("text", ["", "banana", TEXT], ids=len)
def test_numpy_loads_what_the_program_writes(tmp_path, kind, text):
    for content, function in [("factors", gw.factor_array), ("rotations", gw.sorted_rotations)]:
        for name, opener in [("array.npy", open), ("array.npy.gz", gzip.open)]:
            galois("array", content, "--kind", kind, "-o", tmp_path / name, text=text)
            with opener(tmp_path / name, "rb") as file:
                loaded = np.load(file)
            assert loaded.dtype == np.dtype("<u4")
            assert loaded.tolist() == function(text, kind=kind).tolist()
