"""The return loss view."""

from rhotector.drawing.style import GRID
from rhotector.rf.fixed import ONE, zeros
from rhotector.rf.plus_minus import return_loss_text
from rhotector.rf.reflection import return_loss_db
from rhotector.screens.charts.swr import SwrView

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

    from rhotector.drawing.axes import Axis
    from rhotector.rf.trace import Trace
    from rhotector.screens.charts.swr import Paths


class DecibelView(SwrView):
    """`top` is the deepest loss, which lies at the bottom."""

    title = "Return loss (dB)"
    scales = (60, 20, 12, 4)
    unit = " dB"

    def __init__(self, scale: int) -> None:
        super().__init__(scale)
        self.top = self.top or 40

    def paths(self, trace: "Trace", axis: "Axis", best: "int | None") -> "Paths":
        from rhotector.rf.return_loss import return_loss_db_q16  # only now: it builds a table

        yield
        losses, magnitudes = zeros(trace.count), trace.magnitudes
        for i in range(trace.count):
            losses[i] = return_loss_db_q16(magnitudes[i])
            if i % 100 == 99:
                yield
        return [axis.path(trace, losses, self.top << 16, 0)]

    def band(self, trace: "Trace", point: int) -> "Sequence[float]":
        known = trace.uncertainty(point)
        if not known:
            return ()
        magnitude = trace.magnitudes[point] / ONE
        ends = (max(1e-6, magnitude - known[1]), magnitude + known[1])
        return [1 - return_loss_db(end) / self.top for end in ends]

    def levels(self) -> "list[tuple[float, str, int]]":
        return [(1 - step / 4, str(step * self.top // 4), GRID) for step in range(5)]

    def headline(self, magnitude: float, of_magnitude: float) -> "tuple[str, str, str]":
        return "dB", return_loss_text(magnitude, of_magnitude), ""
