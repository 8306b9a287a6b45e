"""The result of `grammar`."""

from typing import Any, NamedTuple


class Grammar(NamedTuple):
    """The Galois (or Lyndon) grammar of a word, as `grammar` returns it.

    `rules` has the left and the right symbol of each rule, and `roots` the symbol of each factor.
    A symbol that is an `int` stands for the rule with that index in `rules`. Any other symbol is a
    letter, given as a word of length 1, such as 'a', b'a' or [7].

    >>> rules, roots = grammar(b"abab")
    >>> rules, roots
    ([(b'a', b'b')], [0, 0])
    """

    rules: list[tuple[Any, Any]]
    roots: list[Any]
