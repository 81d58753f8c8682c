import math

import numpy as np
import pytest
from scipy.stats import chisquare

from reliab_spec.stats.pearson import merge_cells, pearson_complete


def test_cells_merge_until_five_are_expected_and_a_short_rest_joins_the_last():
    assert merge_cells(np.array([2, 3, 9, 4, 4, 1.0])).tolist() == [0, 2, 3]


def test_the_statistic_is_scipys_on_the_merged_cells():
    test = pearson_complete(
        np.array([1, 12, 30, 33, 20, 4]), np.array([2, 10, 40, 80, 97]) / 100, 1
    )
    expected = chisquare([13, 30, 33, 24], [10, 30, 40, 20], ddof=1)
    assert (test.statistic, test.p_value) == pytest.approx((expected.statistic, expected.pvalue))
    assert test.df == 2


def test_too_few_cells_give_no_test_and_reject_nothing():
    test = pearson_complete(np.array([0, 6]), np.array([0.9]), 1)
    assert (test.df, math.isnan(test.p_value), test.rejects) == (0, True, False)
