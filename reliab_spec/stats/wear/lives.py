"""What is kept of a simulation, and what can be read from it with its sampling error."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.special import betaincinv, ndtri

from reliab_spec.stats.checks import Floats, Integers, check_between
from reliab_spec.stats.estimate import Estimate
from reliab_spec.stats.wear.lognormal import LognormalLife

_TAIL = 0.0005  # of the lives at each end, which would stretch a histogram for nothing


@dataclass(frozen=True, eq=False)
class SimulatedLives:
    """Moments, the fitted lognormal, and a fine histogram: `below[i]` lives are under `edges[i]`.

    Bounds are two-sided, and cover the simulation's sampling error alone.
    """

    samples: int
    mean: float
    sd: float
    kurtosis: float
    lognormal: LognormalLife
    edges: Floats
    below: Integers

    @property
    def mean_error(self) -> float:
        return self.sd / math.sqrt(self.samples)

    @property
    def sd_error(self) -> float:
        return self.mean_error * math.sqrt(self.kurtosis - 1) / 2

    @property
    def lognormal_gap(self) -> float:
        """The largest difference between the simulated F and the fitted one."""
        fitted = self.lognormal.failure_probability(self.edges)
        return float(np.abs(self.below / self.samples - fitted).max())

    def mean_life(self, confidence: float = 0.9) -> Estimate:
        check_between("confidence", confidence, 0, 1)
        margin = float(ndtri((1 + confidence) / 2)) * self.mean_error
        return Estimate(self.mean, max(self.mean - margin, 0), self.mean + margin)

    def reliability(self, time: float, confidence: float = 0.9) -> Estimate:
        """The share of lives beyond a time, with Clopper and Pearson's bounds."""
        check_between("time", time)
        failed = float(np.interp(time, self.edges, self.below))
        beyond = int(np.searchsorted(self.edges, time))
        fewest, most = self.below[np.clip([beyond - 1, beyond], 0, len(self.below) - 1)]
        lower = self._least_share(self.samples - most, confidence)
        upper = 1 - self._least_share(fewest, confidence)
        return Estimate(1 - failed / self.samples, float(lower), float(upper))

    def life(self, gamma: float, confidence: float = 0.9) -> Estimate:
        """The time that γ% outlast. A value that lies beyond all the samples is NaN."""
        check_between("gamma", gamma, 0, 100)
        share = gamma / 100
        estimate = float(np.interp((1 - share) * self.samples, self.below, self.edges))
        early = self.edges[self._least_share(self.samples - self.below, confidence) >= share]
        late = self.edges[self._least_share(self.below, confidence) >= 1 - share]
        return Estimate(
            estimate if min(share, 1 - share) * self.samples > 0.999 else math.nan,
            float(early[-1]) if len(early) else math.nan,
            float(late[0]) if len(late) else math.nan,
        )

    def series(self) -> tuple[Floats, Integers]:
        """Edges and counts of 1 + 3.3·log₁₀n nearly equal intervals. The rare lives outside them
        are counted in the outer two."""
        first, last = np.interp(
            [_TAIL * self.samples, (1 - _TAIL) * self.samples], self.below, self.edges
        )
        wanted = np.linspace(first, last, round(2 + 3.3 * math.log10(self.samples)))
        places = np.unique(np.minimum(np.searchsorted(self.edges, wanted), len(self.edges) - 1))
        return self.edges[places], np.diff(self.below[places[1:-1]], prepend=0, append=self.samples)

    def _least_share(self, counts: Integers, confidence: float) -> Floats:
        check_between("confidence", confidence, 0, 1)
        least = betaincinv(np.maximum(counts, 1), self.samples - counts + 1, (1 - confidence) / 2)
        return np.where(counts > 0, least, 0.0)
