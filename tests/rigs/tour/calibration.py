"""Calibrating, from the first power-on."""

from tests.handheld.steps import calibrate
from tests.rigs.tour.common import go


def calibrating(user):
    assert user.title == "Welcome"
    user.push()
    calibrate(user)
    yield "calibrating the whole range"
    user.push()
    go(user, "open", "Settings", "Calibration", "New", "This span")
    yield "about to calibrate, from the settings"
    go(user, "open", "Calibration", "New", "This span")
    calibrate(user)
    assert "Slot 2 is in use" in user.text
    yield "calibrating a span"
    user.push()
    go(user, "load", "Calibration", "Standards")
    assert user.value("Load") == "50 Ω"
    yield "the standards' values"
    user.back()
    user.choose("Quick check")
    user.push()
    user.wait_for("It still holds")
    yield "checking a calibration"
