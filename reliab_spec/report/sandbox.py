"""What a template may touch.

Jinja's own sandbox hides private attributes, but would let a template call `write_text` on a path
or `tofile` on an array. This one lets through only the kinds of object that it knows.
"""

from typing import Any

from jinja2.sandbox import ImmutableSandboxedEnvironment
from pydantic import BaseModel

_PLAIN_PACKAGES = {"builtins", "datetime", "jinja2", "markupsafe", "reliab_spec"}
_ALLOWED_IN = {
    "numpy": {
        *("all", "any", "astype", "item", "max", "mean", "min"),
        *("round", "shape", "size", "sum", "tolist"),
    },
    "pathlib": {"name", "stem", "suffix"},
}
_PYDANTIC = frozenset(dir(BaseModel))


class Sandbox(ImmutableSandboxedEnvironment):
    def is_safe_attribute(self, obj: Any, attr: str, value: Any) -> bool:
        package = type(obj).__module__.partition(".")[0]
        if package not in _PLAIN_PACKAGES:
            return attr in _ALLOWED_IN.get(package, ())
        if isinstance(obj, type) or (attr in _PYDANTIC and BaseModel in type(obj).__mro__):
            return False
        return super().is_safe_attribute(obj, attr, value)
