"""An outcome as a document. The report computes nothing: every number comes from the outcome."""

from reliab_spec.report.formats import FORMATS, render_bytes

__all__ = ["FORMATS", "render_bytes"]
