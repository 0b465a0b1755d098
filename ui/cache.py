"""Caching of engine calls. All visitors share one process, so every cache is bounded."""

from collections.abc import Callable
from functools import cache
from typing import Any, TypeVar

import streamlit as st

Function = TypeVar("Function", bound=Callable[..., Any])


@cache
def _wrapped(function: Callable[..., Any]) -> Callable[..., Any]:
    return st.cache_data(max_entries=32, show_spinner=False)(function)


def cached(function: Function) -> Function:
    """The function, remembering its latest results. Never pass it a visitor's own data."""
    return _wrapped(function)  # type: ignore[return-value]
