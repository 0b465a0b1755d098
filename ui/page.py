"""The frame of every page: title, notices, and messages in place of tracebacks."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import streamlit as st

from engine import InputError

from . import widgets

# Streamlit names the first page after its file, which has to be app.py.
_STYLE = """<style>
[data-testid="stSidebarNavLink"] span[label="app"] p {font-size: 0}
[data-testid="stSidebarNavLink"] span[label="app"] p::after {
  content: "Calculator"; font-size: 0.875rem
}
[data-testid="stMainBlockContainer"] {padding-top: 3rem; max-width: 78rem}
[data-testid="stMetricValue"] div {white-space: normal}
.katex-display {overflow-x: auto; overflow-y: hidden}
.plain-table {overflow-x: auto; font-size: 0.875rem; font-variant-numeric: tabular-nums}
.plain-table :is(th, td) {
  padding: 0.3rem 0.9rem; text-align: right; white-space: nowrap; border-bottom: 1px solid #8884
}
.plain-table .text {text-align: left}
.phone-hint {display: none; font-size: 0.875rem; opacity: 0.75; margin-top: 1rem}
@media (max-width: 768px) {.phone-hint {display: block}}
</style><div class="phone-hint">Tap » at the top left for choices and other pages.</div>"""


def escape(text: object) -> str:
    """Text that Markdown shows as it is, with no links, emoji, formulas or markup."""
    plain = re.sub(r"[\\`*_\[\]<>$~|#&]", r"\\\g<0>", " ".join(str(text).split()))
    plain = re.sub(r"^(\d*)([-+=]|[.)](?= ))", r"\1\\\2", plain)  # a list or a rule
    # Links and emoji ignore backslashes, but not an invisible character.
    return re.sub(r"(?i)[:@](?=\S)|www(?=\.)", "\\g<0>\u2060", plain)


@contextmanager
def page(title: str, introduction: str) -> Iterator[None]:
    """Every page opens with this, so that each can be the first one a visitor asks for."""
    st.set_page_config(f"{title} · rhomix", ":material/water_drop:", layout="wide")
    widgets.begin_page(title)
    st.html(_STYLE)
    st.title(title, anchor=False)
    st.markdown(introduction)
    notices = st.empty()
    with messages():
        yield
    with st.sidebar:
        widgets.image_format()
    if ignored := widgets.ignored_in_url():
        notices.warning(f"The link had {escape('; '.join(ignored))}. Defaults are used instead.")
    widgets.update_url()


@contextmanager
def messages() -> Iterator[None]:
    """Shows an InputError as a message, and goes on with the page."""
    try:
        yield
    except InputError as error:
        st.error(escape(error))
