"""The methods. A module in this folder is the method of that name, and defines `METHOD`.

Nothing lists them, and each is imported only when a spec names it. Code that several share is
in the subpackages.
"""

import pkgutil
from functools import cache
from importlib import import_module

from reliab_spec.methods.support.contract import AnyMethod


@cache
def method_names() -> tuple[str, ...]:
    return tuple(each.name for each in pkgutil.iter_modules(__path__) if not each.ispkg)


def find_method(name: str) -> AnyMethod:
    """The method with one of the names in `method_names()`."""
    method: AnyMethod = import_module(f"{__name__}.{name}").METHOD
    return method
