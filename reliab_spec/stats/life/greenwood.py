"""The product of survival chances and its bounds, shared by Kaplan-Meier and the life table."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy.special import expit, logit

from reliab_spec.stats.checks import Floats, Integers
from reliab_spec.stats.estimate import Estimate
from reliab_spec.stats.life.fit import normal_score


@dataclass(frozen=True, eq=False)
class Product:
    """Rᵢ = Π(1 − rⱼ/nⱼ), for `failures` r among `at_risk` n at each step."""

    units: int
    at_risk: Integers
    failures: Integers

    @cached_property
    def reliability(self) -> Floats:
        return np.cumprod(1 - self.failures / self.at_risk, dtype=np.float64)

    @cached_property
    def std_error(self) -> Floats:
        """Greenwood's R·√Σ r/(n(n − r)); NaN where R is 0."""
        error = self.reliability * np.sqrt(np.cumsum(self._variances))
        return np.where(self.reliability > 0, error, np.nan)

    @np.errstate(all="ignore")
    def bounds(self, confidence: float = 0.9) -> tuple[Floats, Floats]:
        """Two-sided log-log bounds on each R.

        Greenwood's error is 0 until the first failure, so the lower bound there is that of a
        success run. Where R is 0 the upper bound before it still holds.
        """
        log_reliability = np.log(self.reliability)
        power = np.exp(
            normal_score(confidence) * self.std_error / self.reliability / -log_reliability
        )
        lower, upper = np.exp(log_reliability * power), np.exp(log_reliability / power)
        whole = self.reliability == 1
        lower[whole], upper[whole] = success_run(self.at_risk[whole] * 1.0, confidence), 1
        if len(lower) and self.reliability[-1] == 0:
            lower[-1], upper[-1] = 0, upper[-2] if len(upper) > 1 else 1
        return lower, upper

    def _restricted_mean(self, times: Floats, end: float, confidence: float) -> Estimate:
        """The area under R up to `end`, with each step's fall at its time.

        The bounds are taken on the logit of mean/end, which keeps them between 0 and the end.
        """
        score = normal_score(confidence)
        if not self.failures.any() or not end:
            return Estimate(end, math.nan, math.nan)
        areas = self.reliability * np.diff(times, append=end) / end
        later = np.cumsum(areas[::-1])[::-1]
        share = float(times[0] / end + later[0])
        error = math.sqrt((later * later * self._variances).sum())
        if not error or share >= 1:
            return Estimate(end * share, math.nan, math.nan)
        margin = score * error / (share * (1 - share))
        lower, upper = (end * float(expit(logit(share) + side * margin)) for side in (-1, 1))
        return Estimate(end * share, lower, upper)

    @cached_property
    def _variances(self) -> Floats:
        survivors = (self.at_risk - self.failures).astype(np.float64)
        return self.failures / self.at_risk / np.where(survivors > 0, survivors, np.inf)

    def find_sparse_tail(self) -> int | None:
        """The step from which R falls by 0.1 or more on the few units that censoring has left."""
        before = np.append(1.0, self.reliability)[:-1]
        kept = self.at_risk / (before * self.units)
        thin = (kept < 0.05) | ((kept < 0.5) & (self.at_risk < 10))
        steps = np.flatnonzero(thin & (self.failures > 0))
        return (
            int(steps[0]) if len(steps) and before[steps[0]] - self.reliability[-1] >= 0.1 else None
        )


def success_run(units: Floats, confidence: float) -> Floats:
    """The lower end of a two-sided interval for R, when none of these units has failed."""
    return np.asarray(((1 - confidence) / 2) ** (1 / units))


def count_entering(leaving: Integers) -> Integers:
    """The units that reach each step, from those that leave at each."""
    return np.cumsum(leaving[::-1])[::-1]
