"""The log-likelihood of a location-scale law on censored data.

Times become x, centred on the failures and of about unit spread, so no time unit survives. The
parameters are those of the line z = slope·x − shift, in which the log-likelihood is concave.
"""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from reliab_spec.stats.checks import Floats
from reliab_spec.stats.life.laws import StandardLaw, Terms
from reliab_spec.stats.life.sample import CensoredSample

# Few enough rows to stay in the cache, and for BLAS to sum them on one thread, in one order.
_CHUNK = 8192
# In a narrower interval F(end) − F(start) is mostly rounding, and density × width is exact.
_NARROW = 1e-6
_BIN = 0.004  # of z


@dataclass(frozen=True)
class Axis:
    """x = (y − centre)/spread, where y is t/unit or its logarithm."""

    logarithmic: bool
    unit: float
    centre: float
    spread: float

    def place(self, times: Floats) -> Floats:
        scaled = np.log(times / self.unit) if self.logarithmic else times / self.unit
        return (scaled - self.centre) / self.spread

    def time(self, x: Floats) -> Floats:
        scaled = self.centre + self.spread * x
        return self.unit * (np.exp(scaled) if self.logarithmic else scaled)

    def unscaled(self, x: Floats) -> Floats:
        """t or ln t: the scale on which the law has its μ."""
        if self.logarithmic:
            return math.log(self.unit) + self.centre + self.spread * x
        return self.time(x)

    @property
    def unscaled_spread(self) -> float:
        return self.spread if self.logarithmic else self.spread * self.unit

    def log_stretch(self, x: Floats) -> Floats:
        """ln(dt/dx)."""
        constant = math.log(self.spread) + math.log(self.unit)
        return constant + self.logarithmic * (self.centre + self.spread * x)


class Surface(NamedTuple):
    """The log-likelihood at a point, its gradient, and its curvature (minus the Hessian)."""

    value: float
    by_shift: float
    by_slope: float
    shift_shift: float
    shift_slope: float
    slope_slope: float


class Block(NamedTuple):
    """Rows of one kind. `x` has a column for each, and two lines if they are intervals."""

    x: Floats
    weights: Floats

    def chunks(self) -> Iterator[tuple[Floats, Floats]]:
        for first in range(0, len(self.weights), _CHUNK):
            yield self.x[..., first : first + _CHUNK], self.weights[first : first + _CHUNK]

    def total(self, values: Floats) -> float:
        """The weighted sum of values shaped as `x`, with no large temporary array."""
        return float(np.einsum("...i,i", values, self.weights).sum())

    def thinned(self) -> "Block":
        step = 1 + len(self.weights) // _CHUNK
        if step == 1:
            return self
        kept = self.weights[::step]
        return Block(self.x[..., ::step].copy(), kept * (self.weights.sum() / kept.sum()))

    def condensed(self, width: float) -> "Block":
        """Each bin of this width as two points with the bin's weight, mean and variance."""
        if len(self.weights) <= _CHUNK:
            return self
        bins, index = np.unique(np.floor(self.x / width), return_inverse=True)
        offsets = self.x - width * bins[index]
        total, first, second = (np.bincount(index, self.weights * offsets**k) for k in range(3))
        means = first / total
        deviations = np.sqrt(np.maximum(second / total - means**2, 0))
        points = width * bins + means + np.array([[-1], [1]]) * deviations
        return Block(points.ravel(), np.tile(total / 2, 2))


