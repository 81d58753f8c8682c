"""The product's version, and those of the formats that it writes."""

__version__ = "0.1.0"

RESULTS_VERSION = 1
