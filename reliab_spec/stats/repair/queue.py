"""Machines that wait for repair crews: the finite-source queue."""

import bisect
import math
from dataclasses import dataclass

import numpy as np

from reliab_spec.stats.checks import check_between, check_count

MOST_MACHINES = 100_000
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Service:
    """The steady state with this many crews."""

    crews: int
    availability: float
    """The mean share of machines that work."""
    mean_wait: float
    """From a failure until a crew starts on it."""
    utilisation: float
    """The share of its time that a crew is busy."""


def repair_queue(mtbf: float, mean_repair_time: float, machines: int, crews: int) -> Service:
    """N machines and c crews, with exponential times and one crew to a repair.

    The chances of n machines being down follow pₙ/pₙ₋₁ = ρ·(N − n + 1)/min(n, c), where ρ is the
    mean repair time over the MTBF.

    >>> round(repair_queue(mtbf=1, mean_repair_time=1, machines=2, crews=1).availability, 6)
    0.4
    """
    check_between("mtbf", mtbf)
    check_between("mean_repair_time", mean_repair_time)
    machines = check_count("machines", machines, 1, MOST_MACHINES)
    crews = check_count("crews", crews, 1, MOST_MACHINES)
    load = mean_repair_time / mtbf
    # ln pₙ is concave, by at least 1/N a step: states further from the mode weigh under e⁻⁵⁰.
    mode = int(max((machines + 1) / (1 + 1 / load), machines + 1 - crews / load))
    reach = int(10 * math.sqrt(machines)) + 10
    down = np.arange(max(mode - reach, 0), min(mode + reach, machines) + 1)
    busy = np.minimum(down, crews)
    rises = np.log((machines + 1 - down[1:]) / busy[1:]) + math.log(load)
    logs = np.concatenate(([0], np.cumsum(rises)))
    chances = np.exp(logs - logs.max())
    chances /= chances.sum()
    working = float(chances @ (machines - down))
    return Service(
        crews=crews,
        availability=working / machines,
        mean_wait=float(chances @ (down - busy)) / working * mtbf,
        utilisation=min(float(chances @ busy) / crews, 1.0),
    )


def crews_needed(
    mtbf: float, mean_repair_time: float, machines: int, target_availability: float
) -> int | None:
    """The fewest crews that reach the target, or None if it is above the inherent availability.

    >>> crews_needed(mtbf=1, mean_repair_time=1, machines=2, target_availability=0.45)
    2
    """
    check_between("target_availability", target_availability, 0, 1)

    def suffice(crews: int) -> bool:
        service = repair_queue(mtbf, mean_repair_time, machines, crews)
        return service.availability >= target_availability * (1 - _ROUNDING)

    if not suffice(machines):
        return None
    return 1 + bisect.bisect_left(range(1, int(machines)), True, key=suffice)
