import os
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def unavailable(reason):
    """Skip for a user who lacks something optional, but never in CI."""
    (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(reason)


@pytest.fixture(scope="session")
def shared():
    """The folder of measurements and samples that may not be copied into the project."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        unavailable(f"{folder} is absent")
    return folder
