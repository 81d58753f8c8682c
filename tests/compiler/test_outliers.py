import math

import numpy as np
import pytest
from scipy import stats

from reliab_spec.stats.life import CensoredSample, find_anomalies

USUAL = list(range(100, 130))


def spec(values, outliers="report"):
    return f"data: {{values: {values}, outliers: {outliers}}}\nmethods: [exponential, kaplan_meier]"


def screen_one_by_one(times):
    """The procedure as it is stated, with nothing carried from one step to the next."""
    times, found = list(times), []
    while True:
        scores, size = np.abs(stats.zscore(np.log(times), ddof=1)), len(times)
        student = stats.t.isf(0.0005, size - 2)
        if scores.max() <= student * math.sqrt(size - 1) / math.sqrt(size - 2 + student**2):
            return found
        found.append((times.pop(scores.argmax()), scores.max()))


def test_screening_is_the_stated_procedure():
    times = np.exp(np.random.default_rng(2).standard_t(2, 300))
    found = [
        (each.time, each.statistic) for each in find_anomalies(CensoredSample.from_lives(times))
    ]
    assert len(found) > 5
    assert np.array(found) == pytest.approx(np.array(screen_one_by_one(times)))


def test_an_outlier_is_reported_and_kept_by_default(results_of):
    results = results_of(spec([*USUAL, 2]))
    (outlier,) = results["data"]["outliers"]
    assert (outlier["row"], outlier["time"], outlier["removed"]) == (31, 2, False)
    assert results["data"]["units"] == 31
    assert "outliers" in [warning["code"] for warning in results["warnings"]]


def test_removal_reaches_every_method_and_lists_each_tied_row(results_of):
    results = results_of(spec([2, *USUAL, 2, 0], "remove"))
    assert [outlier["row"] for outlier in results["data"]["outliers"]] == [1, 32, 33]
    for result in results["results"].values():
        assert result["mean"]["estimate"] == pytest.approx(114.5)


@pytest.mark.parametrize("more", [["2*"], ["9000*"], [5000, "6000*"]])
def test_censored_units_and_failures_that_they_outlast_are_not_anomalous(results_of, more):
    assert results_of(spec([*USUAL, *more]))["data"]["outliers"] == []


def test_each_group_is_screened_alone(results_of):
    rows = [f"{time},long" for time in USUAL * 4] + [f"{time / 100},short" for time in USUAL[:3]]
    data = "\n".join(["time,group", *rows, "3,long"])
    results = results_of("data: data.csv\nmethods: [exponential]", data)
    assert [outlier["time"] for outlier in results["data"]["outliers"]] == [3]


def test_a_log_cannot_have_its_outliers_removed(refusal_of):
    text = "data: {file: data.csv, outliers: remove}\nmethods: [exponential]"
    assert "is not screened" in refusal_of(text, "machine,time,event\nA,5,failure\nA,9,end\n")
