"""The unmodified firmware on real MicroPython: the unix port, and a stock UF2 on an RP2040."""

import json

import numpy as np
import pytest

from rhotector_host.link import POLL_S, Link
from rhotector_host.sim.hardware import Hardware
from rhotector_host.sim.loads import Impedance
from rhotector_host.sim.simulator import Simulator
from tests.rigs.board import EmulatedBoard, stock_uf2
from tests.rigs.console import ShellError
from tests.rigs.unix import UnixBoard

SEED = 3
SPAN = (7_000_000, 7_300_000)
BUDGET = 0.005  # in Γ, up to 200 MHz at normal speed


def gamma_of(ohms):
    return (ohms - 50) / (ohms + 50)


def antenna_ohm(hz):
    """A series circuit, resonant at 7.15 MHz with a Q of 20."""
    return 36 + 720j * (hz / 7.15e6 - 7.15e6 / hz)


def through_line(ohms, hz, z0_ohm, vf, length_m):
    tangent = np.tan(2 * np.pi * hz * length_m / (vf * 299_792_458))
    return z0_ohm * (ohms + 1j * z0_ohm * tangent) / (z0_ohm + 1j * ohms * tangent)


def power_on(runtime, files=None):
    if runtime == "unix":
        return UnixBoard(Hardware(SEED), files, heapsize="400K")
    return EmulatedBoard(stock_uf2(), Hardware(SEED), files, cpu_margin=1.25)


@pytest.fixture(scope="module", params=["unix", "rp2040"])
def board(request):
    with power_on(request.param) as board:
        board.calibrate(*SPAN, 7)
        yield board


def test_a_known_antenna_is_recovered_through_a_line(board):
    board.connect(Impedance(lambda hz: through_line(antenna_ohm(hz), hz, 75, 0.66, 12.5)))
    hz, gamma = board.measure(*SPAN, 31, "z0_ohm=75 vf=0.66 length_m=12.5")
    assert hz == list(range(7_000_000, 7_300_001, 10_000))
    assert np.abs(gamma - gamma_of(antenna_ohm(np.array(hz)))).max() < BUDGET


def test_the_boards_own_arithmetic_reads_a_capacitive_load(board):
    board.connect("25-50j")
    reading = json.loads(board.command("read 7100000 speed=slow")[0])
    size = abs(gamma_of(25 - 50j))
    assert abs(gamma_of(complex(reading["r_ohm"], reading["x_ohm"])) - gamma_of(25 - 50j)) < BUDGET
    assert reading["swr"] == pytest.approx((1 + size) / (1 - size), rel=0.01)
    assert reading["return_loss_db"] == pytest.approx(-20 * np.log10(size), abs=0.05)


def test_the_calibration_and_settings_survive_a_power_cycle(board):
    board.command("set region 1")
    board.power_cycle()
    board.connect("100")
    assert np.abs(np.array(board.measure(*SPAN, 401)[1]) - 1 / 3).max() < BUDGET
    assert json.loads(board.command("set")[0])["region"] == 1


def test_faults_are_named_and_the_firmware_carries_on(board):
    board.connect("50")
    with pytest.raises(ShellError, match="outside-calibration"):
        board.measure(14_000_000, 14_350_000, 5)
    board.hardware.faults.no_synth = True
    try:
        with pytest.raises(ShellError, match="no-synth"):
            board.measure(*SPAN, 5)
    finally:
        board.hardware.faults.no_synth = False
    assert np.abs(board.measure(*SPAN, 5)[1]).max() < BUDGET


def test_escape_interrupts_a_sweep(board):
    board.write(b"measure 7000000 7300000 401 speed=slow\r")
    board.read_until(b"\r\n7000000 ")
    board.write(b"\x1b")
    assert b"error: interrupted" in board.read_until(b"ch> ")


@pytest.mark.parametrize("runtime", ["unix", "rp2040"])
def test_a_calibration_made_under_cpython_holds_over_the_whole_range(runtime):
    with power_on(runtime, Simulator(seed=SEED).flash.files) as board:
        board.connect("25+50j")
        for span, options, budget in (
            ((1_800_000, 200_000_000, 41), "", BUDGET),
            ((420_000_000, 450_000_000, 4), "speed=slow", 0.05),
        ):
            gamma = np.array(board.measure(*span, options)[1])
            assert np.abs(gamma - gamma_of(25 + 50j)).max() < budget


