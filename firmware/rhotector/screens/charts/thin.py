"""Half of a long trace's points, for drawing.

The chart is not as wide as 401 points, and a well-used heap has too few holes for their curves.
"""

from rhotector.rf.trace import Trace

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Generator


def thinned(trace: Trace) -> "Generator[None, None, Trace]":
    """Point p goes to (p + 1) // 2. Of two, it keeps a failed one or else the better match."""
    thin, last, magnitudes = Trace(trace.count // 2 + 1), trace.count - 1, trace.magnitudes
    thin.count, thin.has_phase = len(thin.re), trace.has_phase
    thin.logarithmic, thin.reference_ohm = trace.logarithmic, trace.reference_ohm
    for i in range(thin.count):
        at = min(2 * i, last)
        if i and magnitudes[2 * i - 1] < magnitudes[at]:
            at = 2 * i - 1
        thin.frequencies_hz[i], thin.magnitudes[i] = trace.frequencies_hz[at], magnitudes[at]
        thin.re[i], thin.im[i] = trace.re[at], trace.im[at]
        thin.uncertainties[2 * i] = trace.uncertainties[2 * at]
        thin.uncertainties[2 * i + 1] = trace.uncertainties[2 * at + 1]
        if i % 100 == 0:
            yield
    return thin