@dataclass(frozen=True, eq=False)
class Likelihood:
    """Call its methods with floating-point warnings off: a far point gives inf or NaN."""

    law: StandardLaw
    axis: Axis
    exact: Block
    running: Block
    early: Block
    """Failed at some time before x."""
    between: Block
    exact_weight: float
    constant: float
    """What makes `Surface.value` the log-likelihood of the times themselves."""

    @classmethod
    def of(cls, sample: CensoredSample, law: StandardLaw, logarithmic: bool) -> Self:
        """For a sample with no empty row, whose likelihood has a maximum."""
        axis, (exact, running, early, between) = _rescale(sample, logarithmic)
        count = float(exact.weights.sum())
        mean = np.array(exact.total(exact.x) / count if count else 0)
        constant = -count * float(axis.log_stretch(mean))  # it is linear in x
        widths = between.x[1] - between.x[0]
        if (narrow := widths < _NARROW).any():
            weights = between.weights[narrow]
            constant += float((weights * np.log(np.maximum(widths[narrow], 1e-17))).sum())
            middles = between.x[:, narrow].mean(axis=0)
            exact = Block(np.append(exact.x, middles), np.append(exact.weights, weights))
            between = Block(between.x[:, ~narrow], between.weights[~narrow])
        return cls(law, axis, exact, running, early, between, float(exact.weights.sum()), constant)

    @property
    def rows(self) -> int:
        return sum(
            len(each.weights) for each in (self.exact, self.running, self.early, self.between)
        )

    def at(self, shift: float, slope: float) -> Surface:
        count = self.exact_weight
        total = np.array([count * math.log(slope), 0, count / slope, 0, 0, count / slope / slope])
        for block, terms in (
            (self.exact, self.law.log_density),
            (self.running, self.law.log_survival),
            (self.early, self.law.log_cdf),
        ):
            for x, weights in block.chunks():
                total += _sum_points(terms(slope * x - shift), x, weights)
        for x, weights in self.between.chunks():
            total += _sum_intervals(self.law, slope * x - shift, x, weights)
        return Surface(*total.tolist())

    def thinned(self) -> Self:
        """A few thousand of the rows, whose maximum is a good place to start from."""
        return replace(self._with_points(Block.thinned), between=self.between.thinned())

    def condensed(self, slope: float) -> Self:
        """The same function to about nine digits, on a few thousand points."""
        return self._with_points(lambda block: block.condensed(_BIN / slope))

    def _with_points(self, change: Callable[[Block], Block]) -> Self:
        exact, running, early = map(change, (self.exact, self.running, self.early))
        return replace(self, exact=exact, running=running, early=early)


def _rescale(sample: CensoredSample, logarithmic: bool) -> tuple[Axis, list[Block]]:
    starts, ends, counts = sample.starts, sample.ends, sample.counts
    exact, running = starts == ends, ends == np.inf
    vague = np.flatnonzero(~(exact | running))
    early, between = vague[starts[vague] == 0], vague[starts[vague] > 0]
    if logarithmic:
        running &= starts > 0  # every unit outlives 0
    failed, alive = np.flatnonzero(exact), np.flatnonzero(running)
    times = (starts[failed], starts[alive], ends[early], np.array((starts[between], ends[between])))
    unit, blocks = float(starts.max()), []
    for values, rows in zip(times, (failed, alive, early, between), strict=True):
        # Axis.place, but in place: fresh memory costs as much as the arithmetic.
        values /= unit
        if logarithmic:
            np.log(values, out=values)
        blocks.append(Block(values, counts[rows].astype(np.float64)))
    failures = [block for block in (blocks[0], blocks[2], blocks[3]) if block.weights.size]
    weight = float(sum(block.weights.sum() * block.x.ndim for block in failures))
    centre = sum(block.total(block.x) for block in failures) / weight
    for block in blocks:
        block.x[...] -= centre
    scatter = sum(block.total(np.abs(block.x)) for block in failures) / weight
    # No unit may start far up the right tail, where Newton's method crawls down exp(z).
    latest = (0 if logarithmic else 1) - centre
    spread = max(scatter, abs(latest) / 3)
    for block in blocks:
        block.x[...] /= spread
    return Axis(logarithmic, unit, centre, spread), blocks


def _sum_points(terms: Terms, x: Floats, weights: Floats) -> tuple[float, ...]:
    value, first, second = terms
    moments = weights * x
    return (
        weights.dot(value),
        -weights.dot(first),
        moments.dot(first),
        -weights.dot(second),
        moments.dot(second),
        -(moments * x).dot(second),
    )


def _sum_intervals(law: StandardLaw, z: Floats, x: Floats, weights: Floats) -> tuple[float, ...]:
    # The difference is taken in the nearer tail, where it keeps its digits.
    larger, smaller = np.where(z[0] + z[1] > 0, law.log_survival(z)[0], law.log_cdf(z)[0][::-1])
    value = larger + np.log(-np.expm1(smaller - larger))
    log_density, rise, _ = law.log_density(z)
    pulls = np.exp(log_density - value) * np.array([[-1], [1]])
    bends = pulls * rise
    along, across = pulls.sum(axis=0), (pulls * x).sum(axis=0)
    return (
        weights.dot(value),
        -weights.dot(along),
        weights.dot(across),
        weights.dot(along * along - bends.sum(axis=0)),
        -weights.dot(along * across - (bends * x).sum(axis=0)),
        weights.dot(across * across - (bends * x * x).sum(axis=0)),
    )
