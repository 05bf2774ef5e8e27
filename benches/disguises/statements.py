"""Answers what the disguises ask about statements: which follow each other, and where control can go from them.

In `while (a) { if (b) break; f(); }` the `if` has a `break` that leaves it, so it cannot move into a helper or into
`do { } while (0)`. The `while` as a whole can.
"""

import random
from collections.abc import Iterator

from syntax import LOOPS, Node, Program

COME_FIRST = ("explicit_constructor_invocation", "global_statement", "nonlocal_statement")
JUMPS = ("break_statement", "continue_statement", "goto_statement", "return_statement", "throw_statement")


def body(node: Node) -> list[Node]:
    """The statements of a branch, a case or a loop's body, whether or not it has braces."""
    if node.kind == "else_clause":
        return body(node.parts[0])
    if node.kind == "case":
        return [part for part in node.parts if part.role != "value" and part.kind != "switch_label"]
    return node.parts if node.kind == "block" else [node]


def condition(statement: Node) -> Node | None:
    test = statement.get("condition")
    return test.parts[0] if test and test.kind == "parentheses" else test


def statement_lists(program: Program) -> list[list[Node]]:
    """The statements of each block in a function, inner blocks first."""
    blocks = (block for block in program.root.find("block", "case") if block.enclosing("function"))
    return [body(block) for block in blocks if block.parent.kind not in ("switch", "match_statement", "class")]


def runs(statements: list[Node], draw: random.Random, shortest: int, longest: int) -> Iterator[list[Node]]:
    """Cuts a list into pieces of random lengths."""
    while statements:
        length = draw.randint(shortest, longest)
        yield statements[:length]
        statements = statements[length:]


def leaving(statement: Node, *kinds: str) -> list[Node]:
    """The `break`s or `continue`s in a statement that belong to something around it."""
    found = []
    for jump in statement.find(*kinds):
        target = jump.enclosing(*LOOPS, "switch") if jump.kind == "break_statement" else jump.enclosing(*LOOPS)
        has_label = bool(jump.parts)
        if has_label or not target or not statement.contains(target):
            found.append(jump)
    return found


def is_endless(loop: Node) -> bool:
    test = condition(loop)
    return test.text in ("true", "True", "1") if test else not loop.get("right", "value")


def can_complete(statements: list[Node]) -> bool:
    """Whether control can reach the end. Java refuses a program with a statement that it cannot reach."""
    if not statements:
        return True
    last = statements[-1]
    if last.kind == "block":
        return can_complete(last.parts)
    if last.kind == "if_statement" and last.get("alternative"):
        return any(can_complete(body(branch)) for branch in last.all("consequence", "alternative"))
    if last.kind in LOOPS and is_endless(last):
        return bool(leaving(last.get("body"), "break_statement"))
    if last.kind == "do_statement":
        return can_complete([last.get("body")]) or bool(leaving(last.get("body"), *JUMPS[:2]))
    if last.kind == "switch":
        cases = last.get("body").parts
        has_default = any(case.text.startswith("default") for case in cases)
        return not has_default or can_complete(body(cases[-1])) or bool(leaving(last.get("body"), "break_statement"))
    if last.kind in ("try_statement", "synchronized_statement"):
        handlers = [part for part in last.parts if part.kind == "catch_clause"]
        return any(can_complete([part.get("body")]) for part in [last, *handlers])
    return last.kind not in JUMPS
