"""Makes a disguised copy of a program.

plain = renamed(without_comments(program), draw)
copy = disguised(plain, ["loops", "logging"], draw)    # None if one of them found too little to change
"""

import random
from collections.abc import Callable
from typing import NamedTuple

import branches
import decoys
import helpers
import loops
import operands
import prints
import qualifiers
import renaming
import switches
import temporaries
import wrappers
from draft import Draft
from syntax import Program


class Disguise(NamedTuple):
    edit: Callable[[Draft], None]
    fewest_places: int = 3
    languages: tuple[str, ...] = ("java", "python", "c")


DISGUISES = {
    "branches": Disguise(branches.disguise),
    "helpers": Disguise(helpers.disguise),
    "operands": Disguise(operands.disguise),
    "this": Disguise(qualifiers.disguise, languages=("java", "c")),
    "wrappers": Disguise(wrappers.disguise),
    "logging": Disguise(prints.disguise),
    "temporaries": Disguise(temporaries.disguise),
    "decoy": Disguise(decoys.disguise, fewest_places=1),
    "switch": Disguise(switches.disguise, fewest_places=1),
    "loops": Disguise(loops.disguise),
}


class Copy(NamedTuple):
    source: str
    places: int


class InvalidCopy(Exception):
    """A disguise broke a program. That is a bug in the benchmark, and never a try to pass over."""


def edited(program: Program, edit: Callable[[Draft], None], draw: random.Random) -> tuple[Program, int]:
    """The program after an edit, and the number of places that changed."""
    draft = Draft(program, draw)
    edit(draft)
    result = draft.finish()
    if not result.is_valid():
        raise InvalidCopy(f"{edit.__module__}.{edit.__name__} wrote this, which does not parse:\n{result.source}")
    return result, draft.places


def without_comments(program: Program) -> Program:
    return edited(program, renaming.remove_comments, random.Random(0))[0]


def renamed(program: Program, draw: random.Random) -> Program:
    return edited(program, renaming.rename, draw)[0]


def applies(name: str, program: Program) -> bool:
    """Whether a disguise finds enough to change."""
    draft = Draft(program, random.Random(0))
    DISGUISES[name].edit(draft)
    return draft.places >= DISGUISES[name].fewest_places


def disguised(program: Program, names: list[str], draw: random.Random) -> Copy | None:
    total = 0
    for name in names:
        program, places = edited(program, DISGUISES[name].edit, draw)
        if places < DISGUISES[name].fewest_places:
            return None
        total += places
    return Copy(program.source, total)
