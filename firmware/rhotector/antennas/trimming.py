"""What to cut from a wire antenna: too little at first, and then by the antenna's own rate.

A wire's excess is (wanted / dip)^2 - 1. Beyond a coil or a trap the wire is a capacitor, so the
excess is in proportion to the wire to cut. On a plain wire it grows a little faster, and a rate
learnt from one cut then errs long.
"""

from rhotector.antennas.wire import half_wave_m

TYPE_CHECKING = False
if TYPE_CHECKING:
    from collections.abc import Sequence

KINDS = ("dipole", "vertical", "end-fed", "fan dipole", "trap dipole")
DIPOLE, VERTICAL, END_FED, FAN, TRAP = KINDS

_RIGHT = 0.003  # an excess: 0.15 % in frequency
_SPARE = 0.0009  # is left for the reading's noise
_LEAST_MOVE = 0.002
_FIRST_SHARE = 0.7
_PLAIN_Q = 18  # of a dipole, by dip.refine; a vertical's is less


class Wire:
    """One length to change, at each of its ends. `change_m` is negative for a cut, and 0 if it is
    to be left for now. `whole_m` is the change that it is thought to need in all."""

    def __init__(self, excess: float, q: float, plain_m: float) -> None:
        self.excess, self.q, self._plain_m = excess, q, plain_m
        self.change_m = self.whole_m = 0.0
        self.learnt = self.odd = self._same = False
        self.right = abs(excess) <= _RIGHT

    def _plan(self, past: "Sequence[float] | None", share: float, slowest: float) -> None:
        """`past` is the excess and the Q before any change, and the metres changed since.

        A rate is believed up to `slowest` times a plain wire's metres.
        """
        rate_m = self._plain_m
        # A dip of another shape is another antenna's.
        if past and past[2] and 0.7 * past[1] < self.q < 1.4 * past[1]:
            moved = self.excess - past[0]
            found_m = past[2] / moved if abs(moved) > _LEAST_MOVE else 0
            self.learnt = rate_m / 20 < found_m < slowest * rate_m
            self._same = True
            self.odd = not self.learnt and abs(past[2]) > 3 * _LEAST_MOVE * rate_m
            if self.learnt:
                rate_m, share = found_m, 1 - min(0.3, _SPARE / abs(moved))
        if not self.right:
            self.whole_m = self.change_m = -self.excess * rate_m
            if self.excess > 0:
                self.change_m = (_SPARE - self.excess) * rate_m * share

    def baseline(self, past: "Sequence[float] | None") -> "list[float]":
        """The past to which the next change is to be added."""
        return list(past) if past and self._same and not self.odd else [self.excess, self.q, 0]


def wires(
    kind: str,
    wanted_hz: "Sequence[int]",
    dips: "Sequence[tuple[int, float]]",
    pasts: "Sequence[Sequence[float] | None]",
    length_m: float = 0,
) -> "list[Wire]":
    """A Wire for each band of a fan or trap dipole, or else one for all. Bands run upward, `dips`
    are as from dip.refine, and `length_m` is a single wire's whole length, if it is known."""
    excesses = [(wanted_hz[i] / dips[i][0]) ** 2 - 1 for i in range(len(dips))]
    if kind not in (FAN, TRAP):
        # The best compromise leaves the two bands that disagree most equally far off.
        excesses = [(min(excesses) + max(excesses)) / 2]
    found = []
    for i, excess in enumerate(excesses):
        usual_m = half_wave_m(dips[i][0]) / (2 if kind == VERTICAL else 1)
        end_m = usual_m if kind in (FAN, TRAP) else length_m or usual_m
        if kind not in (VERTICAL, END_FED):
            end_m /= 2
        found.append(Wire(excess, dips[i][1], end_m / (2 + 1.5 * excess)))

    for i, wire in enumerate(found):
        share = _FIRST_SHARE
        if kind != FAN and not (kind == TRAP and wire is found[-1]):
            # Coils and traps narrow a dip at least as much as they quicken a cut beyond them.
            share *= min(1, _PLAIN_Q / (2 if kind == VERTICAL else 1) / (wire.q or 1))
        # Close to its own resonance, a trap holds the dip back.
        wire._plan(pasts[i], share, 6 if kind == TRAP else 2)
    if kind == TRAP:
        _inner_first(found)
    return found


def _inner_first(found: "list[Wire]") -> None:
    """A trap dipole's inner wires are part of every lower band's, and must not shorten those."""
    waiting = False
    for i in range(len(found) - 1, -1, -1):
        wire = found[i]
        for outer in found[:i]:
            spare_m = (outer.excess - _SPARE) * outer._plain_m * _FIRST_SHARE
            if wire.change_m < 0 and -wire.change_m > spare_m:
                wire.change_m = -spare_m if outer.excess > _RIGHT else 0.0
        if waiting:
            wire.change_m = 0.0
        waiting = waiting or bool(wire.change_m)
