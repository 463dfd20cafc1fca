"""The simulated figures of docs/accuracy.md. The tests hold their budgets, on fewer trials.

python -m benchmarks.accuracy [errors] [carriers]
"""

import sys

from rhotector_host.sim import Simulator
from tests.firmware import test_accuracy as accuracy
from tests.firmware import test_interference as interference

SEEDS = (0, 1, 2)
TRIALS = 12


def errors() -> None:
    print(f"Error in gamma: the worst of {len(SEEDS)} boards, then the budget")
    for name, (budget, *spans) in accuracy.BUDGETS.items():
        worst = max(accuracy.worst_error(Simulator(seed=seed), spans) for seed in SEEDS)
        print(f"  {name:28}{worst:8.4f}{budget:8}", flush=True)
    budget, *spans = accuracy.OVERCLOCKED_BUDGET
    worst = max(accuracy.worst_error(accuracy.overclocked(seed), spans) for seed in SEEDS)
    print(f"  {'600 to 900 MHz, slow':28}{worst:8.4f}{budget:8}")
    for ohm, budget in accuracy.KILOHM_BUDGETS.items():
        worst = max(accuracy.kilohms_error(Simulator(seed=seed), ohm) for seed in SEEDS)
        print(f"  {f'{ohm} ohms, rms, slow':28}{worst:8.1%}{budget:8.0%}")


def carriers() -> None:
    print(f"{TRIALS} carriers in each band: the most points lost of 71, then the worst error")
    for band, load in (interference.LOADS | interference.HARMONIC_LOADS).items():
        _, lost, worst = zip(*interference.trials(band, TRIALS), strict=True)
        print(f"  {band:6}{load:22}{max(map(len, lost)):8}{max(worst):8.4f}", flush=True)


if __name__ == "__main__":
    print("SIMULATED boards")
    for part in (errors, carriers):
        if part.__name__ in (sys.argv[1:] or [part.__name__]):
            part()
