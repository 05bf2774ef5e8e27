"""Wraps about every second run of one to three statements in a block that changes nothing.

So `f(); g();` may become `do { f(); g(); } while (0);`.
"""

from draft import Draft
from statements import COME_FIRST, can_complete, leaving, runs, statement_lists
from syntax import Node

# A declaration would be out of sight after the block. The others have to stay where they are.
UNWRAPPABLE = ("declaration", "class", "labeled_statement", *COME_FIRST)


def forms(draft: Draft, run: list[Node]) -> list[str]:
    """The wrappers that are safe for a run, with BODY for its place."""
    has_jump = any(leaving(statement, "break_statement", "continue_statement") for statement in run)
    if draft.is_python:
        nothing, again = draft.compound("finally", []), draft.compound("except Exception", ["raise"])
        always = ["if True:BODY", "if 1 == 1:BODY", "try:BODY" + nothing, "try:BODY" + again]
        return always + ["for _ in range(1):BODY"] * (not has_jump)
    if draft.language == "c":
        return ["BODY", "if (1) BODY", "if (1 == 1) BODY"] + ["do BODY while (0);"] * (not has_jump)
    error = draft.new_name()
    found = ["BODY", "try BODY finally {\n}", f"try BODY catch (RuntimeException {error}) {{\nthrow {error};\n}}"]
    if can_complete(run):
        found += ["if (true) BODY"] + ["do BODY while (false);"] * (not has_jump)
    return found


def disguise(draft: Draft) -> None:
    for statements in statement_lists(draft.program):
        for run in runs(statements, draft.draw, 1, 3):
            while run and run[0].kind in UNWRAPPABLE:
                run = run[1:]
            ends_case = run and run[-1].kind == "break_statement" and run[-1].parent.kind == "case"
            run = run[:-1] if ends_case else run
            if run and not any(statement.kind in UNWRAPPABLE for statement in run) and draft.draw.random() < 0.6:
                form = draft.draw.choice(forms(draft, run))
                draft.collapse(run, form.replace("BODY", draft.block(draft.texts(run))))
