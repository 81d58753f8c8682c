"""Random numbers that a seed fixes for good.

NumPy may change how a `Generator` turns bits into variates between releases, but keeps the raw
stream of PCG64. A signed report must be recomputed years later, so variates are made from that.
"""

import numpy as np

from reliab_spec.stats.checks import Floats


class Draws:
    """One stream. Its numbers do not depend on how many are taken at a time."""

    def __init__(self, seed: int) -> None:
        self._bits = np.random.PCG64(seed)

    def uniform(self, rows: int, columns: int) -> Floats:
        """Strictly between 0 and 1, filled row by row."""
        whole = self._bits.random_raw((rows, columns)) >> np.uint64(12)
        return np.asarray((whole + 0.5) * 2.0**-52)
