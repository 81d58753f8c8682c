"""The statistics, on plain arrays, with numpy and scipy alone.

The public names are those in each subpackage's `__all__`. All can be imported from here.
"""

import pkgutil
from importlib import import_module
from types import ModuleType
from typing import Any

from reliab_spec.stats.estimate import Estimate, NotEstimableError

__all__ = ["Estimate", "NotEstimableError"]


def _subpackages() -> list[ModuleType]:
    found = pkgutil.iter_modules(__path__, f"{__name__}.")
    return [import_module(each.name) for each in found if each.ispkg]


def __getattr__(name: str) -> Any:
    submodules = {each.name for each in pkgutil.iter_modules(__path__)}
    if name in submodules:
        return import_module(f"{__name__}.{name}")
    if not name.startswith("_"):
        for package in _subpackages():
            if name in package.__all__:
                return getattr(package, name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted([*__all__, *(name for package in _subpackages() for name in package.__all__)])
