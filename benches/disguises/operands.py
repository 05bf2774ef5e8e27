"""Swaps the operands of every operator that allows it.

So `i < n && x == 2 * y` becomes `y * 2 == x && n > i`.
"""

from draft import Draft
from expressions import DUALS, effects, may_fail, operand, unwrapped
from inference import NUMBERS, callee, type_of
from syntax import Node

MIRRORS = {"<": ">", ">": "<", "<=": ">=", ">=": "<="} | {same: same for same in ("==", "!=", "+", "*", *DUALS)}


def is_number(node: Node) -> bool:
    """Whether it looks like a number, for Python, where `+` also joins lists and strings."""
    node = unwrapped(node)
    if node.kind == "binary":
        return node.operator in ("-", "/", "//", "**") or (node.operator == "+" and any(map(is_number, node.parts)))
    return node.kind == "number" or (node.kind == "call" and callee(node) in ("abs", "int", "len", "ord"))


def is_test(node: Node) -> bool:
    """Whether only the truth of a value counts, unlike in Python's `name = given or default`."""
    while node.parent.kind == "parentheses" or node.parent.operator in (*DUALS, "not"):
        node = node.parent
    return node.role == "condition"


def can_swap(node: Node) -> bool:
    language, sides = node.program.language, node.parts
    if node.operator in DUALS:
        if language == "python" and (not is_test(node) or "None" in node.text or sides[0].kind == "identifier"):
            return False
        return not effects(sides[0]) and not may_fail(sides[1])
    if effects(node) and not any(side.kind in ("number", "char", "string", "null", "null_literal") for side in sides):
        return False
    if node.operator == "+" and language == "java":
        return all(type_of(side) in NUMBERS for side in sides)
    if node.operator == "+" and language == "python":
        return any(map(is_number, sides))
    return True


def disguise(draft: Draft) -> None:
    for node in draft.find("binary"):
        if node.operator in MIRRORS and node.parts[0].text != node.parts[1].text and can_swap(node):
            left, right = (operand(draft, side, node.operator) for side in node.parts)
            draft.replace(node, f"{right} {MIRRORS[node.operator]} {left}")
