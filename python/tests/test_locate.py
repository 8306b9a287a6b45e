"""`locate` with so many occurrences that it works in parts."""

import random
import re
import subprocess
import sys

import galois_words as gw
import pytest
from program import galois, needs_program

TEXT = "".join(random.Random(1).choices("ACGT", k=100_000))


@pytest.mark.parametrize("options", [{}, {"bijective": True}, {"circular": True}])
@pytest.mark.parametrize("pattern", ["A", "ACG"], ids=["dense", "sparse"])
def test_the_parts_give_every_offset_in_order(options, pattern):
    text = TEXT[:90_000] + "T"
    index = gw.Index(text, sample=256 if pattern == "A" else 4096, **options)
    assert index.locate(pattern) == [match.start() for match in re.finditer(pattern, text)]


@needs_program
@pytest.mark.parametrize("flags", [[], ["--circular"]])
def test_the_parts_give_every_record_in_order(tmp_path, flags):
    lines = re.findall(".{50}", TEXT)
    galois("index", "--lines", "--sample", 256, *flags, "-o", tmp_path / "i", text="\n".join(lines))
    assert gw.Index.load(tmp_path / "i").locate("A") == [
        (number, match.start())
        for number, line in enumerate(lines, 1)
        for match in re.finditer("A", line)
    ]


def test_locate_answers_a_signal():
    """The whole call would take about half an hour."""
    code = """
import signal, galois_words as gw
index = gw.Index(gw.fibonacci(4_000_000), sample=100_000)
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.1)
index.locate("a")
"""
    outcome = subprocess.run([sys.executable, "-c", code], capture_output=True, timeout=60)
    assert outcome.stderr.splitlines()[-1] == b"KeyboardInterrupt", outcome.stderr
