"""What an estimator gives back: a value with its bounds, or the reason that there is none."""

from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Estimate:
    """A value and its confidence bounds. NaN is undefined; a bound may be infinite."""

    estimate: float
    lower: float
    upper: float


class NotEstimableError(ValueError):
    """The data cannot support the estimate.

    `code` names the cause, and is the key of its translations; `details` fills them in.
    """

    def __init__(self, code: str, explanation: str = "", /, **details: Any) -> None:
        super().__init__(code, explanation)
        self.code = code
        self.explanation = explanation
        self.details = details

    def __str__(self) -> str:
        return self.explanation or self.code
