"""A cactus plot as SVG: each solver's times, from its quickest problem to its slowest."""

from html import escape
from math import log10

LEFT, TOP, WIDTH, HEIGHT = 70, 20, 540, 280
DECADES = ["0.1 ms", "1 ms", "10 ms", "0.1 s", "1 s", "10 s", "100 s"]
COLOURS = ["steelblue", "firebrick", "darkgoldenrod"]


def cactus_plot(curves: dict[str, list[float]]) -> str:
    most = max(1, *map(len, curves.values()))

    def x(count: float) -> float:
        return LEFT + WIDTH * count / most

    def y(seconds: float) -> float:
        return TOP + HEIGHT * (1 - (log10(seconds) + 4) / (len(DECADES) - 1))

    def label(left: float, top: float, text: str, anchor: str = "middle", colour: str = "black") -> str:
        return f'<text x="{left:.0f}" y="{top:.0f}" text-anchor="{anchor}" fill="{colour}">{escape(text)}</text>'

    parts = [f'<svg xmlns="http://www.w3.org/2000/svg" width="{LEFT + WIDTH + 30}" height="{TOP + HEIGHT + 50}" '
             'font-family="sans-serif" font-size="12"><rect width="100%" height="100%" fill="white"/>',
             label(x(most / 2), TOP + HEIGHT + 40, "problems solved, each within that time")]
    for exponent, name in enumerate(DECADES, -4):
        level = y(10.0 ** exponent)
        parts += [f'<path d="M{LEFT} {level:.0f}h{WIDTH}" stroke="gainsboro"/>',
                  label(LEFT - 8, level + 4, name, "end")]
    parts += [label(x(count), TOP + HEIGHT + 20, str(count)) for count in sorted({most * i // 4 for i in range(5)})]
    for place, ((name, times), colour) in enumerate(zip(curves.items(), COLOURS), 1):
        points = " ".join(f"{x(i):.1f},{y(seconds):.1f}" for i, seconds in enumerate(sorted(times), 1))
        parts += [f'<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2"/>',
                  label(x(most / 4), TOP + 16 * place, name, "start", colour)]
    return "\n".join(parts) + "\n</svg>\n"
