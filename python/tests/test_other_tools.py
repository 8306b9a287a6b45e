"""The recipes and the tables of `docs/other-tools.md`, taken from the page itself."""

import doctest
import random
import re
from pathlib import Path
from types import SimpleNamespace

import galois_words as gw
import pydivsufsort
import pytest
from definitions import all_words

PAGE = (Path(__file__).parents[2] / "docs/other-tools.md").read_text()
recipes = SimpleNamespace()
exec("".join(re.findall("```python(.*?)```", PAGE, re.S)), vars(recipes))

draw = random.Random(1)
TEXTS = [
    *map(bytes, all_words(b"\0a\xff", 5)),
    *(draw.randbytes(draw.randint(1, 5)) * draw.randint(2, 40) for _ in range(50)),
    *(bytes(draw.sample(range(256), 256)) * exponent for exponent in [1, 2, 20]),
    draw.randbytes(10_000),
    b"a b!\n#$",
]
COLLECTIONS = [
    *map(list, all_words([b"", b"a", b"b", b"ab", b"aa", b"ba"], 3)),
    *(draw.choices(TEXTS[:-3], k=draw.randint(1, 9)) for _ in range(100)),
    [bytes(draw.choices(b"ACGT", k=draw.randint(0, 6))) for _ in range(700)],
    [b"ACAC"] * 300,
    [bytes([byte]) for byte in range(256)],
]


def multi_string_bwt(strings, end):
    """By the definition: the symbol before each suffix, with ties decided by the input order."""
    suffixes = sorted(
        (string[start:], number, (end + string)[start])
        for number, string in enumerate(strings)
        for start in range(len(string) + 1)
    )
    return bytes(before for _, _, before in suffixes)


def test_the_sessions():
    sessions = "".join(re.findall("```pycon(.*?)```", PAGE, re.S))
    examples = doctest.DocTestParser().get_doctest(sessions, vars(recipes), "page", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0 and failed == 0


def test_the_table_of_conventions():
    column, row = gw.bwt("TATTTG", kind="lyndon")
    assert f"`TATTTG` gives `{column}`, row {row} |" in PAGE
    assert f"`TATTTG` gives `{multi_string_bwt([b'TATTTG'], b'$').decode()}` |" in PAGE
    index, column = pydivsufsort.bw_transform(b"TATTTG")
    assert f"`TATTTG` gives `{column.tobytes().decode()}`, index {index} |" in PAGE


def test_the_convention_of_libdivsufsort():
    for text in TEXTS:
        index, column = pydivsufsort.bw_transform(text)
        assert recipes.to_divsufsort(text) == (index, column.tobytes())
        assert recipes.from_divsufsort(index, column.tobytes()) == text


@pytest.mark.parametrize("end", [b"$", b"\0"])
def test_the_multi_string_convention(end):
    for strings in COLLECTIONS:
        strings = [string.replace(end, b"") for string in strings]
        column = multi_string_bwt(strings, end)
        assert recipes.to_multi_string(strings, end) == column


def test_the_table_of_variants():
    variants = re.findall(r"\| `(.*strings.*)` \| `(.*)` \|", PAGE)
    assert len(variants) == 3
    for expression, column in variants:
        strings = eval(expression, {"strings": [b"TTA", b"CAT", b"GGC"]})
        assert recipes.to_multi_string(strings) == column.encode()


def test_one_shared_terminator_sorts_the_strings():
    for strings in COLLECTIONS[1:]:
        strings = [string.replace(b"\0", b"") for string in strings]
        column = gw.extended_bwt([string + b"\0" for string in strings], kind="lyndon")
        assert column == recipes.to_multi_string(sorted(strings), b"\0")


def test_a_string_must_not_hold_the_terminator():
    with pytest.raises(ValueError):
        recipes.to_multi_string([b"a$b"])
