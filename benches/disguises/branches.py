"""Swaps the branches of every `if` with an `else`, and of every conditional expression.

So `if (a < b) f(); else g();` becomes `if (a >= b) { g(); } else { f(); }`.
"""

from draft import Draft
from expressions import negated, operand
from statements import body
from syntax import Node


def swapped(draft: Draft, head: Node, alternatives: list[Node]) -> str:
    """An `if` or Python's `elif`, with what comes after it."""
    then = draft.texts(body(head.get("consequence")))
    if not alternatives:
        return draft.guarded("if", draft.text(head.get("condition")), then)
    following, *rest = alternatives
    otherwise = [swapped(draft, following, rest)] if following.kind == "elif_clause" else draft.texts(body(following))
    draft.places += 1
    return draft.guarded("if", negated(draft, head.get("condition")), otherwise) + " " + draft.compound("else", then)


def disguise(draft: Draft) -> None:
    for node in draft.find("if_statement", "ternary"):
        if node.kind == "if_statement":
            if node.get("alternative"):
                draft.put(node, swapped(draft, node, node.all("alternative")))
        elif draft.is_python:
            then, test, otherwise = node.parts
            draft.replace(node, f"{operand(draft, otherwise, 'or')} if {negated(draft, test)} else {draft.text(then)}")
        elif len(node.parts) == 3:
            test, then, otherwise = node.parts
            draft.replace(node, f"({negated(draft, test)}) ? {draft.text(otherwise)} : {operand(draft, then, '||')}")
