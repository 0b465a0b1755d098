import numpy as np
import pytest
from scipy.optimize import curve_fit

from engine import InputError
from engine.excess import redlich_kister, volume

M = np.array([0.088148, 0.106165])
RHO_PURE = np.array([734.5, 856.6])
A = np.array([-1.7, 0.4, -0.3, 0.2]) * 1e-6


def test_excess_volume_worked_by_hand():
    by_hand = (0.5 * 88.148 + 0.5 * 106.165) / 0.8 - 44.074 / 0.7345 - 53.0825 / 0.8566
    assert volume.excess_volume([0.5, 0.5], M, 800.0, RHO_PURE) * 1e6 == pytest.approx(by_hand)


def test_density_and_excess_volume_are_inverses_for_any_number_of_components():
    random = np.random.default_rng(1)
    x = random.dirichlet(np.ones(4), 50)
    masses, pure, VE = random.uniform(0.02, 0.2, 4), random.uniform(600, 1400, 4), -1e-6
    rho = volume.density_from_excess(x, masses, VE, pure)
    assert volume.excess_volume(x, masses, rho, pure) == pytest.approx(VE, rel=1e-9)


def test_an_excess_volume_that_leaves_no_volume_has_no_density():
    assert np.isnan(volume.density_from_excess([0.5, 0.5], M, -1e-3, RHO_PURE))


def test_propagated_uncertainty_matches_monte_carlo():
    random, n = np.random.default_rng(2), 200_000
    x = volume.binary(random.normal(0.3, 3e-4, n))
    samples = volume.excess_volume(
        x, M, random.normal(822, 0.05, n), random.normal(RHO_PURE, [0.1, 0.03], (n, 2))
    )
    u = volume.excess_volume_uncertainty([0.3, 0.7], M, 822.0, RHO_PURE, 0.05, [0.1, 0.03], 3e-4)
    assert u == pytest.approx(samples.std(), rel=0.01)


def test_coefficients_and_standard_errors_match_scipy():
    x1 = np.linspace(0.05, 0.95, 15)
    VE = redlich_kister.evaluate(A, x1) + np.random.default_rng(3).normal(0, 3e-9, 15)

    def curve(x, a0, a1, a2):
        return x * (1 - x) * (a0 + a1 * (2 * x - 1) + a2 * (2 * x - 1) ** 2)

    for u in (None, np.linspace(1, 3, 15)):
        expected, covariance = curve_fit(curve, x1, VE * 1e6, sigma=u)
        fit = redlich_kister.fit(x1, VE, 3, u)
        assert pytest.approx(expected, rel=1e-5) == fit.A * 1e6
        assert fit.standard_errors * 1e6 == pytest.approx(np.diag(covariance) ** 0.5, rel=1e-4)


def test_the_confidence_band_covers_the_true_curve_95_times_in_100():
    random, x1 = np.random.default_rng(4), np.linspace(0, 1, 11)
    covered = 0
    for _ in range(1000):
        noise = random.normal(0, 3e-9, 11) * (x1 * (1 - x1) > 0)
        fit = redlich_kister.fit(x1, redlich_kister.evaluate(A, x1) + noise, 4)
        covered += abs(fit.excess_volume(0.37) - redlich_kister.evaluate(A, 0.37)) < fit.half_width(
            0.37
        )
    assert 930 <= covered <= 970


def test_partial_volumes_are_derivatives_with_respect_to_amounts():
    x1 = np.linspace(0.1, 0.9, 9)
    fit = redlich_kister.fit(x1, redlich_kister.evaluate(A, x1), 4)

    def total(n1, n2):
        return (n1 + n2) * redlich_kister.evaluate(A, n1 / (n1 + n2))

    h, x2 = 1e-6, 1 - x1
    slopes = [total(x1 + h, x2) - total(x1 - h, x2), total(x1, x2 + h) - total(x1, x2 - h)]
    assert fit.partial_excess_volumes(x1) == pytest.approx(np.transpose(slopes) / (2 * h), rel=1e-6)
    assert fit.infinite_dilution()[0] == pytest.approx([total(h, 1) / h, total(1, h) / h], rel=1e-4)


def test_swapping_the_components_flips_the_odd_coefficients():
    x1 = np.linspace(0.1, 0.9, 9)
    swapped = redlich_kister.fit(1 - x1, redlich_kister.evaluate(A, x1), 4)
    assert pytest.approx(A * [1, -1, 1, -1]) == swapped.A


@pytest.mark.parametrize(
    ("x1", "terms", "message"),
    [([0, 0.5, 0.5, 1], 2, "there are 1"), ([0.2, 0.4], 0, "not 0"), ([0.2, 1.4], 1, "-0.4")],
)
def test_an_impossible_fit_names_the_cause(x1, terms, message):
    with pytest.raises(InputError, match=message):
        redlich_kister.fit(x1, np.zeros(len(x1)), terms)
