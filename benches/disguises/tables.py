"""Writes the outcomes as Markdown, and says which of them miss their target.

| Language | Disguise | Tries | Programs | Places | Median score | On top | Worst rank | Flagged | Target | ...
| java     | loops    | 100   | 31       | 7      | 0.91         | 100%   | 1          | 100%    | 95%    | ...
"""

import statistics

from copying import DISGUISES
from trials import Outcome, Try

TARGETS = dict.fromkeys(DISGUISES, 0.95) | {"three": 0.8}
COLUMNS = (
    *("Language", "Disguise", "Tries", "Programs", "Places", "Median score", "On top", "Worst rank", "Flagged"),
    *("Target", "Unplanted flags: honest", "with one copy", "of two copies"),
)
LEGEND = """\
Programs: how many different originals the tries had. Places: the mean number of edits, without the renaming.
On top: above every unplanted pair. Rank: among the unplanted pairs. Unplanted flags: the mean number in a run."""


def flagged_share(tries: list[Try]) -> float:
    return statistics.fmean(one.flagged for one in tries) if tries else 0.0


def misses_target(outcome: Outcome) -> bool:
    return flagged_share(outcome.tries) < TARGETS.get(outcome.row, 0)


def line(cells: list[object]) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def row(outcome: Outcome) -> str:
    tries = outcome.tries
    if not tries:
        return line([outcome.language, outcome.row, 0, *[""] * (len(COLUMNS) - 3)])
    target = f"{TARGETS[outcome.row]:.0%}" if outcome.row in TARGETS else ""
    copies = [sum(name.startswith("copy") for name in pair) for run in outcome.false_flags for pair in run]
    return line(
        [
            outcome.language,
            outcome.row,
            len(tries),
            len({one.original for one in tries}),
            f"{statistics.fmean(one.places for one in tries):.0f}",
            f"{statistics.median(one.score for one in tries):.2f}",
            f"{statistics.fmean(one.rank == 1 for one in tries):.0%}",
            max(one.rank for one in tries),
            f"{flagged_share(tries):.0%}",
            target + " **missed**" * misses_target(outcome),
            *(f"{copies.count(count) / len(outcome.false_flags):.2f}" for count in range(3)),
        ]
    )


def worst_ingredients(outcome: Outcome) -> str:
    """A triple comes up about once in a row, which is too rare for a share. An ingredient comes up in a third."""
    having = {name: [one for one in outcome.tries if name in one.disguises] for name in DISGUISES}
    shares = sorted((flagged_share(tries), name) for name, tries in having.items() if tries)
    worst = ", ".join(f"{name} {share:.0%} of {len(having[name])}" for share, name in shares[:3])
    lowest = min(outcome.tries, key=lambda one: one.score)
    return (
        f"- Three in {outcome.language}: flagged least with {worst}. "
        f"The lowest score is {lowest.score:.2f}, for {' + '.join(lowest.disguises)}."
    )


def report(outcomes: list[Outcome]) -> str:
    table = [line([*COLUMNS]), line(["---"] * len(COLUMNS)), *map(row, outcomes)]
    notes = [worst_ingredients(outcome) for outcome in outcomes if outcome.row == "three" and outcome.tries]
    return "\n".join([*table, "", LEGEND, "", *notes])


def missed_tries(outcomes: list[Outcome]) -> str:
    """The tries that were not flagged or not on top, as tab-separated values."""
    lines = ["language\trow\tdisguises\tscore\trank\tflagged\tcopy\toriginal"]
    for outcome in outcomes:
        for one in outcome.tries:
            if not one.flagged or one.rank > 1:
                cells = (outcome.language, outcome.row, "+".join(one.disguises), one.score, one.rank, one.flagged)
                lines.append("\t".join(map(str, (*cells, one.copy, one.original))))
    return "\n".join(lines) + "\n"
