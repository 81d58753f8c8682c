"""Seeded, simulated inputs."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray


def draw_lives(size: int) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """Weibull lives of shape 1.7, half of them censored at random."""
    lives, limits = 1000 * np.random.default_rng(1).weibull(1.7, (2, size)) + 0.001
    return np.minimum(lives, limits), lives <= limits


def write_lives(folder: Path, size: int, methods: str = "[weibull]") -> Path:
    """A CSV of lives, and a spec for it."""
    times, failed = draw_lives(size)
    words = ("censored", "failed")
    with (folder / f"lives-{size}.csv").open("w") as file:
        file.write("time,status\n")
        rows = zip(times.tolist(), failed.tolist(), strict=True)
        file.writelines(f"{time:.3f},{words[flag]}\n" for time, flag in rows)
    spec = folder / f"lives-{size}.yaml"
    spec.write_text(f"data: {{file: lives-{size}.csv, simulated: true}}\nmethods: {methods}\n")
    return spec


def write_log(folder: Path, name: str, machines: int, failures: int, methods: str) -> Path:
    """A log with an MTBF of 90 h, and a spec for it. The name seeds the failures."""
    random = np.random.default_rng(list(name.encode()))
    end = 90 * failures / machines
    owners, times = random.integers(machines, size=failures), random.uniform(0.1, end, failures)
    rows = [f"M{owner},{time:.1f},failure" for owner, time in zip(owners, times, strict=True)]
    rows += [f"M{owner},{end:.1f},end" for owner in range(machines)]
    (folder / f"{name}.csv").write_text("\n".join(["machine,time,event", *rows, ""]))
    spec = folder / f"{name}.yaml"
    spec.write_text(
        f"title: Batch {name}\n"
        f"trial:\n  plan: NM[rTz]\n  units: {machines}\n  t_norm: 70\n"
        f"data: {{file: {name}.csv, simulated: true}}\nmethods: {methods}\n"
    )
    return spec
