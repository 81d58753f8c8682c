"""Nelson's mean cumulative function: the failures per machine by each time."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtri

from reliab_spec.stats.checks import Floats, Integers, check_between
from reliab_spec.stats.repair.history import History

ErrorKind = Literal["lawless_nadeau", "poisson"]


@dataclass(frozen=True, eq=False)
class MeanCumulative:
    """One entry for each distinct failure time."""

    times: Floats
    at_risk: Integers
    estimate: Floats
    std_error: Floats
    lower: Floats
    upper: Floats
    errors: ErrorKind


def mean_cumulative_function(
    failure_times: ArrayLike, machines: ArrayLike, ends: ArrayLike, confidence: float = 0.9
) -> MeanCumulative:
    """M(t) = Σ d/Y over the failure times up to t, with d failures among Y machines observed.

    The variance is Lawless and Nadeau's, Σᵢ(Σ (dᵢ − d/Y)/Y)² over the machines, which assumes
    no Poisson process. A lone machine shows no spread between machines, so it gets the Poisson
    variance Σd. The two-sided bounds are normal on the log scale.

    >>> found = mean_cumulative_function([10, 20, 40], [0, 0, 1], [30, 50])
    >>> found.estimate.tolist(), found.std_error.round(4).tolist()
    ([0.5, 1.0, 2.0], [0.3536, 0.7071, 0.7071])
    """
    check_between("confidence", confidence, 0, 1)
    history = History.checked(failure_times, machines, ends)
    times, steps, failures = np.unique(history.times, return_inverse=True, return_counts=True)
    at_risk = len(history.ends) - np.searchsorted(np.sort(history.ends), times)
    estimate = np.cumsum(failures / at_risk)
    errors: ErrorKind = "lawless_nadeau" if np.count_nonzero(history.ends) > 1 else "poisson"
    if errors == "lawless_nadeau" and len(times):
        variance = _lawless_nadeau(history, times, steps, failures, at_risk.astype(np.float64))
    else:
        variance = np.cumsum(failures / at_risk**2)
    std_error = np.sqrt(variance)
    factor = np.exp(ndtri((1 + confidence) / 2) * std_error / estimate)
    return MeanCumulative(
        times, at_risk, estimate, std_error, estimate / factor, estimate * factor, errors
    )


def _lawless_nadeau(
    history: History, times: Floats, steps: Integers, failures: Integers, at_risk: Floats
) -> Floats:
    """ΣSᵢ² by its increments, with no table of machines against times.

    At each step a machine under observation moves by dᵢ/Y − d/Y², so Sᵢ is its own part less a
    common one. The Sᵢ sum to zero: those still observed balance those that have ended.
    """
    size = len(times)
    pairs, own = np.unique(history.machines * size + steps, return_counts=True)
    machine, step = np.divmod(pairs, size)
    jumps = own / at_risk[step]
    earlier = np.cumsum(jumps) - jumps
    own_before = earlier - earlier[np.searchsorted(machine, machine)]
    common = np.concatenate(([0], np.cumsum(failures / at_risk**2)))

    first_missed = np.searchsorted(times, history.ends, side="right")
    final = np.bincount(machine, jumps, len(history.ends)) - common[first_missed]
    ended = np.cumsum(np.bincount(first_missed, final, size + 1))[:size]

    cross = np.bincount(step, jumps * (own_before - common[step]), size) + ended * np.diff(common)
    squares = np.bincount(step, jumps**2, size) - failures**2 / at_risk**3
    return np.asarray(np.maximum(np.cumsum(2 * cross + squares), 0))
