"""Regenerate the tables under data/ from a folder of measurements."""

import argparse
import json
import os
import re
import tempfile
from pathlib import Path

# Folds run side by side, and each would otherwise start a thread for every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

from engine import InputError
from engine.tables import DATA_DIR

from .aqueous import with_handbook_rows
from .calibration import calibrate
from .compounds import write_compound_tables
from .corpus import read_corpus
from .scoring import accuracy_results
from .tables import fit_tables, update_settings
from .validation import held_out_rows

STEPS = ("compounds", "fit", "score")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.fitting", description=__doc__)
    parser.add_argument("corpus", type=Path, help="the folder with binary.parquet and the rest")
    parser.add_argument("--steps", nargs="+", choices=STEPS, default=STEPS)
    parser.add_argument("--work", type=Path, help="keep the folds' tables here, and reuse them")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="folds fitted at once")
    arguments = parser.parse_args()
    try:
        corpus = read_corpus(arguments.corpus)
    except InputError as error:
        parser.error(str(error))

    if "compounds" in arguments.steps:
        print("tabulating the compounds", flush=True)
        write_compound_tables(corpus, DATA_DIR)
    corpus = with_handbook_rows(corpus)
    if "fit" in arguments.steps:
        print("fitting", flush=True)
        fit_tables(corpus, DATA_DIR)
    if "score" in arguments.steps:
        print("cross-validating", flush=True)
        with tempfile.TemporaryDirectory() as scratch:
            held_out = held_out_rows(corpus, arguments.work or Path(scratch), arguments.jobs)
        update_settings(DATA_DIR, interval=calibrate(held_out))
        print("scoring", flush=True)
        text = json.dumps(accuracy_results(corpus, held_out), indent=1, ensure_ascii=False)
        compact = re.sub(r"\[[-\d.e,\s]+\]", lambda numbers: " ".join(numbers[0].split()), text)
        (DATA_DIR / "accuracy.json").write_text(compact + "\n", encoding="utf-8")


if __name__ == "__main__":
    main()
