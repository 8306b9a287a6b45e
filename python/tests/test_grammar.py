"""`grammar` against its definition, and the transforms of repetitive words."""

import pickle
import random

import galois_words as gw
import numpy as np
import pytest
from definitions import KINDS, all_words, compare


def defined(word, kind):
    """The rules and the roots, with each letter as a word of length 1."""
    names, stack = {}, []
    for start in reversed(range(len(word))):
        symbol = factor = word[start : start + 1]
        while stack and compare(factor, stack[-1][1], kind) < 0:
            right, rest = stack.pop()
            symbol, factor = names.setdefault((symbol, right), len(names)), factor + rest
        stack.append((symbol, factor))
    return list(names), [symbol for symbol, _ in reversed(stack)]


@pytest.mark.parametrize("kind", KINDS)
def test_all_short_words_of_each_type(kind):
    for numbers in all_words([0, 97, 255], 6):
        for word in [bytes(numbers), "".join(map(chr, numbers)), tuple(numbers)]:
            grammar = gw.grammar(word, kind=kind)
            assert (grammar.rules, grammar.roots) == defined(word, kind)


def test_a_number_as_a_letter_is_not_taken_for_a_rule():
    for word in [[0, 1, 0, 1], np.array([0, 1, 0, 1])]:
        grammar = gw.grammar(word)
        assert grammar == ([([0], [1])], [0, 0])
        assert pickle.loads(pickle.dumps(grammar)) == grammar


def test_a_deep_tree():
    assert len(gw.grammar("a" * 300_000 + "b", kind="lyndon").rules) == 300_000


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("alphabet", ["acgt", "αβγδ"])
def test_round_trips_of_repetitive_words(kind, alphabet):
    genome = "".join(random.Random(1).choices(alphabet, k=2000))
    copies = [genome[:cut] + genome[cut + 1 :] for cut in range(0, 2000, 10)]
    word = "".join(copies)
    assert gw.unbwt(*gw.bwt(word, kind=kind), kind=kind) == word
    assert gw.bijective_unbwt(gw.bijective_bwt(word, kind=kind), kind=kind) == word
    restored = gw.extended_unbwt(gw.extended_bwt(copies, kind=kind), kind=kind)
    assert sorted(restored) == sorted(gw.rotate(copy, kind=kind) for copy in copies)
