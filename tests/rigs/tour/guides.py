"""The guides that tune and trim an antenna."""

import math

import pytest

from rhotector.rf.lines import find_line
from rhotector_host.sim import EXAMPLES, Impedance
from rhotector_host.sim.end_fed import JPole
from rhotector_host.sim.networks import Behind, wire
from tests.antennas.field import set_up
from tests.rigs.tour.common import go


def _fed(load):
    return Behind(load, 50, 0.66, 3)


def end_fed(user):
    go(user, _fed(Impedance(math.inf)), "Antenna tools", "Zepp", "1 Feed")
    user.push()
    user.wait_for("Far end shorted")
    user.board.connect(_fed(Impedance(0)))
    user.push()
    user.wait_for("Feed learnt")
    assert user.number("coax of # m") == pytest.approx(3, abs=0.15)
    yield "learning the feed"
    user.push()
    user.board.connect(_fed(Impedance(40.5)))
    user.choose("2 Radiator", "Measure")
    user.wait_for("keep this")
    yield "Zepp radiator"
    user.push()
    assert user.number("2 Radiator #") == pytest.approx(450**2 / 40.5, rel=0.005)
    user.choose("3 Tap")
    user.wait_for("Peak")
    assert user.number("Tap above the foot # cm") == pytest.approx(26.8, abs=1)
    yield "Zepp parts"
    user.back()
    user.board.connect(_fed(EXAMPLES["zepp-40m"].moved(360, 0.25)))
    user.choose("4 Tune")
    yield "Zepp tap's height"
    user.push()
    user.wait_for("pF less")
    assert user.number("# pF less") == pytest.approx(160, rel=0.25)
    user.wait(900)
    user.board.connect(_fed(EXAMPLES["zepp-40m"].moved(40, 0.25)))
    user.wait_for("pF more.*checked")
    yield "Zepp tuning"
    go(user, JPole(EXAMPLES["jpole-2m"].feeder, 0.05), "Antenna tools", "J-pole", "3 Tap")
    user.wait_for("Whole line")
    yield "J-pole plan"
    user.back()
    user.choose("4 Tune")
    user.wait_for("Tap up")
    yield "J-pole tuning"


def trimming(user):
    go(user, Impedance(wire(6.9e6, 66, 1000)), "Antenna tools", "Trim")
    set_up(user, {"Whole length now": 20})
    user.wait_for("Cut")
    assert user.number("Short of the # cm") == pytest.approx(1000 * (1 - 6.9 / 7.1), abs=1.5)
    yield "trimming"
    user.push()
    yield "making the cut"
    user.back()


def with_typed_coax(user):
    """The deepest that screens can lie on each other, and the guide with a line to take off."""

    def behind_coax(load):
        return Behind(load, 50, 0.66, 10, find_line("RG-213", 10).loss)

    pole = JPole(EXAMPLES["jpole-2m"].feeder, 0.05)
    go(user, behind_coax(pole), "Antenna tools", "J-pole", "Coax", "Take off")
    user.back()
    user.choose("4 Tune")
    user.wait_for("Tap up.*as typed")
    yield "J-pole tuning, with typed coax"
    go(user, behind_coax(Impedance(wire(6.9e6, 66, 1000))), "Antenna tools", "Trim")
    user.wait_for("Cut")
    yield "trimming, with typed coax"
    user.hold()
    user.choose("Coax", "Length")
    yield "the coax's length, over a tool"
    while user.title != "Feed line":
        user.back()
    user.board.connect("open-7m")
    user.choose("Take off", "Measure the cable", "Stub")
    user.wait_for("Wanted")
    yield "stub, by way of a tool"
