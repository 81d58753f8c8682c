"""A spec and its data in; a frozen plan with every default resolved, or all the errors, out."""

from reliab_spec.compiler.compile import compile_content, compile_spec
from reliab_spec.compiler.inputs import Folder, InputFile, Inputs
from reliab_spec.compiler.plan import Plan, Requirement, Setting, Step

__all__ = [
    "Folder",
    "InputFile",
    "Inputs",
    "Plan",
    "Requirement",
    "Setting",
    "Step",
    "compile_content",
    "compile_spec",
]
