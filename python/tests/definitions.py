"""The definitions, with no help from the library. Words are tuples."""

from functools import cmp_to_key
from itertools import groupby, product

KINDS = ["galois", "lyndon"]


def all_words(alphabet, longest):
    for length in range(longest + 1):
        yield from product(alphabet, repeat=length)


def compare(left, right, kind):
    if not left or not right:
        return (not left) - (not right)
    for index in range(len(left) + len(right)):
        ours, theirs = left[index % len(left)], right[index % len(right)]
        if ours != theirs:
            is_reversed = kind == "galois" and index % 2 == 1
            return -1 if (ours < theirs) != is_reversed else 1
    return 0


def key(kind):
    return cmp_to_key(lambda left, right: compare(left, right, kind))


def rotations(word):
    return [word[offset:] + word[:offset] for offset in range(len(word))]


def is_least(word, kind):
    return bool(word) and all(compare(word, other, kind) < 0 for other in rotations(word)[1:])


def least_rotation(word, kind):
    turned = rotations(word)
    return turned.index(min(turned, key=key(kind))) if word else 0


def is_factorization(factors, word, kind):
    """There is only one."""
    return (
        sum(factors, ()) == word
        and all(is_least(factor, kind) for factor in factors)
        and all(compare(factors[at - 1], factors[at], kind) >= 0 for at in range(1, len(factors)))
    )


def sorted_rotations(words, kind):
    return sorted((turned for word in words for turned in rotations(word)), key=key(kind))


def rotation_starts(words, kind):
    """`sorted` is stable, so equal rotations go by position."""
    turned = [rotation for word in words for rotation in rotations(word)]
    return sorted(range(len(turned)), key=lambda start: key(kind)(turned[start]))


def last_column(words, kind):
    return tuple(turned[-1] for turned in sorted_rotations(words, kind))


def count_runs(word):
    return len(list(groupby(word)))
