"""The binding against other packages, side by side. Prints a Markdown table."""

import random
import statistics
import time
import warnings
from collections.abc import Callable

import galois_words as gw
import lyndon_words
import pydivsufsort

Job = Callable[[str], object]
ROUNDS = 9


def by_sorting(word: str) -> str:
    return "".join(
        turned[-1] for turned in sorted(word[at:] + word[:at] for at in range(len(word)))
    )


def seconds(job: Job, words: list[str]) -> float:
    start = time.perf_counter()
    for word in words:
        job(word)
    return (time.perf_counter() - start) / len(words)


def row(name: str, length: int, peer_name: str, peer: Job, ours: list[Job]) -> None:
    letters = random.Random(1)
    count = min(20_000, 5_000_000 // length)
    words = ["".join(letters.choices("ACGT", k=length)) for _ in range(count)]
    rounds = [[seconds(job, words) for job in [peer, *ours]] for _ in range(ROUNDS)]
    theirs, *times = (statistics.median(column) for column in zip(*rounds, strict=True))
    gains = " | ".join(f"{theirs / own:.1f} ×" for own in times)
    print(f"| `{name}` | {length:,} | {peer_name} | {theirs * 1e6:.1f} µs | {gains} |")


def main() -> None:
    warnings.filterwarnings("ignore", "converting str")
    print("| function | letters | against | its time | Lyndon | Galois |")
    print("| --- | ---: | --- | ---: | ---: | ---: |")
    # Every job is one Python call away from the timed function.
    for length in [20, 150, 1_000_000]:
        row(
            "least_rotation",
            length,
            "`pydivsufsort.min_rotation`",
            lambda word: pydivsufsort.min_rotation(word),
            [
                lambda word: gw.least_rotation(word, kind="lyndon"),
                lambda word: gw.least_rotation(word),
            ],
        )
    row(
        "factorize",
        20,
        "`lyndon_words.factorize`",
        lambda word: lyndon_words.factorize(word),
        [lambda word: gw.factorize(word, kind="lyndon"), lambda word: gw.factorize(word)],
    )
    row(
        "bwt",
        20,
        "a one-line sort of the rotations",
        by_sorting,
        [lambda word: gw.bwt(word, kind="lyndon"), lambda word: gw.bwt(word)],
    )


if __name__ == "__main__":
    main()
