"""The classic head's circuit: a short ngspice case, and the simulator held against ngspice."""

import shutil
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
import skrf

from hardware.__main__ import main
from hardware.tools import classic_bench as bench
from hardware.tools import classic_spice as spice
from hardware.tools.classic_bench import Board, Load
from rhotector_host.sim.classic import ClassicHead
from rhotector_host.sim.faults import Faults
from rhotector_host.sim.filters import FILTERS, filter_for
from rhotector_host.sim.loads import Impedance
from rhotector_host.sim.si5351 import Output

needs_ngspice = pytest.mark.skipif(not shutil.which("ngspice"), reason="needs ngspice")


def simulated_v(hz, load, low_pass, celsius=27):
    head = ClassicHead(Faults(), seed=None)
    head.filter, head.celsius = low_pass, celsius
    ohm = Impedance(
        lambda f: load.ohm + 1j * (load.coil_ohm * f / hz - load.capacitor_ohm * hz / f)
    )
    clocks = (None, None, Output(hz, 2, False, 50.0))
    return [float(head.volts(clocks, ohm, detector, 0, 5000, 2)[1]) for detector in (0, 1)]


@needs_ngspice
def test_ngspice_through_the_firmwares_table():
    # Calibrated on 160 m, which takes ngspice a quarter of the time.
    board = Board(spice.NOMINAL, 1.9e6)
    with ThreadPoolExecutor(1) as pool:
        lines = [
            *spice.readings(pool, board, 7e6, [Load(60), Load(10)]),
            *spice.readings(pool, board, 1.9e6, [spice.NARROW[0], spice.REACTIVE[1]]),
        ]
    assert [passed for passed, _ in lines] == [True] * 6, lines


@needs_ngspice
@pytest.mark.parametrize(
    "load", [Load(60), Load(1e9), Load(30, 0, 40), Load(25, 500, 500)], ids=str
)
def test_the_simulator_agrees_with_ngspice(load):
    zero_v = bench.zero_v(spice.NOMINAL)[0]
    theirs = np.array(bench.settled_v(spice.NOMINAL, 1.9e6, load))
    ours = np.array(simulated_v(1.9e6, load, FILTERS[0]))
    assert ours - zero_v == pytest.approx(theirs - zero_v, rel=0.03, abs=0.001)


@needs_ngspice
@pytest.mark.parametrize("celsius", [7, 47])
def test_the_simulator_drifts_as_ngspice_does(celsius):
    load, build = Load(75), bench.Build("patient", settled_s=600e-6)  # a cold diode is slow
    theirs = [bench.settled_v(build, 1.9e6, load, c) for c in (27, celsius)]
    ours = [simulated_v(1.9e6, load, FILTERS[0], c) for c in (27, celsius)]
    assert np.diff(ours, axis=0) == pytest.approx(np.diff(theirs, axis=0), rel=0.1, abs=0.001)


@needs_ngspice
def test_behind_the_wrong_filter_a_matched_antenna_reads_badly_in_both(monkeypatch):
    antenna, wrong = Load(50, 1000, 1000), filter_for((14_000_000, 14_000_000))
    monkeypatch.setattr(bench, "filter_for", lambda _: wrong)
    monkeypatch.setattr(bench, "_DUTY", 0.5)
    theirs = bench.settled_v(spice.NOMINAL, 1.9e6, antenna)
    assert theirs[0] > theirs[1] / 2
    assert simulated_v(1.9e6, antenna, wrong) == pytest.approx(theirs, rel=0.05)


@pytest.mark.parametrize("low_pass", FILTERS, ids=lambda each: each.name)
def test_each_filter_passes_its_bands_and_stops_their_third_harmonics(low_pass):
    hz = np.append(np.linspace(low_pass.low_hz, low_pass.high_hz, 9), 3 * low_pass.low_hz)
    media = skrf.media.DefinedGammaZ0(skrf.Frequency.from_f(hz, unit="hz"), z0=50)
    outer, middle = (media.shunt_capacitor(f) for f in (low_pass.outer_f, low_pass.middle_f))
    coil = media.inductor(low_pass.coil_h) ** media.resistor(low_pass.coil_ohm)
    s21 = (outer**coil**middle**coil**outer).s[:, 1, 0]
    loss_db = -20 * np.log10(abs(s21))
    assert loss_db[:-1].max() < 1.5 and loss_db[-1] > 33
    volts, ohm = low_pass.seen_through(hz, np.full(len(hz), 50 + 0j))
    assert 100 * volts / (50 + ohm) == pytest.approx(s21, rel=1e-6)


def test_the_check_fails_when_a_reading_is_off(monkeypatch, capsys):
    class Deaf:
        def __init__(self, build, _):
            self.build = build

        def swr(self, *_):
            return 1.0

    monkeypatch.setattr(spice, "Board", Deaf)
    monkeypatch.setattr(bench, "settled_v", lambda *_: (0, 0))
    monkeypatch.setattr(spice, "left_after_wait_lsb", lambda: 0)
    assert main(["spice", "classic"]) == 1
    assert capsys.readouterr().out.endswith("FAILED\n")
