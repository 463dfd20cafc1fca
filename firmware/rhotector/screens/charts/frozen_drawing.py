"""Draws the frozen trace's curves, and finds a clear place for its name."""

from rhotector.drawing.canvas import TEXT, width_of
from rhotector.drawing.fonts.text import SMALL
from rhotector.drawing.raster import GAP
from rhotector.drawing.style import MUTED, WIDTH

TYPE_CHECKING = False
if TYPE_CHECKING:
    from array import array
    from collections.abc import Iterator

    from rhotector.drawing.canvas import Canvas
    from rhotector.screens.charts.swr import SwrView


def draw(
    canvas: "Canvas", name: str, view: "SwrView", old: "list[array[int]]", live: "list[array[int]]"
) -> "Iterator[None]":
    """The `old` curves, and their name where the fewest curves cross it."""
    text = "thin: " + name
    width, least = width_of(text, SMALL), None
    for left in (WIDTH - 9 - width, view.area[0] + 4):
        yield
        spans = [span for path in old + live for span in _heights(path, left, left + width)]
        # The bands' names, which must not be covered at all.
        words = [
            shape[3]
            for shape in canvas.shapes
            if shape[0] == TEXT
            and left - width_of(shape[4].decode(), SMALL) < shape[2] < left + width
        ]
        yield
        for y in view.legend_ys:
            covered = sum(abs(y - top) < SMALL[0] for top in words)
            crossed = sum(top - SMALL[0] - 2 < y < bottom + 2 for top, bottom in spans)
            if not least or (covered, crossed) < least[0]:
                least = (covered, crossed), left, y
    for path in old:
        canvas.path(path, MUTED, 1, view.area)
    if least:
        canvas.text(least[1], least[2], text, MUTED, SMALL)


def _heights(path: "array[int]", left: int, right: int) -> "Iterator[tuple[int, int]]":
    """The top and bottom of each short stretch of a path between two places."""
    step = 2 + len(path) // 140 * 2  # some four pixels, which is quick and near enough
    for i in range(step, len(path), step):
        a, b = path[i + 1], path[i + 1 - step]
        if left <= path[i] and path[i - step] <= right and a != GAP and b != GAP:
            yield min(a, b), max(a, b)
