"""The program `galois`, for the tests that hold both front ends together."""

import os
import subprocess

import pytest

needs_program = pytest.mark.skipif("GALOIS" not in os.environ, reason="GALOIS names the program")


def galois(*arguments, text=None):
    command = [os.environ["GALOIS"], *map(str, arguments)]
    return subprocess.run(command, input=text, capture_output=True, text=True, check=True).stdout
