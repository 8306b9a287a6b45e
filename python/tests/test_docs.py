"""The examples in the docstrings and in the manual."""

import doctest
import re
import subprocess
import sys
from pathlib import Path

import definitions
import galois_words as gw
import pytest

ROOT = Path(__file__).parents[2]
METHODS = [getattr(gw.Index, name) for name in vars(gw.Index) if not name.startswith("_")]


def assert_examples_hold(text, names):
    examples = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    failed, attempted = doctest.DocTestRunner().run(examples)
    assert attempted > 0 and failed == 0


@pytest.mark.parametrize("item", [gw, *(getattr(gw, name) for name in gw.__all__), *METHODS])
def test_each_docstring_has_an_example_that_holds(item, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert_examples_hold(item.__doc__, dict(vars(gw)))


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/arrays.md", "docs/experiments.md"]
)
def test_sessions_in_the_manual(page):
    assert_examples_hold(
        "".join(re.findall("```pycon(.*?)```", (ROOT / page).read_text(), re.S)), {}
    )


def run_recipe(directory, name, *arguments):
    """A recipe is a script that names itself in its first line."""
    (code,) = re.findall(f"```py\n(# {name}.*?)```", (ROOT / "docs/python.md").read_text(), re.S)
    (directory / name).write_text(code.replace("LENGTH = 24", "LENGTH = 10"))
    command = [sys.executable, name, *arguments]
    return subprocess.check_output(command, cwd=directory, text=True, timeout=120)


def test_the_recipe_for_all_cores(tmp_path):
    most = {}
    for word in definitions.all_words("ab", 10):
        if len(word) == 10:
            runs = definitions.count_runs(definitions.last_column([word], "galois"))
            most[word.count("a")] = max(runs, most.get(word.count("a"), 0))
    assert run_recipe(tmp_path, "cores.py") == f"{[most[count] for count in range(11)]}\n"


def test_the_recipe_for_a_large_file(tmp_path):
    (tmp_path / "text").write_text("mississippi" + "a" * 5000)
    factors = gw.factorize((tmp_path / "text").read_text())
    assert run_recipe(tmp_path, "large.py", "text") == f"{len(factors)}\n"
