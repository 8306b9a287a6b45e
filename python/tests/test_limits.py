"""Bad input, little memory, signals, and other threads."""

import mmap
import subprocess
import sys
import threading
import tracemalloc

import galois_words as gw
import numpy as np
import pytest

NAN = float("nan")


class Touchy:
    def __lt__(self, other):
        raise ValueError("do not compare me")


FUNCTIONS = [gw.is_galois, gw.factorize, gw.rotate, gw.bwt, gw.count_runs]


@pytest.mark.parametrize("function", [*FUNCTIONS, gw.factor_array, gw.sorted_rotations])
@pytest.mark.parametrize(
    ("word", "error", "cause"),
    [
        (5, TypeError, "not int"),
        (None, TypeError, "not NoneType"),
        ({1, 2}, TypeError, "not set"),
        ({0: 1, 1: 0}, TypeError, "not dict"),
        (iter("ab"), TypeError, "iterator"),
        (np.ma.array([1, 2], mask=[0, 1]), ValueError, "masked"),
        (np.ma.array([1, 2], np.uint8, mask=[0, 1]), ValueError, "masked"),
        (np.ma.array(["a", "b"], object, mask=[1, 0]), ValueError, "masked"),
        (np.ma.array([1, 2], "M8[D]", mask=[1, 0]), ValueError, "masked"),
        (np.ma.array([(1, 2)], "i4,i4", mask=[(0, 1)]), ValueError, "masked"),
        (np.array([NAN, 1.0], np.float32), ValueError, "nan"),
        ([1, "a"], TypeError, "not supported"),
        ([Touchy(), Touchy()], ValueError, "do not compare me"),
        ([NAN], ValueError, "nan"),
        ([2.0, NAN, 1.0], ValueError, "nan"),
        (np.array([1.0, NAN]), ValueError, "nan"),
        ([{1}, {2}], ValueError, "no total order"),
        (np.zeros((2, 2), np.uint8), ValueError, "this array has 2"),
        (np.zeros((2, 2), object), ValueError, "this array has 2"),
        (np.uint8(3), ValueError, "this array has 0"),
    ],
)
def test_a_bad_word_raises_with_its_cause(function, word, error, cause):
    with pytest.raises(error, match=cause):
        function(word)


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda: gw.rotate("ab", kind="duval"), ValueError, "duval"),
        (lambda: gw.unbwt("ab", 0), ValueError, "no word has"),
        (lambda: gw.unbwt("ba", 2), ValueError, "row"),
        (lambda: gw.unbwt("ba", -1), ValueError, "from 0"),
        (lambda: gw.compare("a", b"a"), TypeError, "str and of bytes"),
        (lambda: gw.extended_bwt("ab"), TypeError, "not one word"),
        (lambda: gw.words(10**12), ValueError, "at most"),
        (lambda: gw.count_words(200, 2), ValueError, "too many"),
        (lambda: gw.count_words(140, 2, content=[70, 70]), ValueError, "too many"),
        (lambda: gw.count_words(3, 3, content=[2, 1]), ValueError, "each letter: 3, not 2"),
        (lambda: gw.words(3, content=[1, 1, 1]), ValueError, "each letter: 2, not 3"),
        (lambda: gw.words(4, content=[2, 1]), ValueError, "adds up to 3, but length is 4"),
        (lambda: gw.words(0, content=[2**63, 2**63]), ValueError, "too long"),
        (lambda: gw.words(1, content=[2, -1]), ValueError, "from 0"),
        (lambda: gw.words(3, "aba", content=[2, 1]), ValueError, "a letter twice"),
        (lambda: gw.words(), TypeError, "length or content"),
        (lambda: gw.count_words(3), TypeError, "sigma or content"),
        (lambda: gw.words(content=[10**12, 1]), ValueError, "at most"),
        (lambda: gw.count_words(content=[2**63, 2**63]), ValueError, "too long"),
        (lambda: gw.fibonacci(2**40), MemoryError, "alloc"),
        (lambda: gw.thue_morse(2**70), ValueError, "from 0"),
        (lambda: gw.Index("é"), ValueError, "ASCII"),
        (lambda: gw.Index("a", sample=0), ValueError, "sample"),
        (lambda: gw.Index("a").count(""), ValueError, "empty"),
        (lambda: gw.Index("a").count_many("a"), TypeError, "not one pattern"),
    ],
)
def test_a_bad_argument_raises_with_its_cause(call, error, cause):
    with pytest.raises(error, match=cause):
        call()


