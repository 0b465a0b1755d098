"""COSTALD: Hankinson and Thomson, AIChE J. 25 (1979) 653; Thomson et al., 28 (1982) 671."""

from collections.abc import Sequence

import numpy as np

from ..components import Component
from ..liquids.pure import horner
from ..states import Array
from ..units import R, format_pressure
from .base import Model, outside_reduced_range
from .correlations import hankinson_thomson, power

_REDUCED_RANGE = (0.25, 0.98)
_TAIT_B = np.array([-1, -9.070217, 62.45326, -135.1102])
_LN_10 = np.log(10)


class Costald(Model):
    """With characteristic volumes, its own mixing rules and Thomson's pressure correction."""

    id = "costald"
    name = "COSTALD"

    def __init__(self, components: Sequence[Component]) -> None:
        super().__init__(components)
        v, Tc = self.constants("v_star"), self.constants("Tc")
        rows = [v, v ** (2 / 3), v ** (1 / 3), np.sqrt(v * Tc), self.constants("omega_srk"), self.M]
        self._by_component = np.array(rows)

    def density(self, x: Array, T: Array, P: Array) -> Array:
        v_star, Tc, omega, M = self._mixed(x)
        Tr = T / Tc
        Pc = (0.291 - 0.080 * omega) * R * Tc / v_star
        ln_Tr = np.log(Tr)
        cube = Tr * Tr * Tr
        riedel = 35 - 36 / Tr - 96.736 / _LN_10 * ln_Tr + cube * cube
        ln_Ps = (5.8031817 + 4.86601 * omega) * ln_Tr
        ln_Ps += _LN_10 * (0.07608 + 0.181065 * omega) * riedel
        t = power(1 - Tr, 1 / 3)
        e = np.exp(4.79594 + omega * (0.250047 + 1.14188 * omega))
        B = horner(_TAIT_B, t) + e * t * (1 - Tr)
        C = 0.0861488 + 0.0344483 * omega
        remaining = 1 - C * np.log((B + P / Pc) / (B + np.exp(ln_Ps)))
        rho = M / (v_star * hankinson_thomson(Tr, omega) * remaining)
        low, high = _REDUCED_RANGE
        rho[(Tr <= low) | (Tr >= high) | (remaining < 0.4) | (rho <= 0)] = np.nan
        return rho

    def why_no_answer(self, x: Array, T: float, P: float) -> str:
        Tc, (low, high) = float(self._mixed(x)[1]), _REDUCED_RANGE
        if low < T / Tc < high:
            return f"Thomson's pressure correction fails at {T:g} K and {format_pressure(P)}."
        return outside_reduced_range(self.name, T, Tc, _REDUCED_RANGE)

    def _mixed(self, x: Array) -> tuple[Array, Array, Array, Array]:
        v, v_23, v_13, root, omega, M = self._by_component @ x
        v_star = 0.25 * v + 0.75 * v_23 * v_13
        return v_star, root * root / v_star, omega, M
