"""The words of morphisms, and standard Sturmian words."""

import galois_words as gw
import pytest


def test_a_morphism_starts_from_its_first_rule():
    rules, word = {"β": "βa", "a": "cβ", "c": ""}, "β"
    for iterations in range(12):
        assert gw.morphic(rules, iterations=iterations) == word
        assert gw.morphic(rules, length=len(word) - 1) == word[:-1]
        word = "".join(rules[letter] for letter in word)


def test_the_standard_word_of_ones_is_the_fibonacci_word():
    assert gw.standard([1], length=100_000) == gw.fibonacci(100_000)
    assert gw.standard((2, 1), iterations=3) == "aabaaabaaab"


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: gw.morphic({"a": "ab"}, length=1), "no rule for 'b'"),
        (lambda: gw.morphic({"a": "a"}, length=2), "never reach"),
        (lambda: gw.morphic({"ab": "a"}, length=2), "length 1"),
        (lambda: gw.morphic({"a": "aa"}, iterations=41), r"2\^40"),
        (lambda: gw.morphic({"a": "aa"}), "either"),
        (lambda: gw.standard([1], length=1, iterations=1), "either"),
        (lambda: gw.standard([0], length=1), "at least 1"),
        (lambda: gw.standard([-1], length=1), "from 0"),
    ],
)
def test_refusals(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
