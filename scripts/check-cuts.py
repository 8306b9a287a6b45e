"""Checks that `galois search` finds patterns where they were cut, and only in true places.

Usage: check-cuts.py TEXT INDEX. The text must have more than 2^32 bytes.
"""

import json
import mmap
import subprocess
import sys

LENGTH = 32
PER_SPOT = 100


def main(text_path: str, index_path: str) -> int:
    with open(text_path, "rb") as file:
        text = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    spots = [0, 2**31 - PER_SPOT // 2, 2**32 - PER_SPOT // 2, len(text) - LENGTH - PER_SPOT + 1]
    cuts = [spot + step for spot in spots for step in range(PER_SPOT)]
    patterns = [text[cut : cut + LENGTH] for cut in cuts]
    # Pizza&Chili's format, in which a pattern may hold a newline.
    header = f"# number={len(cuts)} length={LENGTH} file=text forbidden=\n".encode()
    search = ["galois", "search", index_path, "--patterns", "-", "--locate", "--format", "jsonl"]
    output = subprocess.check_output(search, input=header + b"".join(patterns))

    found = hits = wrong = 0
    for cut, pattern, row in zip(cuts, patterns, output.splitlines(), strict=True):
        offsets: list[int] = json.loads(row)["offsets"]
        found += cut in offsets
        hits += len(offsets)
        wrong += sum(text[offset : offset + LENGTH] != pattern for offset in offsets)
    print(f"{found} of {len(cuts)} patterns are found where they were cut")
    print(f"{wrong} of their {hits} hits are wrong")
    return int(found < len(cuts) or wrong > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
