"""Timing, shared by every benchmark."""

import os
import subprocess
import sys
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

RELIAB = (sys.executable, "-m", "reliab_spec")


@dataclass(frozen=True)
class Row:
    """One measurement beside its peer's. `most` is the highest ratio that meets the target."""

    work: str
    ours: float
    peer_name: str
    peer: float
    most: float
    unit: str = "s"

    @property
    def met(self) -> bool:
        return self.ours <= self.most * self.peer

    def __str__(self) -> str:
        def ratio(value: float) -> str:
            return f"1/{1 / value:.3g}" if value <= 1 / 8 else f"{value:.3g}"

        def amount(value: float) -> str:
            if self.unit == "s" and value < 1:
                return f"{1000 * value:.3g} ms"
            return f"{value:.3g} s" if self.unit == "s" else f"{value:.0f} {self.unit}"

        cells = (
            self.work,
            amount(self.ours),
            f"{self.peer_name}, {amount(self.peer)}",
            ratio(self.ours / self.peer),
            f"≤ {ratio(self.most)}" + ("" if self.met else " **missed**"),
        )
        return f"| {' | '.join(cells)} |"


@dataclass(frozen=True)
class Cost:
    seconds: float
    megabytes: float


def time_call(work: Callable[[], object], budget: float = 2.0, least: int = 3) -> float:
    """The best of as many calls as fit in `budget` seconds, and of at least `least`."""
    times: list[float] = []
    while len(times) < least or sum(times) < budget:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


# A child's peak memory starts at its parent's, so a small process in between does the measuring.
_STOPWATCH = """
import resource, subprocess, sys, time
start = time.perf_counter()
status = subprocess.call(sys.argv[1:], stdout=subprocess.DEVNULL)
print(status, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def time_process(*command: str | Path, runs: int = 5, status: int = 0) -> Cost:
    """The best wall time and peak memory of a whole process, which must exit with `status`."""
    environment = os.environ | {"MPLBACKEND": "Agg"}
    costs = []
    for _ in range(runs):
        words = [sys.executable, "-c", _STOPWATCH, *map(str, command)]
        done = subprocess.run(words, capture_output=True, text=True, env=environment, check=True)
        code, seconds, peak = done.stdout.split()
        if int(code) != status:
            raise RuntimeError(f"{command} exited {code}: {done.stderr}")
        costs.append(
            Cost(float(seconds), int(peak) / 2 ** (20 if sys.platform == "darwin" else 10))
        )
    return Cost(min(cost.seconds for cost in costs), min(cost.megabytes for cost in costs))
