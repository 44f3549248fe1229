"""Draws times beside their peers as a dot plot on a logarithmic axis."""
import math
from html import escape
from typing import Mapping, Sequence

LEFT, RIGHT, TOP, ROW = 110, 730, 64, 26
COLOURS = ("#0072b2", "#e69f00", "#555555")


def text(x: float, y: float, words: str, anchor: str = "start") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}" text-anchor="{anchor}">{escape(words)}</text>'


def mark(x: float, y: float, series: int) -> str:
    """Shapes differ as well as colours."""
    shape = ("m-6,0 a6,6 0 1,0 12,0 a6,6 0 1,0 -12,0", "m0,-6 l6,11 h-12z", "m-5,-5 h10 v10 h-10z")
    return f'<path d="M{x:.1f},{y:.0f} {shape[series]}" fill="{COLOURS[series]}"/>'


def svg(title: str, unit: str, names: Sequence[str],
        rows: Mapping[str, Sequence[float | None]]) -> str:
    """A row has a time for each of up to three names, or None for no mark."""
    times = rows.values()
    logs = [math.log10(value) for values in times for value in values if value]
    low, high = math.floor(min(logs)), math.ceil(max(logs))
    bottom = TOP + ROW * len(rows)

    def x_of(value: float) -> float:
        return LEFT + (RIGHT - LEFT) * (math.log10(value) - low) / (high - low)

    parts = ['<rect width="100%" height="100%" fill="white"/>',
             text(LEFT, 20, f"{title}, on one thread (further left is faster)"),
             text((LEFT + RIGHT) / 2, bottom + 36, unit, "middle")]
    for series, name in enumerate(names):
        x: float = LEFT + 190 * series
        parts += [mark(x + 6, 41, series), text(x + 18, 46, name)]
    for power in range(low, high + 1):
        x = x_of(10.0 ** power)
        parts += [f'<path d="M{x:.0f},{TOP - 6} V{bottom}" stroke="#dddddd"/>',
                  text(x, bottom + 16, f"{10.0 ** power:,g}", "middle")]
    for index, (row, values) in enumerate(rows.items()):
        y = TOP + ROW * index + ROW / 2
        parts += [text(LEFT - 12, y + 4, row, "end"),
                  f'<path d="M{LEFT},{y:.0f} H{RIGHT}" stroke="#eeeeee"/>']
        parts += [mark(x_of(value), y, series)
                  for series, value in reversed(list(enumerate(values))) if value]
    return (f'<svg xmlns="http://www.w3.org/2000/svg" width="{RIGHT + 40}" height="{bottom + 48}" '
            'font-family="sans-serif" font-size="13">\n' + "\n".join(parts) + "\n</svg>\n")
