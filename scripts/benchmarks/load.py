"""A class at once, over the server's websocket: `python -m scripts.benchmarks.load`.

It starts its own server on this computer, and stops by itself.
"""

import random
import statistics
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace
from typing import Any

import psutil
import requests
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg
from streamlit.proto.WidgetStates_pb2 import WidgetState
from websockets.sync.client import ClientConnection, connect

from ..serving import PAGES, ROOT, serve
from .report import print_table

VISITORS, CHANGES, CHANGES_PER_PAGE, ROUNDS = 20, 50, 5, 10
UPLOADS = ("mtbe_xylenes.tsv", "butanes.csv", "mtbe_p-xylene.tsv")
_COMPOUNDS = ("water", "MEG", "hexane", "acetone", "toluene", "furfural", "DMSO", "2-bromotoluene")
_TIMEOUT = 120


class Visitor:
    """Does what a browser tab does, without drawing."""

    def __init__(
        self, url: str, http: requests.Session, socket: ClientConnection, seed: int
    ) -> None:
        self.url, self.http, self.socket, self.random = url, http, socket, random.Random(seed)
        self.page = self.query = self.session = ""
        self.states: dict[str, WidgetState] = {}
        self.widgets: list[tuple[str, Any]] = []
        self.errors: list[str] = []
        self.seconds: list[float] = []
        self.text = ""

    def visit(self, page: str) -> None:
        self.page, self.query, self.states = page, "", {}
        if not page:
            self.query = f"components={'|'.join(self.random.sample(_COMPOUNDS, 2))}"
        self.rerun()

    def change_something(self) -> None:
        kind, widget = self.random.choice([w for w in self.widgets if w[0] != "file_uploader"])
        state = self.states[widget.id] = WidgetState(id=widget.id)
        if kind == "number_input":
            moved = widget.value or widget.default or max(widget.min, 0)
            moved += widget.step * self.random.uniform(-2, 4)
            state.double_value = min(max(moved, widget.min), widget.max)
        elif kind == "checkbox":
            state.bool_value = self.random.random() < 0.5
        else:
            state.string_value = self.random.choice(widget.options)
        self.rerun()

    def upload(self, name: str) -> None:
        request = BackMsg()
        request.file_urls_request.session_id = self.session
        request.file_urls_request.file_names.append(name)
        self.socket.send(request.SerializeToString())
        while not (reply := self._receive()).HasField("file_urls_response"):
            pass
        urls, data = (
            reply.file_urls_response.file_urls[0],
            (ROOT / "data/examples" / name).read_bytes(),
        )
        token = {"X-Xsrftoken": str(self.http.cookies["_streamlit_xsrf"])}
        self.http.put(
            self.url + urls.upload_url,
            files={"file": (name, data)},
            headers=token,
            timeout=_TIMEOUT,
        ).raise_for_status()
        uploader = next(widget for kind, widget in self.widgets if kind == "file_uploader")
        state = self.states[uploader.id] = WidgetState(id=uploader.id)
        state.file_uploader_state_value.uploaded_file_info.add(
            name=name, size=len(data), file_id=urls.file_id, file_urls=urls
        )
        self.rerun()
        if name not in self.text.replace("\\", ""):
            self.errors.append(f"{name} was not loaded")

    def rerun(self) -> None:
        request, start = BackMsg(), time.perf_counter()
        request.rerun_script.page_name, request.rerun_script.query_string = self.page, self.query
        request.rerun_script.widget_states.widgets.extend(self.states.values())
        self.socket.send(request.SerializeToString())
        self.widgets, self.text = [], ""
        while not (reply := self._receive()).HasField("script_finished"):
            self._note(reply)
        self.seconds.append(time.perf_counter() - start)

    def _receive(self) -> ForwardMsg:
        data = self.socket.recv(_TIMEOUT)
        assert isinstance(data, bytes)
        return ForwardMsg.FromString(data)

    def _note(self, reply: ForwardMsg) -> None:
        element, block = reply.delta.new_element, reply.delta.add_block
        kind = element.WhichOneof("type")
        if reply.HasField("new_session"):
            self.session = reply.new_session.initialize.session_id
        elif reply.HasField("page_info_changed"):
            self.query = reply.page_info_changed.query_string
        elif reply.HasField("page_not_found"):
            self.errors.append(f"no page {self.page}")
        elif kind == "exception":
            self.errors.append(f"{self.page}?{self.query}")
        elif kind == "markdown":
            self.text += element.markdown.body
        elif kind in ("number_input", "selectbox", "radio", "checkbox", "file_uploader"):
            self.widgets.append((kind, getattr(element, kind)))
        elif block.HasField("tab_container"):
            self._tabs = SimpleNamespace(id=block.tab_container.id, options=[])
            self.widgets += [("tabs", self._tabs)] * 3
        elif block.HasField("tab"):
            self._tabs.options.append(block.tab.label)


def attend(url: str, seed: int) -> Visitor:
    with requests.Session() as http:
        http.trust_env = False
        http.get(f"{url}/_stcore/health", timeout=_TIMEOUT)
        with connect(
            f"ws{url[4:]}/_stcore/stream", proxy=None, max_size=None, open_timeout=_TIMEOUT
        ) as socket:
            visitor = Visitor(url, http, socket, seed)
            for number in range(CHANGES // CHANGES_PER_PAGE):
                visitor.visit(PAGES[(seed + number) % len(PAGES)])
                if visitor.page == "Your_data" and seed % 2:
                    visitor.upload(UPLOADS[seed % len(UPLOADS)])
                for _ in range(CHANGES_PER_PAGE):
                    visitor.change_something()
    return visitor


def main() -> None:
    rows = []
    with serve() as server, ThreadPoolExecutor(VISITORS + 1) as pool:
        process = psutil.Process(server.pid)

        def peak_until(done: threading.Event) -> float:
            peak = 0
            while not done.wait(0.1):
                peak = max(peak, process.memory_info().rss)
            return peak / 1e6

        for number in range(ROUNDS):
            done = threading.Event()
            peak = pool.submit(peak_until, done)
            try:
                seeds = range(number * VISITORS, (number + 1) * VISITORS)
                visitors = list(pool.map(attend, [server.url] * VISITORS, seeds))
            finally:
                done.set()
            seconds = [s for visitor in visitors for s in visitor.seconds]
            errors = [error for visitor in visitors for error in visitor.errors]
            print(*errors, sep="\n", end="\n" * bool(errors))
            waits = (
                f"{statistics.median(seconds):.2f}",
                f"{statistics.quantiles(seconds, n=20)[-1]:.2f}",
            )
            rows.append((number + 1, len(seconds), len(errors), f"{peak.result():.0f}", *waits))
    print_table(
        ["Round", "Runs", "Errors", "Peak MB", "Median wait, s", "95th percentile, s"], rows
    )


if __name__ == "__main__":
    main()
