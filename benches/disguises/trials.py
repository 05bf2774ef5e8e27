"""Plants disguised copies in a class, runs `compare` on it, and notes where each copy lands.

In one run `s07` may be copied to `copy-s07`, beside four other copies. Each of those five pairs is a try. Every other
pair is unplanted, also one of two copies, which may well share what their disguise added.
"""

import json
import random
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from classes import Submission
from copying import DISGUISES, Copy, disguised
from syntax import EXTENSIONS

COPIES_IN_A_RUN = 5
# For each try, this many attempts may fail for want of places to change.
PATIENCE = 10
ROWS = ("renamed", *DISGUISES, "three", "all")


class Plant(NamedTuple):
    student: int
    disguises: list[str]
    copy: Copy


class Try(NamedTuple):
    """`rank` is 1 plus the number of unplanted pairs that score at least as much."""

    original: str
    disguises: list[str]
    places: int
    score: float
    rank: int
    flagged: bool
    copy: Path


class Outcome(NamedTuple):
    """The tries of one row in one language, and for each run the unplanted pairs that were flagged."""

    language: str
    row: str
    tries: list[Try]
    false_flags: list[list[tuple[str, str]]]


def recipe(row: str, language: str, draw: random.Random) -> list[str]:
    """The disguises of one try, in the order in which they are applied."""
    possible = [name for name, disguise in DISGUISES.items() if language in disguise.languages]
    if row in DISGUISES:
        return [row]
    return draw.sample(possible, {"renamed": 0, "three": 3, "all": len(possible)}[row])


def batches(students: list[Submission], row: str, tries: int, draw: random.Random) -> Iterator[list[Plant]]:
    """The copies for each run. Students take turns, and none is copied twice in a run."""
    turns = [0] * len(students)
    batch: list[Plant] = []
    for _ in range(tries * PATIENCE):
        names = recipe(row, students[0].plain.language, draw)
        able = [number for number, student in enumerate(students) if student.disguises.issuperset(names)]
        if able and all(any(plant.student == number for plant in batch) for number in able):
            yield batch
            batch = []
        free = [number for number in able if all(plant.student != number for plant in batch)]
        if not free:
            continue
        student = min(free, key=lambda number: (turns[number], draw.random()))
        turns[student] += 1
        if copy := disguised(students[student].plain, names, draw):
            batch.append(Plant(student, names, copy))
        if len(batch) == COPIES_IN_A_RUN:
            yield batch
            batch = []
        tries -= bool(copy)
        if not tries:
            break
    if batch:
        yield batch


def compare(binary: Path, folder: Path) -> dict[tuple[str, str], dict]:
    """The listed pairs, by their two names in alphabetical order."""
    command = [binary, "compare", folder, "--format", "json", "--all-pairs", "--no-cache"]
    report = json.loads(subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout)
    if report["summary"]["submissions"] != len(list(folder.iterdir())):
        raise RuntimeError(f"compare did not take each folder in {folder} for one submission")
    return {(min(pair["a"], pair["b"]), max(pair["a"], pair["b"])): pair for pair in report["pairs"]}


def run_row(binary: Path, students: list[Submission], row: str, tries: int, seed: int, folder: Path) -> Outcome:
    language = students[0].plain.language
    file_name = f"program.{EXTENSIONS[language]}"
    outcome = Outcome(language, row, [], [])
    for number, batch in enumerate(batches(students, row, tries, random.Random(f"{seed} {language} {row}"))):
        run = folder / language / row / f"run{number:02}"
        sources = {f"s{index:02}": student.source for index, student in enumerate(students)}
        sources |= {f"copy-s{plant.student:02}": plant.copy.source for plant in batch}
        shutil.rmtree(run, ignore_errors=True)
        for name, source in sources.items():
            (run / name).mkdir(parents=True)
            (run / name / file_name).write_text(source)
        pairs = compare(binary, run)
        planted = [pairs.pop((f"copy-s{plant.student:02}", f"s{plant.student:02}"), {}) for plant in batch]
        outcome.false_flags.append([names for names, pair in pairs.items() if pair["flagged"]])
        for (student, disguises, copy), pair in zip(batch, planted, strict=True):
            score, flagged = pair.get("score", 0.0), pair.get("flagged", False)
            rank = 1 + sum(other["score"] >= score for other in pairs.values())
            path = run / f"copy-s{student:02}" / file_name
            outcome.tries.append(Try(str(students[student].path), disguises, copy.places, score, rank, flagged, path))
    return outcome
