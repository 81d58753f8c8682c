import os
import shutil
import subprocess
import sys

import pytest

from reliab_spec.core.resources import EXAMPLES

# Four lives that sum to 1000. The lower 90% bound on the mean is 2000/χ²(0.9; 8 or 10), 125 to 150.
_LIVES = "data: {values: [100, 200, 300, 400]}\nmethods: [exponential]\n"
_REQUIRED = "requirements: [{method: exponential, quantity: mean, at_least: %d}]\n"
_SPECS = {
    "accept": _LIVES + _REQUIRED % 50,
    "reject": _LIVES + _REQUIRED % 500,
    "undecided": "data: {values: [5*, 6*]}\nmethods: [weibull]\n"
    "requirements: [{method: weibull, quantity: mean, at_least: 1}]\n",
    "none": _LIVES,
    "invalid": _LIVES + "confidnce: 0.9\n",
}


@pytest.fixture
def spec_that(write_spec, folder):
    """spec_that("reject") saves reject.yaml, a spec with that verdict, and returns its name."""

    def write(verdict, name=None, more=""):
        path = write_spec(_SPECS[verdict] + more, name=name or f"{verdict}.yaml")
        return path.relative_to(folder).as_posix()

    return write


@pytest.fixture
def forest(folder):
    for path in EXAMPLES.glob("forest-machine.*"):
        shutil.copy(path, folder)
    return "forest-machine.yaml"


@pytest.fixture
def start(folder):
    """start("check", path, before=code) starts the command in a process of its own."""
    started = []

    def begin(*words, before="", **options):
        program = f"import sys\n{before}\nfrom reliab_spec.cli import main\nmain()"
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, **options}
        command = [sys.executable, "-c", program, *words]
        started.append(subprocess.Popen(command, encoding="utf-8", env=os.environ, **pipes))
        return started[-1]

    yield begin
    for process in started:
        with process:
            process.kill()
