"""A method's data as censored lives."""

import math
from typing import Any, Literal

import numpy as np

from reliab_spec.data import FailureLog, Layout, Lives
from reliab_spec.methods.support.contract import Job
from reliab_spec.methods.support.trial import Trial
from reliab_spec.stats.checks import Floats
from reliab_spec.stats.life import CensoredSample

FailureTime = Literal["interval", "end", "midpoint"]

LIFE_LAYOUTS: tuple[Layout, ...] = ("lives", "intervals", "grouped")
LIFE_AND_LOG_LAYOUTS: tuple[Layout, ...] = (*LIFE_LAYOUTS, "log", "readings")


def find_log(job: Job[Any]) -> FailureLog | None:
    sample = job.dataset.sample if job.dataset else None
    return sample if isinstance(sample, FailureLog) else None


def read_lives(job: Job[Any]) -> CensoredSample:
    """The lives, or a log's gaps between failures, with each machine's last one censored."""
    log = find_log(job)
    if log is None:
        return job.sample(Lives).sample
    machines = np.append(log.failure_machines, np.arange(log.units))
    times = np.append(log.failure_times, log.ends)
    order = np.lexsort((times, machines))  # stable, so a machine's end follows its failures
    failed = order < log.failures
    gaps = restore_ties(times[order] - np.append(0, (times[order] * failed)[:-1]), log)
    return CensoredSample.from_lives(gaps, failed).select(failed | (gaps > 0))


def restore_ties(differences: Floats, log: FailureLog) -> Floats:
    """Differences of the log's meter readings, without the last digits, in which subtraction
    splits a tie or turns 0 into 1e-16."""
    meter = float((log.starts + log.ends).max())
    return differences.round(min(14 - math.ceil(math.log10(meter)), 300)) if meter else differences


def place_failures(sample: CensoredSample, failure_time: FailureTime) -> CensoredSample:
    """The sample with each failure at its interval's end or midpoint, if that is asked for."""
    if failure_time == "interval":
        return sample
    failed = np.isfinite(sample.ends)
    times = sample.ends if failure_time == "end" else (sample.starts + sample.ends) / 2
    return CensoredSample.from_lives(np.where(failed, times, sample.starts), failed, sample.counts)


def ended_by_failure(data: FailureLog | CensoredSample, trial: Trial | None) -> bool:
    """Whether the last failure ended the test. In doubt it did not, which widens the bounds."""
    if not data.failures:
        return False
    if isinstance(data, CensoredSample) and not (trial and trial.restores_units):
        if not data.censored:
            return True
        failed = np.isfinite(data.ends)
        last_failure, exits = data.ends[failed].max(), data.starts[~failed]
        if trial is None:
            return bool((exits == last_failure).all())
        return "r" in trial.scheme and bool(exits.max() <= last_failure)
    if trial and "r" not in trial.scheme:
        return False
    if isinstance(data, FailureLog):
        return math.isclose(data.total_times[-1], data.total_time, rel_tol=1e-12)
    # The ages of replaced or repaired units do not show what happened last.
    return trial is not None and ("T" not in trial.scheme or trial.max_failures == data.failures)
