"""`rhomix`: serve the dashboard on this computer, and open it."""

import argparse
import os
import sys

from ..tables import DATA_DIR

# Without an address, Streamlit listens on every interface and looks up the public one.
_LOCAL_ONLY = ("--server.address", "127.0.0.1", "--server.showEmailPrompt", "false")


def run(arguments: argparse.Namespace) -> int:
    from streamlit.web import cli

    options = [*_LOCAL_ONLY, "--server.fileWatcherType", "none"]
    options += ["--server.port", str(arguments.port)] * (arguments.port is not None)
    options += ["--server.headless", "true"] * arguments.no_browser
    os.chdir(DATA_DIR.parent)  # where Streamlit finds the theme
    sys.argv = ["streamlit", "run", str(DATA_DIR.parent / "app.py"), *options]
    return int(cli.main(prog_name="streamlit") or 0)
