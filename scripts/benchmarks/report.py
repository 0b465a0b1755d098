"""What the benchmarks share. They print Markdown, ready for the docs."""

import subprocess
import sys
from collections.abc import Sequence

# A child's peak memory starts from its parent's, so a small process has to launch it.
_MEASURE = """import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
assert status == 0
print(time.perf_counter() - start, usage.ru_maxrss / 1024)"""


def print_table(header: Sequence[str], rows: Sequence[Sequence[object]]) -> None:
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(map(str, row))} |")
    print(flush=True)


def whole_process(*arguments: str, runs: int = 5) -> tuple[float, float]:
    """The least seconds and MB of a Python process with these arguments (Linux)."""
    command = [sys.executable, "-c", _MEASURE, sys.executable, *arguments]
    seconds, mb = zip(
        *(map(float, subprocess.check_output(command).split()) for _ in range(runs)), strict=True
    )
    return min(seconds), min(mb)
