"""Dumitrescu and Dinu: densities and excess volumes of MTBE + the three xylenes."""

import numpy as np
import pandas as pd

from ..excess import redlich_kister
from ..excess.redlich_kister import RedlichKisterFit
from ..excess.surface import Surface, fit_quadratic, fit_surface
from ..excess.volume import CM3, binary, excess_volume
from .common import printed

ISOMERS = ("p-xylene", "m-xylene", "o-xylene")
TEMPERATURES = (288.15, 293.15, 298.15, 303.15, 308.15)
M = np.array([88.148e-3, 106.165e-3])
T0 = 298.15
PRINTED_SURFACE_SIGMA = {"o-xylene": 2.5e-5, "m-xylene": 3.0e-5, "p-xylene": 2.8e-5}  # g/cm³
PRINTED_MTBE = {"A": 0.971345995, "B": -5.38886e-4, "C": -8.57143e-7, "sigma": 0.0041}


def measurements(isomer: str) -> pd.DataFrame:
    """The printed rows, with VE recomputed from the printed densities."""
    table = printed("xylenes_measured")
    table = table[table.component_2 == isomer].reset_index(drop=True)
    ends = table.pivot(index="T_K", columns="x_MTBE", values="rho_g_cm3")[[1.0, 0.0]] * 1e3
    VE = excess_volume(binary(table.x_MTBE), M, table.rho_g_cm3 * 1e3, ends.loc[table.T_K])
    return table.assign(VE_recomputed_cm3_mol=VE / CM3)


def fits(isomer: str, terms: int = 4, recomputed: bool = False) -> dict[float, RedlichKisterFit]:
    """Each isotherm's fit to the printed VE, or to that recomputed from the densities."""
    column = "VE_recomputed_cm3_mol" if recomputed else "VE_cm3_mol"
    return {
        float(T): redlich_kister.fit(rows.x_MTBE, rows[column] * CM3, terms)
        for T, rows in measurements(isomer).groupby("T_K")
    }


def coefficients(isomer: str, terms: int = 4, recomputed: bool = False) -> pd.DataFrame:
    """In cm³/mol, with standard errors."""
    rows = []
    for T, fit in fits(isomer, terms, recomputed).items():
        row = {"T_K": T}
        for k in range(terms):
            row |= {f"A{k}": fit.A[k] / CM3, f"se_A{k}": fit.standard_errors[k] / CM3}
        rows.append(row | {"sigma_cm3_mol": fit.sigma / CM3})
    return pd.DataFrame(rows)


def surface(isomer: str) -> Surface:
    table = measurements(isomer)
    first, second = (
        fit_quadratic(rows.T_K, rows.rho_g_cm3 * 1e3, T0)
        for rows in (table[table.x_MTBE == 1], table[table.x_MTBE == 0])
    )
    return fit_surface(table.x_MTBE, table.T_K, table.rho_g_cm3 * 1e3, (first, second))


def coefficients_against_print() -> pd.DataFrame:
    ours = pd.concat([coefficients(isomer).assign(component_2=isomer) for isomer in ISOMERS])
    keys, names = ["component_2", "T_K"], ["A0", "A1", "A2", "A3"]
    theirs, ours = (
        table.melt(keys, names, "coefficient", value_name=name)
        for table, name in (
            (printed("xylenes_redlich_kister_printed"), "printed_cm3_mol"),
            (ours, "recomputed_cm3_mol"),
        )
    )
    both = theirs.merge(ours).sort_values([*keys, "coefficient"])
    return both.assign(difference_cm3_mol=both.recomputed_cm3_mol - both.printed_cm3_mol)


def misprinted_excess_volumes() -> pd.DataFrame:
    """Rows whose printed VE is more than 0.002 cm³/mol from what their densities give."""
    table = pd.concat([measurements(isomer) for isomer in ISOMERS])
    return table[(table.VE_cm3_mol - table.VE_recomputed_cm3_mol).abs() > 0.002]
