import json
import math
from dataclasses import dataclass, field

import numpy as np
import pydantic_core

from reliab_spec.core.language import Language
from reliab_spec.core.plain import UNPUBLISHED, Rows, to_plain


def test_a_result_becomes_strict_json():
    @dataclass
    class Result:
        lambda_: float
        table: Rows
        curve: list = field(metadata=UNPUBLISHED)

    table = Rows(count=np.array([1, 2]), bounds={"upper": np.array([0.5, np.inf])})
    assert to_plain(Result(math.nan, table, [1]), Language()) == {
        "lambda": None,
        "table": [{"count": 1, "bounds": {"upper": 0.5}}, {"count": 2, "bounds": {"upper": None}}],
    }
    assert (len(table), table[0]["bounds"]) == (2, {"upper": 0.5})


def test_a_long_table_is_written_whole_and_to_the_last_digit():
    times = np.random.default_rng(1).lognormal(0, 30, 25_001)
    table = Rows(number=range(len(times)), time=times)
    written = pydantic_core.to_json(to_plain({"table": table}, Language(), lazily=True))
    expected = [{"number": number, "time": time} for number, time in enumerate(times.tolist())]
    assert json.loads(written) == {"table": expected}
