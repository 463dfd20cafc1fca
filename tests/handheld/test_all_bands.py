"""The all-bands screen against the simulated load."""

import numpy as np
import pytest

from rhotector.rf.bands import bands
from rhotector_host.sim import EXAMPLES, FrequencyModulated, Simulator
from rhotector_host.sim.classic import classic_simulator
from tests.handheld.readout import shown_hz, span_of, swr_at


def row(user, band):
    """The texts beside a band's name."""
    texts = user.placed()
    name = next(text for text in texts if text.text == band)
    beside = [t for t in texts if abs(t.y - name.y) < 5 and name.x < t.x < name.x + 150]
    return [text.text for text in sorted(beside, key=lambda text: text.x)]


def wait_for_band(user, band):
    for _ in range(100):
        if row(user, band):
            return row(user, band)
        user.wait(50)
    raise AssertionError(f"nothing for {band} in {user.texts}")


def test_each_band_has_its_best_swr_and_a_push_sweeps_it(handheld):
    load = EXAMPLES["fan-dipole"]
    user = handheld(load, "All bands")
    wait_for_band(user, "70cm")
    for name, low_hz, high_hz in bands(2):
        swr, mhz = map(float, row(user, name))
        best = swr_at(load, np.linspace(low_hz, high_hz, 1001)).min()
        for true in (best, swr_at(load, mhz * 1e6)):
            error = (swr - 1) / (swr + 1) - (true - 1) / (true + 1)
            assert abs(error) < (0.008 if high_hz < 200e6 else 0.08), name
    user.turn(2)
    user.push()
    user.wait_for("Best")
    start, stop = span_of(user)
    assert 13.5 < start < 14 and 14.35 < stop < 15
    user.wait_for("Best")
    assert shown_hz(user) == pytest.approx(14.22e6, abs=30e3)
    user.back()
    assert user.title == "All bands"
    user.push()
    assert span_of(user) == (start, stop)
    user.back()
    user.back()
    assert user.title == "Rhotector"


def test_a_narrow_dip_is_found_and_interference_is_not_an_swr(handheld):
    load, board = EXAMPLES["loop-20m"], Simulator("loop-20m")
    board.hardware.faults.interferer = FrequencyModulated(7_153_000, 0.2)
    user = handheld(board, "All bands")
    swr, mhz = map(float, wait_for_band(user, "20m"))
    hz = np.linspace(14e6, 14.35e6, 3501)
    assert swr == pytest.approx(swr_at(load, hz).min(), abs=0.05)
    assert mhz * 1e6 == pytest.approx(hz[swr_at(load, hz).argmin()], abs=1500)
    assert row(user, "40m") == ["interference"]


def test_only_calibrated_bands_of_the_region_get_a_number(handheld):
    board = Simulator("75")
    board.calibrate("7000000 7200000 3")
    board.command("set region 1")
    user = handheld(board, "All bands")
    assert float(wait_for_band(user, "4m")[0]) == pytest.approx(1.5, abs=0.02)
    board.command("cal delete 1")
    user.wait(200)
    assert wait_for_band(user, "4m") == row(user, "80m") == ["uncalibrated"]
    assert float(row(user, "40m")[0]) == pytest.approx(1.5, abs=0.02)
    assert "1.25m" not in user.texts
    user.push()
    assert span_of(user) == (7, 7.2)


def test_the_classic_head_reads_only_the_bands_of_its_filter(handheld):
    board = classic_simulator()
    board.connect("100")
    user = handheld(board, "All bands")
    assert wait_for_band(user, "2m") == ["no drive"] and "70cm" not in user.texts
    assert float(row(user, "40m")[0]) == pytest.approx(2, abs=0.1)
    assert row(user, "160m") == ["wrong filter"]
