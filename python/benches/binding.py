"""The binding against other packages, side by side. Prints a Markdown table."""

import random
import statistics
import timeit
import warnings
from collections.abc import Callable
from functools import partial

import galois_words as gw
import lyndon_words
import numpy as np
import pydivsufsort

Job = Callable[[str], object]
ROUNDS = 9


def by_sorting(word: str) -> str:
    return "".join(
        turned[-1] for turned in sorted(word[at:] + word[:at] for at in range(len(word)))
    )


def on_each(job: Job, words: list[str]) -> None:
    for word in words:
        job(word)


def row(name: str, length: int, peer_name: str, peer: Job, ours: list[Job]) -> None:
    letters = random.Random(1)
    count = min(20_000, 5_000_000 // length)
    words = ["".join(letters.choices("ACGT", k=length)) for _ in range(count)]
    theirs, *times = race([partial(on_each, job, words) for job in [peer, *ours]], ROUNDS)
    gains = " | ".join(f"{theirs / own:.1f} ×" for own in times)
    print(f"| `{name}` | {length:,} | {peer_name} | {theirs / count * 1e6:.1f} µs | {gains} |")


def race(jobs: list[Callable[[], object]], rounds: int) -> list[float]:
    """The median seconds of each job. They take turns, so that a slow moment hits them alike."""
    times = [[timeit.timeit(job, number=1) for job in jobs] for _ in range(rounds)]
    return [statistics.median(column) for column in zip(*times, strict=True)]


def tokens() -> None:
    print("\n| function | against | its time | Lyndon | Galois | ten times as many |")
    print("| --- | --- | ---: | ---: | ---: | ---: |")
    many = np.random.default_rng(1).integers(50_000, size=10_000_000)
    arrays = [many[:1_000_000].copy(), many]
    sort = pydivsufsort.divsufsort
    races: list[tuple[str, Callable[..., object], Callable[..., object]]] = [
        ("least_rotation", gw.least_rotation, pydivsufsort.min_rotation),
        ("bwt", gw.bwt, sort),
        ("bijective_bwt", gw.bijective_bwt, sort),
        ("extended_bwt", lambda ids, kind: gw.extended_bwt(ids.reshape(-1, 1000), kind=kind), sort),
        ("sorted_rotations", gw.sorted_rotations, sort),
        ("bijective_unbwt", gw.bijective_unbwt, sort),
    ]
    for name, ours, peer in races:
        jobs = [partial(ours, ids, kind=kind) for ids in arrays for kind in ["lyndon", "galois"]]
        theirs, lyndon, galois, more_lyndon, more_galois = race(
            [partial(peer, arrays[0]), *jobs], 5
        )
        growth = f"{more_lyndon / lyndon:.0f}, {more_galois / galois:.0f} ×"
        print(
            f"| `{name}` | `{peer.__name__}` | {theirs * 1e3:.1f} ms | {lyndon / theirs:.2f} × "
            f"| {galois / theirs:.2f} × | {growth} |"
        )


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
    tokens()


if __name__ == "__main__":
    main()
