import statistics

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from evaluation.statistics.summary import Summary, Weighted, fit_line, summarise, summarise_by_papers, weigh_references

ratios = st.lists(st.floats(0.01, 10), min_size=2, max_size=40).map(np.array)


def test_five_ratios_worked_by_hand():
    # Deviations from 1.1: −0.3, −0.1, 0, 0.1, 0.3, so SD = √(0.2/4). t(0.975, 4) = 2.776.
    found = summarise(np.array([1.2, 0.8, 1.4, 1.0, 1.1]))
    assert found[:7] == pytest.approx((5, 1.1, 0.8, 1.4, 0.22361, 0.20328, 0.2), abs=1e-5)
    assert found.mean_interval == pytest.approx((1.1 - 0.2776, 1.1 + 0.2776), abs=1e-4)
    assert found.factor_5_percent == pytest.approx(0.8 + 0.2 * 0.2)
    assert found.factor_5_percent_normal == pytest.approx(1.1 - 1.645 * 0.22361, abs=1e-4)
    assert found.is_small


def test_nothing_is_said_of_no_points_and_no_spread_of_one():
    assert summarise(np.array([])) == Summary(0, *[None] * 9)
    assert summarise(np.array([0.9])) == Summary(1, 0.9, 0.9, 0.9, None, None, 1.0, None, None, None)
    assert weigh_references(np.array([]), np.array([], int)) == Weighted(0, *[None] * 5)
    assert weigh_references(np.array([0.9]), np.array([3])) == Weighted(1, 0.9, None, None, 1.0, None)


def test_a_mean_that_is_not_positive_has_no_coefficient_of_variation():
    assert summarise(np.array([-3.0, 1.0])).cov is None


def test_one_long_series_does_not_outweigh_another_paper():
    # Weights 1/6, 1/6, 1/6, 1/2 and mean 1.1: Σw d² = 0.29/6 + 0.045, 1 − Σw² = 2/3.
    found = weigh_references(np.array([1.3, 1.4, 1.5, 0.8]), np.array([0, 0, 0, 5]))
    assert found[:5] == pytest.approx((2, 1.1, 0.14**0.5, 0.14**0.5 / 1.1, 0.5))
    assert found.mean_interval is None


@given(ratios)
def test_weighting_changes_nothing_when_each_paper_has_one_point(values):
    plain, weighted = summarise(values), weigh_references(values, np.arange(len(values)))
    assert (weighted.mean, weighted.sd, weighted.share_below_one) == pytest.approx(
        (plain.mean, plain.sd, plain.share_below_one), abs=1e-9
    )


@given(ratios)
def test_the_factor_is_the_fifth_percentile(values):
    assert summarise(values).factor_5_percent == pytest.approx(
        statistics.quantiles(values, n=20, method="inclusive")[0]
    )


def test_the_line_is_that_of_least_squares_over_the_known_points():
    x, y = np.array([1, 2, 3, 4, np.nan]), np.array([1.0, 3, 2, 4, 99])
    # With two degrees of freedom, p = 1 − t/√(t² + 2), which is 1 − r.
    assert fit_line(x, y) == pytest.approx((4, 0.8, 0.5, 0.8, 0.2))


def test_no_line_through_two_points_or_a_constant_parameter():
    assert fit_line(np.array([1.0, 2]), np.array([1.0, 2])) is None
    assert fit_line(np.array([0.1 + 0.2, 0.3, 0.3]), np.array([1.0, 2, 3])) is None


@pytest.mark.parametrize(("n", "kn"), [(3, 3.37), (5, 2.33), (10, 1.92), (30, 1.73)])
def test_the_lognormal_factor_has_the_kn_of_en_1990_annex_d(n, kn):
    steps = np.arange(n) - (n - 1) / 2
    logs = 0.1 + 0.2 * steps / steps.std(ddof=1)
    assert (0.1 - np.log(summarise(np.exp(logs)).factor_5_percent_lognormal)) / 0.2 == pytest.approx(kn, abs=0.006)


@pytest.mark.parametrize("values", [[1.0, 1.2], [1.0, 1.2, -0.1]])
def test_the_lognormal_factor_needs_three_positive_ratios(values):
    assert summarise(np.array(values)).factor_5_percent_lognormal is None


def test_the_interval_is_student_s_for_five_papers_and_withheld_for_fewer():
    values = np.array([1.2, 0.8, 1.4, 1.0, 1.1])
    assert summarise_by_papers(values, np.arange(5)).mean_interval == pytest.approx((0.8224, 1.3776), abs=1e-4)
    found = summarise_by_papers(values, np.array([0, 0, 0, 1, 1]))
    assert (found.mean_interval, found.factor_5_percent, found.factor_5_percent_normal) == (None, None, None)
    assert summarise_by_papers(np.array([0.1, 0.1, 0.1, 0.1, 9]), np.arange(5)).mean_interval is None


def test_repeating_each_paper_s_specimen_does_not_narrow_the_interval():
    values = np.array([1.2, 0.8, 1.4, 1.0, 1.1])
    found = summarise_by_papers(values.repeat(10), np.arange(5).repeat(10))
    assert found.mean_interval == pytest.approx((0.8224, 1.3776), abs=1e-4)
    assert found.factor_5_percent == pytest.approx(0.8)


@pytest.mark.parametrize("n", [2, 3, 11, 12, 20, 21, 137, 1351])
def test_the_statistics_are_those_of_numpy(n):
    values = np.random.default_rng(n).lognormal(0, 0.3, n)
    summary = summarise(values)
    found = summary.mean, summary.sd, summary.min, summary.max, summary.factor_5_percent
    expected = values.mean(), values.std(ddof=1), values.min(), values.max(), np.quantile(values, 0.05)
    assert found == pytest.approx(expected, rel=1e-14)
