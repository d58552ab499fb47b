"""Statistics of test/calculation ratios. What too few points cannot tell is None, never 0."""

import math
from typing import NamedTuple

import numpy as np
import scipy  # its submodules load on first use

FRACTILE = 0.05
SMALL_SAMPLE = 30
FEW_FOR_A_FRACTILE = 20  # below this, one test in twenty has not been seen
FEW_PAPERS = 5  # below this, the scatter between papers is not known well enough for an interval


class Moments(NamedTuple):
    """The part of a Summary that a page's tables and pictures show. It takes a fraction of the time."""

    n: int = 0
    mean: float | None = None
    sd: float | None = None
    cov: float | None = None
    share_below_one: float | None = None


class Summary(NamedTuple):
    n: int = 0
    mean: float | None = None
    min: float | None = None
    max: float | None = None
    sd: float | None = None  # of the sample: n − 1
    cov: float | None = None
    share_below_one: float | None = None
    mean_interval: tuple[float, float] | None = None  # 95 %
    factor_5_percent: float | None = None  # the 5th percentile of the ratios
    factor_5_percent_normal: float | None = None  # mean − 1.645 SD
    factor_5_percent_lognormal: float | None = None  # allows for the size of the sample

    @property
    def is_small(self) -> bool:
        return self.n < SMALL_SAMPLE


class Weighted(NamedTuple):
    """With each reference weighted equally."""

    references: int = 0
    mean: float | None = None
    sd: float | None = None
    cov: float | None = None
    share_below_one: float | None = None
    mean_interval: tuple[float, float] | None = None  # from the scatter of the references' means


class Fit(NamedTuple):
    n: int
    slope: float
    intercept: float
    r: float
    p: float  # the chance of so large an |r| if the two were unrelated and every point independent


def summarise_by_papers(ratios: np.ndarray, references: np.ndarray) -> Summary:
    """What is shown: only the papers count as independent, and what too few cannot support is withheld."""
    summary = summarise(ratios)._replace(mean_interval=_interval_by_papers(ratios, references))
    if summary.n < FEW_FOR_A_FRACTILE:
        return summary._replace(factor_5_percent=None, factor_5_percent_normal=None)
    return summary


def moments_of(ratios: np.ndarray) -> Moments:
    if (n := len(ratios)) == 0:
        return Moments()
    mean, sd = float(ratios.mean()), _sd(ratios) if n > 1 else None
    return Moments(n, mean, sd, None if sd is None else _cov(sd, mean), int(np.count_nonzero(ratios < 1)) / n)


def summarise(ratios: np.ndarray) -> Summary:
    """As if every point were independent."""
    n, mean, sd, cov, below = moments_of(ratios)
    if mean is None:
        return Summary()
    summary = Summary(n, mean, float(ratios.min()), float(ratios.max()), sd, cov, below)
    if sd is None:
        return summary
    return summary._replace(
        mean_interval=_interval(mean, sd / math.sqrt(n), n),
        factor_5_percent=float(np.quantile(ratios, FRACTILE)),
        factor_5_percent_normal=mean + float(scipy.special.ndtri(FRACTILE)) * sd,
        factor_5_percent_lognormal=lognormal_factor(ratios),
    )


def lognormal_factor(ratios: np.ndarray) -> float | None:
    """exp(m − kn s) of ln(ratio), with kn as in EN 1990 Annex D for an unknown V. It needs three positive ratios."""
    if (n := len(ratios)) < 3 or ratios.min() <= 0:
        return None
    logs = np.log(ratios)
    kn = float(scipy.special.stdtrit(n - 1, 1 - FRACTILE)) * math.sqrt(1 + 1 / n)
    return math.exp(logs.mean() - kn * _sd(logs))


def jackknife_error(estimates: np.ndarray) -> float:
    """The standard error, from the estimates that leave out each paper in turn."""
    return math.sqrt((len(estimates) - 1) * estimates.var())


def _interval_by_papers(ratios: np.ndarray, references: np.ndarray) -> tuple[float, float] | None:
    """With one point to a paper, this is Student's interval. It is never narrower than that."""
    sizes = np.bincount(references)
    cited = sizes > 0
    if (papers := int(cited.sum())) < FEW_PAPERS:
        return None
    without_each = (ratios.sum() - np.bincount(references, ratios)[cited]) / (len(ratios) - sizes[cited])
    error = max(jackknife_error(without_each), _sd(ratios) / math.sqrt(len(ratios)))
    return _possible(_interval(float(ratios.mean()), error, papers), ratios)


def _possible(interval: tuple[float, float], ratios: np.ndarray) -> tuple[float, float] | None:
    """An interval that reaches below 0 for the mean of positive ratios says only that they are too few."""
    return None if interval[0] <= 0 < ratios.min() else interval


def _means_of_papers(ratios: np.ndarray, references: np.ndarray, sizes: np.ndarray) -> np.ndarray:
    cited = sizes > 0
    return np.bincount(references, ratios)[cited] / sizes[cited]


def mean_by_reference(ratios: np.ndarray, references: np.ndarray) -> float | None:
    """The mean of `weigh_references` alone."""
    return float(_means_of_papers(ratios, references, np.bincount(references)).mean()) if len(ratios) else None


def weigh_references(ratios: np.ndarray, references: np.ndarray) -> Weighted:
    """`references` numbers each point's paper with a small integer. With one point to a paper, nothing changes."""
    if len(ratios) == 0:
        return Weighted()
    sizes = np.bincount(references)
    means = _means_of_papers(ratios, references, sizes)
    count = len(means)
    weights = 1 / (count * sizes[references])
    mean = float(means.mean())
    weighted = Weighted(count, mean, share_below_one=min(1.0, float(weights[ratios < 1].sum())))
    if len(ratios) == 1:
        return weighted
    sd = math.sqrt((weights * (ratios - mean) ** 2).sum() / (1 - (weights**2).sum()))
    interval = None
    if count >= FEW_PAPERS:
        interval = _possible(_interval(mean, _sd(means) / math.sqrt(count), count), ratios)
    return weighted._replace(sd=sd, cov=_cov(sd, mean), mean_interval=interval)


def fit_line(x: np.ndarray, y: np.ndarray) -> Fit | None:
    """Least squares of y on x, over the points that have an x. None below three points, or if x does not vary."""
    known = ~np.isnan(x)
    x, y = x[known], y[known]
    n = len(x)
    if n < 3 or not _varies(x):
        return None
    dx, dy = x - x.mean(), y - y.mean()
    sxx, sxy, syy = (float((a * b).sum()) for a, b in ((dx, dx), (dx, dy), (dy, dy)))
    r = max(-1.0, min(1.0, sxy / math.sqrt(sxx * syy))) if _varies(y) else 0.0
    p = 0.0 if abs(r) == 1 else 2 * float(scipy.special.stdtr(n - 2, -abs(r) * math.sqrt((n - 2) / (1 - r * r))))
    return Fit(n, sxy / sxx, float(y.mean() - sxy / sxx * x.mean()), r, p)


def _varies(values: np.ndarray) -> bool:
    """By more than rounding does."""
    return bool(np.ptp(values) > 1e-9 * max(np.abs(values).max(), 1e-60))


def _sd(values: np.ndarray) -> float:
    return float(values.std(ddof=1))


def _cov(sd: float, mean: float) -> float | None:
    return sd / mean if mean > 0 else None


def _interval(mean: float, error: float, independent: int) -> tuple[float, float]:
    half = float(scipy.special.stdtrit(independent - 1, 0.975)) * error
    return mean - half, mean + half