def test_a_sweep_runs_through_the_wrap_of_the_tick_counters():
    files = Simulator(seed=SEED).flash.files
    with EmulatedBoard(stock_uf2(), Hardware(SEED), files, wrap_in_ms=2500) as board:
        board.connect("100")
        board.run(2200)
        gamma = np.array(board.measure(*SPAN, 401)[1])
        assert board.now_us > 2_500_000
        assert np.abs(gamma - 1 / 3).max() < BUDGET


def test_ctrl_c_in_a_sweep_reaches_the_repl_with_the_rf_off():
    with power_on("rp2040", Simulator(seed=SEED).flash.files) as board:
        board.write(b"measure 7000000 7300000 401\r")
        board.read_until(b"\r\n7000000 ")
        assert any(board.hardware.synth.outputs())
        assert board.exec("import sys; print(sys.platform, sys.maxsize)") == f"rp2 {2**31 - 1}\n"
        assert not any(board.hardware.synth.outputs())


def test_too_small_a_heap_is_a_memory_error():
    with (
        UnixBoard(Hardware(SEED), heapsize="40K") as board,
        pytest.raises(RuntimeError, match="MemoryError"),
    ):
        board.command("info")


def test_sweeps_leave_nothing_behind_on_the_heap():
    with power_on("unix", Simulator(seed=SEED).flash.files) as board:
        used = []
        for _ in range(2):
            for _ in range(40):
                board.measure(*SPAN, 3, "line=RG-213 length_m=20")
            used.append(board.heap_used())
    # The smallest leak is one 32-byte block a sweep.
    assert used[0] > 50_000 and used[1] - used[0] < 40 * 32


_ALLOCATED = """
import gc
from rhotector.rf.lines import find_line
from rhotector.rf.trace import Trace
trace, line = Trace(), find_line("RG-213", 2)
def allocated(points):
    trace.set_span(%d, %d, points)
    gc.collect()
    before = gc.mem_alloc()
    for _ in app.analyzer.sweep(trace, "%s", line):
        pass
    return gc.mem_alloc() - before
print(*[allocated(points) for points in (3, 11, 41)])
"""


@pytest.mark.parametrize(
    ("start_hz", "stop_hz", "speed"),
    [
        (14_000_000, 14_350_000, "fast"),
        (14_000_000, 14_350_000, "slow"),  # where every point is confirmed by listening
        (144_000_000, 146_000_000, "normal"),  # on a moving PLL
        (199_992_000, 200_000_000, "normal"),  # with the LO below
        (430_000_000, 440_000_000, "normal"),  # on harmonics
    ],
)
def test_more_points_allocate_not_one_byte_more(start_hz, stop_hz, speed):
    with power_on("rp2040", Simulator(seed=SEED).flash.files) as board:
        board.connect("100")
        board.run(2000)
        _, few, many = board.exec(_ALLOCATED % (start_hz, stop_hz, speed)).split()
    assert int(many) == int(few) > 0


def test_the_profile_accounts_for_a_sweep():
    with power_on("rp2040", Simulator(seed=SEED).flash.files) as board:
        board.measure(*SPAN, 1)
        began_us, board.trace = board.now_us, []
        with board.profile() as spent_us:
            board.measure(*SPAN, 21)
    assert spent_us.total() == pytest.approx(board.now_us - began_us, rel=0.01)
    assert spent_us["(other)"] < 0.05 * spent_us.total()
    # The driver blocks while the bus is busy.
    bus_us = sum(end - start for kind, start, end in board.trace if kind != "adc")
    assert sum(us for name, us in spent_us.items() if name.startswith("si5351.")) > bus_us > 0


def test_the_hosts_link_talks_to_the_emulated_board():
    with power_on("rp2040") as board:
        board.port.timeout = POLL_S
        board.run(1000)
        assert "Board: Rhotector" in Link(board.port, "emulated").command("info")
