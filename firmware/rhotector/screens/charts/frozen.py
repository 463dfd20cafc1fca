"""A trace kept to compare with, in little room, since it stays through every screen."""

from array import array

from rhotector.compat import const
from rhotector.drawing.canvas import TEXT, width_of
from rhotector.drawing.fonts.text import SMALL
from rhotector.drawing.raster import GAP
from rhotector.drawing.style import MUTED, WIDTH
from rhotector.rf.fixed import SECANTS, magnitude
from rhotector.rf.trace import Trace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator, Iterator
    from typing import Any

    from rhotector.drawing.canvas import Canvas
    from rhotector.screens.charts.swr import SwrView

_SHIFT = const(12)
_FAILED = const(-0x8000)
_MOST = const(0x7FFF)


def freeze(name: str, trace: Trace) -> "tuple[Any, ...]":
    """For Reader.frozen. Plain data, so that this code need not stay in memory."""
    # The chart is not as wide as 401 points.
    stride = 2 if trace.count > 275 and trace.count % 2 else 1
    count, hz = (trace.count - 1) // stride + 1, trace.frequencies_hz
    parts = array("h", bytes(4 * count))
    for i in range(count):
        at = i * stride
        re, im = trace.re[at] >> _SHIFT, trace.im[at] >> _SHIFT
        good = trace.magnitudes[at] >= 0 and abs(re) + abs(im) < _MOST
        parts[i], parts[count + i] = (re, im) if good else (_FAILED, 0)
    span = (hz[0], hz[trace.count - 1], count, trace.logarithmic)
    return name, span, trace.has_phase, trace.reference_ohm, parts


def thawed(frozen: "tuple[Any, ...]") -> "Generator[None, None, Trace]":
    _, span, has_phase, reference_ohm, parts = frozen
    count = span[2]
    trace = Trace(count)
    trace.set_span(*span)
    trace.has_phase, trace.reference_ohm = has_phase, reference_ohm
    for i in range(count):
        if i % 100 == 0:
            yield
        if parts[i] != _FAILED:
            re, im = parts[i] << _SHIFT, parts[count + i] << _SHIFT
            trace.re[i], trace.im[i], trace.magnitudes[i] = re, im, magnitude(re, im, SECANTS)
    yield
    return trace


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
