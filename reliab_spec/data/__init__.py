"""Data files to typed samples."""

from reliab_spec.data.dataset import Dataset, Outlier
from reliab_spec.data.load import load_dataset
from reliab_spec.data.samples import Excluded, FailureLog, Lives, PassFailResults, Sample
from reliab_spec.data.source import DataSource, Layout, SourceError

__all__ = [
    "DataSource",
    "Dataset",
    "Excluded",
    "FailureLog",
    "Layout",
    "Lives",
    "Outlier",
    "PassFailResults",
    "Sample",
    "SourceError",
    "load_dataset",
]
