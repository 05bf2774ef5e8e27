"""Answers what the disguises ask about expressions: whether one may be moved, and how to negate it.

`a[i] + 1` is pure, but may fail. `next()` and `i++` have effects. The negation of `a < b && c` is `!(a < b && c)`, or
by De Morgan `a >= b || !c`.
"""

from draft import Draft
from inference import callee, type_of
from syntax import Node

EFFECTS = ("assignment", "update_expression", "call", "new", "yield", "await", "named_expression")
PURE_CALLS = set("abs charAt cos equals exp isEmpty len length log max min pow sin size sqrt strcmp strlen".split())
OPPOSITES = {"==": "!=", "<": ">=", ">": "<=", "is": "is not", "in": "not in"}
OPPOSITES |= {second: first for first, second in OPPOSITES.items()}
DUALS = {"&&": "||", "||": "&&", "and": "or", "or": "and"}
ATOMS = ("identifier", "number", "string", "char", "call", "member", "subscript", "parentheses", "this", "list")
CONSTANTS = ("true", "false", "none", "null", "null_literal")
LEVELS = (("||", "or"), ("&&", "and"), tuple(OPPOSITES), ("+", "-"), ("*", "/", "//", "%"))


def effects(node: Node) -> list[Node]:
    return [part for part in node.find(*EFFECTS) if part.kind != "call" or callee(part) not in PURE_CALLS]


def may_fail(node: Node) -> bool:
    """Whether it might need a test before it, as `p.x` needs `p != null`."""
    if node.find("subscript", "pointer_expression", *EFFECTS):
        return True
    if any(member.parts[0].text not in ("this", "self") for member in node.find("member")):
        return True
    return any(binary.operator in ("/", "//", "%") for binary in node.find("binary"))


def unwrapped(node: Node) -> Node:
    while node.kind == "parentheses":
        node = node.parts[0]
    return node


def level(operator: str) -> int | None:
    """How tightly an operator binds. The languages disagree about the ones that have no level."""
    return next((number for number, operators in enumerate(LEVELS) if operator in operators), None)


def operand(draft: Draft, node: Node, operator: str = "") -> str:
    """The text, with parentheses if it needs them beside an operator."""
    if node.kind in ATOMS or node.kind in CONSTANTS:
        return draft.text(node)
    outer = level(operator)
    if outer is not None and node.kind == "binary":
        is_bare = (level(node.operator) or 0) > outer or (node.operator == operator and operator in DUALS)
    elif outer is not None and node.operator == "not":
        is_bare = operator in DUALS
    else:
        is_bare = outer is not None and node.kind in ("unary", "cast_expression", "pointer_expression")
    return draft.text(node) if is_bare else f"({draft.text(node)})"


def negated(draft: Draft, test: Node) -> str:
    """The opposite of a condition, in a form chosen at random."""
    test = unwrapped(test)
    if test.kind == "unary" and test.operator in ("!", "not"):
        return draft.text(unwrapped(test.parts[0]))
    if test.kind == "binary" and len(test.parts) == 2 and draft.draw.random() < 0.6:
        left, right = test.parts
        may_be_nan = {type_of(left), type_of(right)} & {"float", "double"} and test.operator not in ("==", "!=")
        if test.operator in OPPOSITES and not may_be_nan:
            return f"{draft.text(left)} {OPPOSITES[test.operator]} {draft.text(right)}"
        if test.operator in DUALS:
            sides = [negated(draft, side) for side in test.parts]
            is_mixed = any(part.operator in DUALS for side in test.parts for part in side.find("binary"))
            return f" {DUALS[test.operator]} ".join(f"({side})" if is_mixed else side for side in sides)
    return ("not " if draft.is_python else "!") + operand(draft, test)
