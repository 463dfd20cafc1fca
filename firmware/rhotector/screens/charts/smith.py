"""The Smith chart. Every word lies outside its rim, where no trace can cross it."""

from array import array

from rhotector.compat import const
from rhotector.drawing import units
from rhotector.drawing.fonts.text import SMALL
from rhotector.drawing.raster import place
from rhotector.drawing.style import GOOD, GRID, INK, MUTED, WARN
from rhotector.rf.fixed import ONE
from rhotector.rf.plus_minus import impedance_error_ohm, impedance_text, rounded
from rhotector.rf.reflection import gamma_of, impedance_of, magnitude_of
from rhotector.screens.charts.swr import SwrView

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Iterator, Sequence

    from rhotector.drawing.axes import Axis
    from rhotector.drawing.canvas import Canvas
    from rhotector.rf.trace import Trace
    from rhotector.screens.charts.swr import Paths

_X = const(94)
_Y = const(115)
_RADIUS = const(88)
_COLUMN = const(192)
AREA = (_X - _RADIUS, _Y - _RADIUS, _X + _RADIUS, _Y + _RADIUS)
_ARC_RESISTANCES = (0, 0.2, 0.5, 1, 1.7, 3, 6, 1000)


class SmithView(SwrView):
    title = "Smith chart"
    area = AREA
    legend_ys = (192,)
    scales = ()
    reading_x, large_y = _COLUMN, 48

    def paths(self, trace: "Trace", axis: "Axis", best: "int | None") -> "Paths":
        yield from ()
        if not trace.has_phase:
            return []
        path, count, (left, top, right, bottom) = (
            array("H", bytes(4 * trace.count)),
            trace.count,
            AREA,
        )
        place(path, trace.im, trace.magnitudes, count, array("i", (1, -ONE, ONE, bottom, top, 0)))
        place(path, trace.re, trace.magnitudes, count, array("i", (0, -ONE, ONE, left, right, 0)))
        return [path]

    def band(self, trace: "Trace", point: int) -> "Sequence[float]":
        return ()  # a ring round the marker takes its place

    def draw_grid(
        self, canvas: "Canvas", axis: "Axis", region: int, reference_ohm: float
    ) -> "Iterator[None]":
        canvas.fill(_X - _RADIUS, _Y, 2 * _RADIUS, 1, GRID)
        for ratio in (0.5, 1, 2):
            radius = round(_RADIUS / (1 + ratio))
            canvas.circle(_X + _RADIUS - radius, _Y, radius, GRID)
            arc = [gamma_of(complex(r, ratio), 1) * _RADIUS for r in _ARC_RESISTANCES]
            for side in (-1, 1):
                points = array("H")
                for point in arc:
                    points.append(_X + round(point.real))
                    points.append(_Y + side * round(point.imag))
                edge = _Y + side * _RADIUS
                canvas.path(points, GRID, 1, (points[0], min(_Y, edge), AREA[2], max(_Y, edge)))
            yield
        canvas.circle(_X, _Y, _RADIUS, INK)
        x = canvas.text(_COLUMN, 176, "SWR rings:", MUTED, SMALL)
        for swr, colour in ((2, GOOD), (3, WARN)):
            canvas.circle(_X, _Y, round(_RADIUS * magnitude_of(swr)), colour)
            x = canvas.text(x + 6, 176, str(swr), colour, SMALL)
        canvas.text(_COLUMN, 161, "Centre %.0f Ω" % reference_ohm, MUTED, SMALL)
        canvas.text(6, 28, "+X", MUTED, SMALL)
        canvas.text(6, 190, "-X", MUTED, SMALL)

    def draw_marker(self, canvas: "Canvas", x: int, colour: int) -> None:
        pass

    def draw_ohms(
        self,
        canvas: "Canvas",
        trace: "Trace",
        point: int,
        gamma: complex,
        radius: float,
        known: bool,
    ) -> bool:
        reference_ohm = trace.reference_ohm
        if 2 * radius >= abs(1 - gamma):
            words = impedance_text(gamma, radius, reference_ohm)[0]
            canvas.text(_COLUMN, 94, words, INK, SMALL)
            return True
        ohm = impedance_of(gamma, reference_ohm)
        error_ohm = impedance_error_ohm(gamma, radius, reference_ohm)
        r, plus_minus = rounded(max(0, ohm.real), error_ohm, 1)
        canvas.text(_COLUMN, 88, "R %s Ω" % r)
        canvas.text(_COLUMN, 106, "X %s Ω" % rounded(ohm.imag, error_ohm, 1)[0])
        canvas.text(_COLUMN, 125, "each ±%s Ω" % plus_minus if known else "", MUTED, SMALL)
        if abs(ohm.imag) > 2 * error_ohm:
            canvas.text(
                _COLUMN, 141, units.equivalent(ohm.imag, trace.frequencies_hz[point]), MUTED
            )
        if known and 5 < _RADIUS * radius < _RADIUS * (1 - abs(gamma)):
            x, y = _X + round(_RADIUS * gamma.real), _Y - round(_RADIUS * gamma.imag)
            canvas.circle(x, y, round(_RADIUS * radius), MUTED)
        return True
