"""The outer real roots of many cubics at once, in closed form."""

import numpy as np

from ..states import Array


def real_roots(c2: Array, c1: Array, c0: Array) -> tuple[Array, Array]:
    """The smallest and largest root of z³ + c2 z² + c1 z + c0; the smallest is NaN if one is alone.

    The small roots come from dividing out the largest, since the closed form loses them at low
    pressure, where they are a millionth of it.
    """
    third = c2 / 3
    p, q = third * third - c1 / 3, third * (c1 / 2 - third * third) - c0 / 2
    root_p = np.sqrt(p)
    cosine = q / (p * root_p)
    largest = 2 * root_p * np.cos(np.arccos(cosine) / 3)
    if (lone := np.flatnonzero(np.isnan(largest))).size:
        p, q = p[lone], q[lone]
        s = np.cbrt(q + np.copysign(np.sqrt(np.abs(q * q - p * p * p)), q))
        largest[lone] = s + p / s
    largest -= third
    largest -= (((largest + c2) * largest + c1) * largest + c0) / (
        (3 * largest + 2 * c2) * largest + c1
    )
    product = -c0 / largest
    half_sum = (c1 - product) / (2 * largest)
    smallest = half_sum - np.sqrt(half_sum * half_sum - product)
    # Rounding can hide a pair of tiny roots from the closed form, never from this quadratic.
    return smallest, largest
