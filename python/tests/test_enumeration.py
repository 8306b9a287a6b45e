"""Words of a content, and powers: against the definitions, sympy and the OEIS."""

from collections import Counter, defaultdict
from itertools import islice, permutations, product

import definitions
import galois_words as gw
import pytest
from definitions import KINDS
from program import galois, needs_program
from sympy.utilities.iterables import necklaces

A000031 = [1, 2, 3, 4, 6, 8, 14, 20, 36, 60, 108, 188, 352, 632, 1182, 2192, 4116, 7712, 14602]


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("length", range(11))
def test_every_content_over_three_letters(kind, length):
    least = (
        word
        for word in product("abc", repeat=length)
        if all(definitions.compare(word, other, kind) <= 0 for other in definitions.rotations(word))
    )
    by_content = defaultdict(list)
    for word in sorted(least, key=definitions.key(kind)):
        for content in [None, tuple(map(word.count, "bca"))]:
            by_content[content].append(word)
    assert len(by_content) == 1 + (length + 1) * (length + 2) // 2
    for (content, words), powers in product(by_content.items(), [False, True]):
        expected = ["".join(word) for word in words if powers or definitions.is_least(word, kind)]
        assert list(gw.words(length, "bca", content=content, powers=powers, kind=kind)) == expected
        assert gw.count_words(length, 3, content=content, powers=powers) == len(expected)


@pytest.mark.parametrize(("sigma", "longest"), [(1, 5), (2, 12), (3, 8), (5, 4)])
def test_the_counts_are_those_of_sympy(sigma, longest):
    for length in range(longest + 1):
        theirs = Counter(tuple(map(word.count, range(sigma))) for word in necklaces(length, sigma))
        assert gw.count_words(length, sigma, powers=True) == theirs.total()
        for content, count in theirs.items():
            assert gw.count_words(length, sigma, content=content, powers=True) == count


@pytest.mark.parametrize("kind", KINDS)
def test_binary_necklaces_are_those_of_the_oeis(kind):
    for length, count in enumerate(A000031):
        assert gw.count_words(length, 2, powers=True) == count
        assert len(set(gw.words(length, powers=True, kind=kind))) == count


def test_an_alphabet_may_have_any_size():
    assert list(gw.words(1, range(1000))) == [[letter] for letter in range(1000)]
    words = gw.words(300, range(300), content=[1] * 300, kind="lyndon")
    assert list(map(tuple, islice(words, 50))) == list(islice(permutations(range(300)), 50))


@needs_program
@pytest.mark.parametrize("kind", KINDS)
def test_the_program_lists_the_same(kind):
    listed = galois("enumerate", "--content=4,2,2", "--alphabet=cab", "--powers", "--kind", kind)
    assert listed.split() == list(gw.words(8, "cab", content=[4, 2, 2], powers=True, kind=kind))


def test_the_content_gives_the_length():
    assert list(gw.words(alphabet="ab", content=[4, 2])) == list(gw.words(6, content=[4, 2]))
    assert list(gw.words(content={"b": 2, "a": 1})) == ["abb"]
    assert gw.count_words(content=[3, 2, 1]) == gw.count_words(6, 3, content=[3, 2, 1]) == 10
