#!/usr/bin/env python3
"""Draws the table that `cargo bench --bench scan` prints (stdin) as an SVG (stdout)."""

import math
import sys
from dataclasses import dataclass

LEFT, WIDTH, TOP, ROW_HEIGHT = 190, 700, 62, 26
SLOWEST, FASTEST = 0.1, 50.0  # GB/s
COLORS = {"Galois": "#005a9c", "Lyndon": "#e07b00"}
SCALAR_ALGORITHMS = {"Galois": "state machine", "Lyndon": "Duval"}


@dataclass
class Row:
    name: str
    order: str
    read: float
    paper: float
    fast: float


def read_rows() -> list[Row]:
    header, _rule, *lines = (
        [cell.strip() for cell in line.split("|")] for line in sys.stdin if line.strip()
    )
    cells = [dict(zip(header, line, strict=True)) for line in lines]
    return [
        Row(c["input"], c["order"], float(c["read"]), float(c["paper"]), float(c["factor"]))
        for c in cells
    ]


def x_of(speed: float) -> int:
    return round(
        LEFT + WIDTH * math.log(max(speed, SLOWEST) / SLOWEST) / math.log(FASTEST / SLOWEST)
    )


def text(x: int, y: int, content: str, anchor: str = "start") -> None:
    print(f'<text x="{x}" y="{y}" text-anchor="{anchor}">{content}</text>')


def dot(x: int, y: int, color: str, fill: str) -> None:
    print(f'<circle cx="{x}" cy="{y}" r="3.5" stroke="{color}" stroke-width="1.5" fill="{fill}"/>')


def tick(x: int, y: int) -> None:
    print(f'<path d="M{x} {y - 5}v10" stroke="#222" stroke-width="2"/>')


def main() -> None:
    rows = read_rows()
    names = list(dict.fromkeys(row.name for row in rows))
    height = TOP + ROW_HEIGHT * len(names)
    print(f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 20}" height="{height}"')
    print('  font-family="Helvetica, Arial, sans-serif" font-size="12" fill="#222">')
    print('<rect width="100%" height="100%" fill="white"/>')

    legend = [
        (f"{order}, {engine}", color, color if engine == "fast" else "white")
        for order, color in COLORS.items()
        for engine in ("fast", SCALAR_ALGORITHMS[order])
    ]
    for index, (label, color, fill) in enumerate(legend):
        dot(LEFT + 155 * index, 16, color, fill)
        text(LEFT + 155 * index + 9, 20, label)
    tick(LEFT + 620, 16)
    text(LEFT + 629, 20, "plain read")
    text(LEFT - 24, TOP - 16, "GB/s, one thread", "end")
    for speed in (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50):
        print(f'<path d="M{x_of(speed)} {TOP - 10}V{height - 6}" stroke="#ddd"/>')
        text(x_of(speed), TOP - 16, str(speed), "middle")

    for index, name in enumerate(names):
        text(LEFT - 12, TOP + ROW_HEIGHT * index + 11, name, "end")
    for row in rows:
        y = TOP + ROW_HEIGHT * names.index(row.name) + (2 if row.order == "Galois" else 12)
        color = COLORS[row.order]
        print(f'<path d="M{x_of(row.paper)} {y}H{x_of(row.fast)}" stroke="{color}"/>')
        tick(x_of(row.read), y)
        dot(x_of(row.paper), y, color, "white")
        dot(x_of(row.fast), y, color, color)
    print("</svg>")


if __name__ == "__main__":
    main()
