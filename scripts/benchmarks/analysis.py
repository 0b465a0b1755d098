"""`rhomix fit` on files of growing size: `python -m scripts.benchmarks.analysis`."""

import tempfile
from pathlib import Path

from .reading import write
from .report import print_table, whole_process


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as name:
        source = Path(name, "points.csv")
        fit = ["-m", "engine", "fit", str(source), "--components", "MTBE", "p-xylene", "--json"]
        for size in (2_000, 20_000, 200_000):
            write(source, size)
            runs = (
                whole_process(*fit, runs=1),
                whole_process(*fit, "-o", f"{name}/out.csv.zip", runs=1),
            )
            rows.append((f"{size:,}", *(f"{seconds:.1f} s, {mb:.0f} MB" for seconds, mb in runs)))
    print_table(["Rows", "Read and fitted", "With every table as CSV"], rows)


if __name__ == "__main__":
    main()
