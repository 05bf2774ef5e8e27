"""Chooses a class of honest submissions from a folder of real programs.

A submission is one file with 60 to 300 lines of code and at least eight branches or loops. No two may be near
duplicates: they share at most a tenth of their runs of 12 tokens, with all names taken as one. So `a = b + 1` and
`x = y + 1` are the same here. The product has no say in the choice.
"""

import random
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from copying import DISGUISES, applies, renamed, without_comments
from syntax import EXTENSIONS, LOOPS, Program

CLASS_SIZE = 40
# Few programs offer these disguises a place, so this many seats are kept for programs that offer all of a set.
RESERVED_SEATS = (({*DISGUISES}, 6), ({"switch"}, 12), ({"this"}, 12))
RUN_LENGTH = 12
MOST_SHARED = 0.1
KEYWORDS = set("break case class def elif else for if in new return switch while".split())
TOKEN = re.compile(r'"(?:\\.|[^"\\])*"|\w+|\S')
# Names that are looked up by their spelling, and ways of writing that the disguises do not know.
UNSUPPORTED = {
    "java": re.compile(r"abstract class|class \S+\s+extends|->|::|try \("),
    "python": re.compile(r"__slots__|__all__|__dict__|[gs]etattr|hasattr|\b(eval|locals)\(|;|unittest"),
    "c": re.compile(r"^\w.*\)\n(.*;\n)+\{|^[ \t]+#", re.MULTILINE),
}


class Submission(NamedTuple):
    """`plain` is the start of every copy: the program without comments, and with new names."""

    path: Path
    source: str
    plain: Program
    disguises: frozenset[str]
    runs: frozenset[tuple[str, ...]]


def token_runs(source: str) -> frozenset[tuple[str, ...]]:
    code = re.sub(r"^(import|from|package|#include)\b.*", "", source, flags=re.MULTILINE)
    tokens = ["name" if token.isidentifier() and token not in KEYWORDS else token for token in TOKEN.findall(code)]
    return frozenset(tuple(tokens[start : start + RUN_LENGTH]) for start in range(len(tokens) - RUN_LENGTH + 1))


def are_alike(first: Submission, second: Submission) -> bool:
    return len(first.runs & second.runs) > MOST_SHARED * min(len(first.runs), len(second.runs))


def submission(language: str, path: Path, seed: int) -> Submission | None:
    source = path.read_text(errors="replace").encode("ascii", "replace").decode()
    if not 60 <= source.count("\n") <= 900 or len(re.findall(r"\b(?:if|for|while)\b", source)) < 8:
        return None
    if (language != "python" and UNSUPPORTED[language].search(source)) or not Program(language, source).is_valid():
        return None
    program = Program(language, source)
    # Lines are indented anew, which would change a string that has several.
    if any("\n" in text.text and text.parent.kind != "expression_statement" for text in program.root.find("string")):
        return None
    bare = without_comments(program)
    if not 60 <= bare.source.count("\n") <= 300 or len(bare.root.find("if_statement", *LOOPS)) < 8:
        return None
    if UNSUPPORTED[language].search(bare.source) or not bare.root.find("function"):
        return None
    plain = renamed(bare, random.Random(f"{seed} {bare.source}"))
    disguises = frozenset(name for name in DISGUISES if applies(name, plain))
    return Submission(path, source, plain, disguises, token_runs(bare.source))


def candidates(folder: Path, language: str, seed: int) -> Iterator[Submission]:
    paths = sorted((folder / language).rglob(f"*.{EXTENSIONS[language]}"))
    random.Random(seed).shuffle(paths)
    for path in paths:
        is_test = any(part.startswith("test") for part in path.relative_to(folder).parts)
        if not is_test and (found := submission(language, path, seed)):
            yield found


def choose_class(folder: Path, language: str, seed: int) -> list[Submission]:
    pool = list(candidates(folder, language, seed))
    possible = {name for name, disguise in DISGUISES.items() if language in disguise.languages}
    chosen: list[Submission] = []
    for wanted, seats in (*RESERVED_SEATS, (set(), CLASS_SIZE)):
        for candidate in pool:
            if len(chosen) == CLASS_SIZE or sum(wanted & possible <= one.disguises for one in chosen) >= seats:
                break
            if wanted & possible <= candidate.disguises and not any(are_alike(candidate, one) for one in chosen):
                chosen.append(candidate)
    return chosen
