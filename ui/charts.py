"""Plotly charts from the engine's figures: markers for measurements, lines for models."""

import html
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go
import streamlit as st

from engine.figures import Figure, Trace, colour_of

from .page import escape
from .widgets import IMAGE_FORMAT

Spec = dict[str, Any]

_MARKERS: dict[str, Spec] = {
    "markers": {"size": 7},
    "diamonds": {"size": 9, "symbol": "diamond-open", "line": {"width": 1.5}},
    "flagged": {"size": 15, "symbol": "circle-open", "line": {"width": 2}},
    "excluded": {"size": 11, "symbol": "x-thin", "line": {"width": 2}},
}


def draw(figure: Figure, key: str | None = None, **axes: Spec) -> None:
    """The figure, with its residuals underneath. `axes` adds to plotly's xaxis, yaxis or yaxis2."""
    split = any(trace.residual for trace in figure.traces)
    layout: Spec = {
        "height": 540 if split else 440,
        "xaxis": _axis(figure.x_label) | {"anchor": "y2" if split else "y"},
        "yaxis": _axis(figure.y_label) | {"domain": [0.33 * split, 1]},
    }
    if split:
        layout["yaxis2"] = _axis(figure.residual_label) | {"domain": [0, 0.27], "zeroline": True}
    if not figure.x_label:
        layout |= {"xaxis": {"visible": False}, "yaxis": {"visible": False, "scaleanchor": "x"}}
    for name, extra in axes.items():
        layout[name] = layout.get(name, {}) | extra
    draw_spec([_trace(trace) for trace in figure.traces], layout, figure.name, key)
    if figure.caption:
        st.caption(escape(figure.caption))


def draw_spec(
    traces: Sequence[Spec], layout: Mapping[str, Any], name: str, key: str | None = None
) -> None:
    """Plotly's own description of a chart, for the kinds that `Figure` has not."""
    frame = {
        "margin": {"l": 8, "r": 8, "t": 30, "b": 8},
        "legend": {"orientation": "h", "x": 0, "y": 1.01, "yanchor": "bottom"},
        "hovermode": "closest",
        "dragmode": False if "scene" not in layout else "turntable",  # a phone can still scroll
    }
    # Validation would take longer than all the rest of a page.
    chart = go.Figure({"data": list(traces), "layout": frame | dict(layout)}, _validate=False)
    image = {
        "format": st.session_state.get(IMAGE_FORMAT, "SVG").lower(),
        "filename": name,
        "scale": 2,
    }
    config = {"displaylogo": False, "toImageButtonOptions": image}
    config["modeBarButtonsToRemove"] = ["select2d", "lasso2d", "autoScale2d"]
    st.plotly_chart(chart, config=config, key=key or f"chart.{name}", height=layout["height"])


def plain(text: str) -> str:
    """Text that plotly shows as it is."""
    return html.escape(text, quote=False).replace("%{", "%\u2060{").replace("$", "&#36;")


def _axis(label: str) -> Spec:
    return {
        "title": {"text": plain(label)},
        "zeroline": False,
        "showline": True,
        "ticks": "outside",
    }


def _trace(trace: Trace) -> Spec:
    colour, x, y = colour_of(trace.colour), np.asarray(trace.x), np.asarray(trace.y)
    spec: Spec = {
        "type": "scatter",
        "name": plain(trace.name),
        "legendgroup": trace.name,
        "showlegend": trace.in_legend,
        "yaxis": "y2" if trace.residual else "y",
        "x": x,
        "y": y,
    }
    if trace.kind == "band" and trace.spread is not None:
        known = np.isfinite(y + trace.spread)
        x, low, high = x[known], (y - trace.spread)[known], (y + trace.spread)[known]
        outline = {"x": np.concatenate([x, x[::-1]]), "y": np.concatenate([high, low[::-1]])}
        fill = {"fill": "toself", "fillcolor": colour, "opacity": 0.22, "hoverinfo": "skip"}
        return spec | outline | fill | {"mode": "none"}
    if trace.kind == "labels":
        return spec | {"mode": "text", "text": list(map(plain, trace.labels)), "hoverinfo": "skip"}
    if trace.kind in ("line", "dashed"):
        line = {"color": colour, "width": 2, "dash": "dash" if trace.kind == "dashed" else "solid"}
        return spec | {"mode": "lines", "line": line}
    marker: Spec = {**_MARKERS[trace.kind], "color": colour}
    marker["line"] = marker.get("line", {"width": 0}) | {"color": colour}
    if trace.spread is not None:
        spec["error_y"] = {"array": trace.spread, "color": colour, "thickness": 1, "width": 0}
    if len(trace.labels):
        spec["hovertext"] = list(map(plain, trace.labels))
    return spec | {"mode": "markers", "marker": marker}
