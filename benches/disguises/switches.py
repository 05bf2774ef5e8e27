"""Turns each `switch` or `match` into a chain of `if`s, and each chain that tests one value into one of those.

switch (k) { case 1: case 2: f(); break; default: g(); }    <->    if (k == 1 || k == 2) f(); else g();
"""

import re
from typing import NamedTuple

from draft import Draft
from expressions import effects, operand, unwrapped
from inference import NUMBERS, type_of
from statements import body, can_complete, condition, leaving
from syntax import Node
from variables import resolve

CONSTANT = re.compile(r"""-?\d+|0x\w+|'(\\.|[^'\\])*'|"[^"]*"|KEY_[A-Z]+""")


class Arm(NamedTuple):
    """The default has no values."""

    values: list[str]
    statements: list[Node]


def is_declared_elsewhere(name: Node, case: Node) -> bool:
    variable = resolve(name)
    return bool(variable) and variable.scope is case.parent and not case.contains(variable.name)


def switch_arms(switch: Node) -> list[Arm]:
    """Nothing if a case falls through, has a `break` before its end, or uses a variable of another case."""
    arms, values = [], []
    cases = switch.get("body").parts
    for case in cases:
        if case.kind != "case":
            return []
        labels = [label.parts for label in case.parts if label.kind == "switch_label"] or [case.all("value")]
        values += [label[0].text if label else None for label in labels]
        statements = body(case)
        if not statements and case is not cases[-1]:
            continue
        if can_complete(statements) and case is not cases[-1]:
            return []
        if any(is_declared_elsewhere(name, case) for name in case.find("identifier")):
            return []
        if len(statements) == 1:
            statements = body(statements[0])
        if statements and statements[-1].text == "break;":
            statements = statements[:-1]
        if any(leaving(statement, "break_statement") for statement in statements):
            return []
        arms.append(Arm([] if None in values else values, statements))
        values = []
    return arms


def match_arms(match: Node) -> list[Arm]:
    """Nothing unless every pattern is made of constants."""
    arms = []
    for case in match.get("body").parts:
        values = [value.strip() for value in case.parts[0].text.split(" | ")]
        if len(case.parts) > 2 or not all(CONSTANT.fullmatch(value) or value == "_" for value in values):
            return []
        arms.append(Arm([] if "_" in values else values, body(case.get("consequence"))))
    return arms


def to_chain(draft: Draft, switch: Node) -> None:
    arms = match_arms(switch) if draft.is_python else switch_arms(switch)
    subject = condition(switch) or switch.get("subject")
    subject_type, value, before = type_of(subject), operand(draft, subject, "=="), []
    names = [name for arm in arms for name in arm.values if name.isidentifier()]
    may_be_enum = draft.language == "java" and names and subject_type not in (*NUMBERS, "String")
    if not any(arm.values for arm in arms) or (may_be_enum and not subject_type):
        return
    if effects(subject):
        value = draft.new_name()
        before = [draft.declaration(subject_type or {"java": "var"}.get(draft.language, "int"), value, subject.text)]

    def test(constant: str) -> str:
        if draft.language == "java" and (subject_type == "String" or constant.startswith('"')):
            return f"{value}.equals({constant})"
        return f"{value} == {subject_type}.{constant}" if may_be_enum else f"{value} == {constant}"

    either, otherwise = (" or ", "elif") if draft.is_python else (" || ", "else if")
    links = []
    for values, statements in sorted(arms, key=lambda arm: not arm.values):
        if values:
            keyword = otherwise if links else "if"
            links.append(draft.guarded(keyword, either.join(map(test, values)), draft.texts(statements)))
        elif statements:
            links.append(draft.compound("else", draft.texts(statements)))
    draft.expand(switch, [*before, " ".join(links)])


def is_constant(node: Node) -> bool:
    if node.program.language == "python" or node.kind != "identifier" or node.text.startswith("KEY_"):
        return bool(CONSTANT.fullmatch(node.text))
    if variable := resolve(node):
        is_final = variable.declaration.has_modifier("final") and variable.declaration.has_modifier("static")
        return is_final and variable.type in ("char", "int")
    return bool(re.search(rf"#define\s+{node.text}\s+\d+\s", node.program.source))


def comparisons(test: Node) -> list[tuple[Node, str]]:
    """The pairs of subject and constant in `k == 1 || 2 == k`, or nothing for another kind of test."""
    test = unwrapped(test)
    if test.kind != "binary":
        return []
    if test.operator in ("||", "or"):
        left, right = map(comparisons, test.parts)
        return left + right if left and right else []
    if test.operator == "in" and test.parts[1].kind in ("tuple", "list", "set"):
        subject, constants = test.parts[0], test.parts[1].parts
        return [(subject, constant.text) for constant in constants] if all(map(is_constant, constants)) else []
    if test.operator == "==":
        subject, constant = sorted(test.parts, key=is_constant)
        return [(subject, constant.text)] if is_constant(constant) and not effects(subject) else []
    return []


def chain(statement: Node) -> tuple[list[Node], list[Node]]:
    """The `if` and each `else if` after it, and the statements of the last `else`."""
    links = [statement]
    while alternatives := links[-1].all("alternative"):
        links += [part for part in alternatives if part.kind == "elif_clause"]
        if alternatives[-1].kind == "elif_clause":
            break
        rest = body(alternatives[-1])
        if len(rest) != 1 or rest[0].kind != "if_statement" or not comparisons(condition(rest[0])):
            return links, rest
        links.append(rest[0])
    return links, []


def to_switch(draft: Draft, statement: Node) -> None:
    links, rest = chain(statement)
    tests = [comparisons(condition(link)) for link in links]
    pairs = [pair for test in tests for pair in test]
    if len(links) < 2 or not all(tests) or len({subject.text for subject, _ in pairs}) > 1:
        return
    subject = pairs[0][0]
    if len({constant for _, constant in pairs}) < len(pairs):
        return
    allowed = {"java": NUMBERS[:4], "python": [""], "c": [*NUMBERS[:5], "", "unsigned", "unsigned char", "chtype"]}
    if type_of(subject) not in allowed[draft.language]:
        return
    if not draft.is_python and leaving(statement, "break_statement"):
        return
    bodies = [body(link.get("consequence")) for link in links]
    arms = [Arm([constant for _, constant in test], part) for test, part in zip(tests, bodies, strict=True)]
    cases = [case_text(draft, arm) for arm in arms + [Arm([], rest)] * bool(rest)]
    draft.replace(statement, draft.guarded("match" if draft.is_python else "switch", subject.text, cases))


def case_text(draft: Draft, arm: Arm) -> str:
    statements = draft.texts(arm.statements)
    if draft.is_python:
        return draft.compound("case " + (" | ".join(arm.values) or "_"), statements)
    statements += ["break;"] * can_complete(arm.statements)
    if any(statement.kind == "declaration" for statement in arm.statements):
        statements = [draft.block(statements)]
    return "\n".join(([f"case {value}:" for value in arm.values] or ["default:"]) + statements)


def disguise(draft: Draft) -> None:
    for node in draft.find("switch", "match_statement", "if_statement"):
        if node.kind != "if_statement":
            to_chain(draft, node)
            continue
        # The end of a chain may become a switch, and then the whole chain. That is one place.
        places = draft.places - sum(link in draft.replaced for link in chain(node)[0][1:2])
        to_switch(draft, node)
        if node in draft.replaced:
            draft.places = places + 1
