#!/usr/bin/env python3
"""Measures how well `compare` sees through the disguises that students use, and prints a Markdown table.

    pip install -r benches/disguises/requirements.txt
    python3 benches/disguises/run.py target/release/clonehound /tmp/programs --rows loops three --keep /tmp/classes

Every copy has new names and no comments. The row "renamed" has nothing more, "three" stacks three disguises in random
order, and "all" stacks them all. The exit status is 1 unless, in each language, 95% of the copies with one disguise
are flagged and 80% of those with three.

classes.py chooses the programs, copying.py lists the disguises, and trials.py plants the copies.
"""

import argparse
import gc
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path

import tables
from classes import Submission, choose_class, submission
from copying import DISGUISES
from syntax import EXTENSIONS
from trials import ROWS, Outcome, run_row


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("binary", type=Path)
    parser.add_argument("folder", type=Path, help="the programs; filled by programs.sh if it is new")
    parser.add_argument("--seed", type=int, default=1, help="decides the classes and the copies")
    parser.add_argument("--tries", type=int, default=100, help="for each row and language")
    parser.add_argument("--languages", nargs="+", choices=EXTENSIONS, default=[*EXTENSIONS])
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS)
    parser.add_argument("--keep", type=Path, help="a folder for the classes and for missed.tsv, the missed tries")
    parser.add_argument("--jobs", type=int, help="rows to work on at once; one for each core by default")
    return parser.parse_args()


def class_files(folder: Path, language: str, seed: int) -> tuple[Path, ...]:
    """Trees cannot be sent between processes, so a class travels as its paths."""
    return tuple(student.path for student in choose_class(folder, language, seed))


@cache
def load_class(files: tuple[Path, ...], language: str, seed: int) -> list[Submission]:
    return [submission(language, path, seed) for path in files]


def measure(options: argparse.Namespace, files: tuple[Path, ...], language: str, row: str) -> Outcome:
    students = load_class(files, language, options.seed)
    with tempfile.TemporaryDirectory() as scratch:
        folder = options.keep or Path(scratch)
        return run_row(options.binary.resolve(), students, row, options.tries, options.seed, folder)


def main() -> int:
    options = parse_arguments()
    subprocess.run(["bash", Path(__file__).with_name("programs.sh"), options.folder], stdout=sys.stderr, check=True)
    # At its usual pace, the garbage collector spends most of the run on walking through syntax trees.
    with ProcessPoolExecutor(options.jobs, initializer=gc.set_threshold, initargs=(300_000,)) as pool:
        classes = {name: pool.submit(class_files, options.folder, name, options.seed) for name in options.languages}
        jobs = [
            pool.submit(measure, options, files.result(), language, row)
            for language, files in classes.items()
            for row in options.rows
            if row not in DISGUISES or language in DISGUISES[row].languages
        ]
        try:
            outcomes = [job.result() for job in jobs]
        finally:
            pool.shutdown(cancel_futures=True)
    sizes = ", ".join(f"{len(files.result())} in {language}" for language, files in classes.items())
    print(f"Seed {options.seed}. Honest submissions: {sizes}.\n\n{tables.report(outcomes)}")
    if options.keep:
        options.keep.mkdir(parents=True, exist_ok=True)
        (options.keep / "missed.tsv").write_text(tables.missed_tries(outcomes))
    return int(any(map(tables.misses_target, outcomes)))


if __name__ == "__main__":
    sys.exit(main())
