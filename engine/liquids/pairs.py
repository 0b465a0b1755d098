"""The excess volume of a pair: a Redlich–Kister series in volume fractions.

    VE / V_ideal = φ1 φ2 Σk Ak (φ1 − φ2)^k
    Ak = A + A_T θ + A_P p + A_TT θ² + A_TP θ p + A_TTT θ³ + A_PP p²

with θ = 3 ln(T / 298.15 K) and p = P / (P + 100 MPa). φ uses each liquid's reference volume.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..components import Component
from ..estimates import ROOM_T
from ..states import Array, Mask
from .coefficients import Coefficients, numbers

TERMS = ("A", "A_T", "A_P", "A_TT", "A_TP", "A_TTT", "A_PP")
_REACH = 0.6  # in θ, about 60 K: how far a trend is followed beyond the data
_BESIDE = 0.002  # in mole fraction; the gap's ends are stored rounded
_NO_GAP = 0.3  # in mole fraction: a wider gap in the data could hide two liquid phases


def warmth(T: Array | float) -> Array:
    """θ, which is close to (T − 25 °C) / 100 K."""
    return np.asarray(3 * np.log(T / ROOM_T))


def load(P: Array) -> Array:
    """p, which levels off as the excess volume's response to pressure does."""
    return P / (P + 1e8)


def state_terms(theta: Array, p: Array, T_range: tuple[float, float], count: int) -> Array:
    """The factors of the first `count` TERMS, shape (count, m).

    Outside `T_range` a power of θ continues along its tangent, and levels off.
    """
    low, high = warmth(T_range[0]), warmth(T_range[1])
    inside, linear = theta, theta
    if theta.size and (theta.min() < low or theta.max() > high):
        inside = theta.clip(low, high)
        beyond = theta - inside
        linear = inside + beyond / np.sqrt(1 + (beyond / _REACH) ** 2)
    terms = np.empty((len(TERMS) if count > 3 else 3, len(theta)))
    terms[0], terms[1], terms[2] = 1, linear, p
    if count > 3:
        terms[3], terms[4] = inside * (2 * linear - inside), linear * p
        terms[5], terms[6] = inside * inside * (3 * linear - 2 * inside), p * p
    return terms[:count]


@dataclass(frozen=True)
class Coverage:
    """The measurements behind a fitted pair. Compositions are mole fractions of the first."""

    n_points: int
    T_range: tuple[float, float]
    P_range: tuple[float, float]
    x_range: tuple[float, float]
    gap: tuple[float, float]  # the widest stretch of composition without a measurement
    sigma: float  # kg/m³, robust
    source: str

    def shows_one_liquid(self, T: Array) -> Mask:
        """Whether the pair was measured at all compositions, near T."""
        low, high = self.T_range
        return (low - 10 <= T) & (high + 30 >= T) & (self.gap[1] - self.gap[0] < _NO_GAP)

    def contains(self, x_1: Array, T: Array) -> Mask:
        """Whether the states lie among the measured ones, taken as a box with one gap."""
        low, high = self.T_range
        in_gap = (x_1 > self.gap[0] + _BESIDE) & (x_1 < self.gap[1] - _BESIDE)
        return (low - 5 <= T) & (high + 5 >= T) & ~in_gap

    def swapped(self) -> "Coverage":
        (a, b), (c, d) = self.x_range, self.gap
        return replace(self, x_range=(1 - b, 1 - a), gap=(1 - d, 1 - c))


@dataclass(frozen=True, eq=False)
class Pair:
    """`A` has a row for each k and a column for each of the first TERMS.

    `sigma` and `sigma_predicted` are standard uncertainties of VE/V at φ = ½: where there are
    data, and far from any.
    """

    A: Array
    T_range: tuple[float, float]
    sigma: float
    sigma_predicted: float
    coverage: Coverage | None = None

    def excess(self, phi_1: Array, phi_2: Array, theta: Array, p: Array) -> Array:
        """VE / V_ideal. With more components present, this is Muggianu's projection."""
        A = self.A @ state_terms(theta, p, self.T_range, self.A.shape[1])
        z, series = phi_1 - phi_2, A[-1]
        for row in A[-2::-1]:
            series *= z
            series += row
        return phi_1 * phi_2 * series

    def swapped(self) -> "Pair":
        signs = (-1.0) ** np.arange(len(self.A))
        coverage = self.coverage.swapped() if self.coverage else None
        return replace(self, A=self.A * signs[:, None], coverage=coverage)


def fitted_pair(a: Component, b: Component, coefficients: Coefficients) -> Pair | None:
    """The pair's own fit, if it has been measured."""
    first, second = a.cas or "", b.cas or ""
    row = coefficients.pairs.get((min(first, second), max(first, second)))
    if row is None:
        return None

    def span(name: str, unit: str = "", scale: float = 1.0) -> tuple[float, float]:
        return float(row[f"{name}_min{unit}"]) * scale, float(row[f"{name}_max{unit}"]) * scale

    columns = [numbers(row[term]) for term in TERMS]
    while not len(columns[-1]):
        columns.pop()
    A = np.column_stack([np.pad(column, (0, len(columns[0]) - len(column))) for column in columns])
    coverage = Coverage(
        int(row["n_points"]),
        span("T", "_K"),
        span("P", "_MPa", 1e6),
        span("x_1"),
        span("gap"),
        float(row["sigma_kg_m3"]),
        row["source"],
    )
    sigmas = float(row["u_fitted"]), float(row["u_predicted"])
    pair = Pair(A, coverage.T_range, *sigmas, coverage)
    return pair if first < second else pair.swapped()


def measured_coverage(a: Component, b: Component, coefficients: Coefficients) -> Coverage | None:
    pair = fitted_pair(a, b, coefficients)
    return pair.coverage if pair else None