def test_things_that_only_define_less_compare():
    class Box:
        def __init__(self, value):
            self.value = value

        def __lt__(self, other):
            return self.value < other.value

    assert gw.least_rotation([Box(1), Box(1), Box(2)]) == 1


def with_large_words(code, length):
    """Runs `code` in a new process, with a `text` of this length and 3 GiB of `mapped` zeros."""
    setup = f"""
import mmap, resource, signal, galois_words as gw
mapped = mmap.mmap(-1, 3 << 30, mmap.MAP_PRIVATE, mmap.PROT_READ)
text = gw.fibonacci({length})
"""
    command = [sys.executable, "-c", setup + code]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def in_little_memory(code):
    limit = "resource.setrlimit(resource.RLIMIT_DATA, (50 << 20, 50 << 20))"
    return with_large_words(f"{limit}\n{code}", 30_000_000)


def test_a_mapping_and_ascii_text_are_not_copied():
    code = "print(gw.factor_runs(mapped)[0].repeats, gw.least_rotation(text) < len(text))"
    assert in_little_memory(code).stdout == f"{3 << 30} True\n"


@pytest.mark.parametrize("call", ["bwt(text)", "rotate(text)", "factorize(mapped)", "Index(text)"])
def test_a_lack_of_memory_is_an_exception(call):
    outcome = in_little_memory(f"gw.{call}")
    assert outcome.stderr.splitlines()[-1].startswith("MemoryError"), outcome.stderr


@pytest.mark.parametrize(
    ("call", "error"),
    [
        ("factor_array(text)", "MemoryError"),
        ("sorted_rotations(text)", "MemoryError"),
        ("sorted_rotations(mapped)", "ValueError: longer than"),
    ],
)
def test_an_array_that_is_too_large_is_an_exception(call, error):
    outcome = in_little_memory(f"gw.{call}")
    assert outcome.stderr.splitlines()[-1].startswith(error), outcome.stderr


def test_an_array_of_numbers_is_read_in_place():
    code = "numbers = memoryview(mapped)[: 1 << 28].cast('q'); print(gw.least_rotation(numbers))"
    outcome = in_little_memory(f"{code}; gw.bwt(numbers)")
    assert outcome.stdout == "0\n"
    assert outcome.stderr.splitlines()[-1].startswith("MemoryError"), outcome.stderr


@pytest.mark.parametrize(
    "loop",
    [
        "max(gw.words(60))",
        "max(gw.words(60, range(2), content=[30, 30], powers=True))",
        "index.count_many(repeat('aba', 10**12))",
        "index.count_many(repeat(text, 10**12))",
        "gw.extended_bwt([list(text)] * 10**5)",
        "gw.factorize(mapped)",
    ],
)
def test_a_loop_answers_a_signal(loop):
    """Each loop would run out of time or memory. The signal comes from outside the interpreter."""
    code = f"""
resource.setrlimit(resource.RLIMIT_DATA, (2 << 30, 2 << 30))
from itertools import repeat
index = gw.Index(text)
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.setitimer(signal.ITIMER_REAL, 0.1)
{loop}
"""
    outcome = with_large_words(code, 1_000_000)
    assert outcome.stderr.splitlines()[-1] == "KeyboardInterrupt", outcome.stderr


@pytest.mark.parametrize("is_writable", [True, False])
@pytest.mark.parametrize("dtype", [np.int64, np.uint8])
def test_an_array_that_could_change_is_copied(dtype, is_writable):
    view = np.zeros(100_000, dtype).view()
    view.flags.writeable = is_writable
    tracemalloc.start()
    gw.least_rotation(view)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert 1 <= peak / view.nbytes < 1.5


def lets_others_run(word):
    """With no switching by time, the other thread runs only if the call gives the lock up."""
    go, ran = threading.Event(), []
    thread = threading.Thread(target=lambda: go.wait() and ran.append(True))
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1000)
    try:
        thread.start()
        go.set()
        gw.bwt(word)
        return bool(ran)
    finally:
        sys.setswitchinterval(interval)
        thread.join()


def test_a_long_job_releases_the_lock(tmp_path):
    # The transform of a repetitive word could end before the other thread is scheduled.
    word = np.random.default_rng(1).integers(97, 101, 3_000_000, np.uint8).tobytes()
    (tmp_path / "word").write_bytes(word)
    with open(tmp_path / "word", "rb") as file:
        mapped = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    for safe in [word, word.decode(), mapped, np.frombuffer(mapped, np.uint8), bytearray(word)]:
        assert lets_others_run(safe), type(safe)
    assert lets_others_run(np.arange(1_000_000))
    assert lets_others_run(memoryview(bytearray(word)).toreadonly())
