"""Writes every loop as another kind of loop.

for (int i = 0; i < n; i++) f(i);    ->    int i = 0; while (i < n) { f(i); i++; }
while (more()) f();                  ->    while (true) { if (!more()) break; f(); }
for i in range(n): f(i)              ->    i = 0; while i < n: f(i); i += 1
"""

import re

from draft import Draft
from expressions import effects, negated
from inference import type_of
from statements import body, can_complete, condition, is_endless, leaving
from syntax import LOOPS, Node
from variables import is_assigned, resolve, variables


def stepping(draft: Draft, loop: Node, steps: list[str]) -> list[str]:
    """The body of a loop, with the steps at its end and before each `continue`."""
    for jump in leaving(loop.get("body"), "continue_statement"):
        if steps and not jump.parts:
            draft.expand(jump, [*steps, jump.text])
            draft.places -= 1
    statements = body(loop.get("body"))
    return draft.texts(statements) + (steps if can_complete(statements) else [])


def exit_unless(draft: Draft, test: Node) -> str:
    return draft.guarded("if", negated(draft, test), [draft.simple("break")])


def from_while(draft: Draft, loop: Node) -> list[str]:
    test, statements = condition(loop), draft.texts(body(loop.get("body")))
    if is_endless(loop):
        return [] if draft.is_python else [draft.compound("for (;;)", statements)]
    forms = [draft.guarded("while", draft.true, [exit_unless(draft, test), *statements])]
    if not draft.is_python:
        forms.append(draft.compound(f"for (; {draft.text(test)};)", statements))
        forms.append(
            draft.guarded("if", draft.text(test), [f"do {draft.block(statements)} while ({draft.text(test)});"])
        )
    return [draft.draw.choice(forms)]


def from_do(draft: Draft, loop: Node) -> list[str]:
    statements, test = body(loop.get("body")), condition(loop)
    if leaving(loop.get("body"), "continue_statement") or is_endless(loop) or not can_complete(statements):
        return []
    return [draft.guarded("while", draft.true, [*draft.texts(statements), exit_unless(draft, test)])]


def from_for(draft: Draft, loop: Node) -> list[str]:
    starts, test = loop.all("init", "initializer"), condition(loop)
    statements = stepping(draft, loop, [text + ";" for text in draft.texts(loop.all("update"))])
    result = [text.removesuffix(";") + ";" for text in draft.texts(starts)]
    if test and not is_endless(loop) and draft.draw.random() < 0.25:
        result.append(draft.guarded("while", draft.true, [exit_unless(draft, test), *statements]))
    else:
        result.append(draft.guarded("while", draft.text(test) if test else draft.true, statements))
    # The counter now outlives the loop. It gets a name of its own if another variable has this one.
    for name, namesakes in variables(draft.program).items():
        if any(variable.scope is loop for variable in namesakes):
            if any(other.scope is not loop and is_rival(other.scope, loop) for other in namesakes):
                new_name = draft.new_name()
                result = [re.sub(rf"(?<![\w])(?<!\.)(?<!->){name}\b", new_name, text) for text in result]
    return result


def is_rival(scope: Node, loop: Node) -> bool:
    return scope.contains(loop) or loop.parent.contains(scope)


def from_for_each(draft: Draft, loop: Node) -> list[str]:
    source, item, name = loop.get("value"), loop.get("type").text, loop.get("name").text
    statements, cursor = draft.texts(body(loop.get("body"))), draft.new_name()
    source_type = type_of(source)
    if source_type.endswith("[]") and not effects(source):
        head = f"for (int {cursor} = 0; {cursor} < {source.text}.length; {cursor}++)"
        return [draft.compound(head, [f"{item} {name} = {source.text}[{cursor}];", *statements])]
    if source_type.endswith(">"):
        statements = [f"{item} {name} = {cursor}.next();", *statements]
        return [f"var {cursor} = {source.text}.iterator();", draft.guarded("while", f"{cursor}.hasNext()", statements)]
    return []


def is_counter(name: Node, loop: Node) -> bool:
    """Whether nothing but `for` statements sets a Python variable, and nothing outside them reads it."""
    variable = resolve(name)
    for use in variable.scope.find("identifier") if variable else []:
        if use.text == name.text and use is not name and resolve(use) == variable:
            targets = [node.get("left") for node in use.ancestors() if node.kind == "for_statement"]
            if not any(target.text == name.text for target in targets) or (loop.contains(use) and is_assigned(use)):
                return False
    return variable is not None


def from_python_for(draft: Draft, loop: Node) -> list[str]:
    name, source = loop.get("left"), loop.get("right")
    if source.kind != "call" or source.get("function").text != "range" or not is_counter(name, loop):
        return from_python_for_each(draft, loop)
    arguments = source.get("arguments").parts
    start = arguments[0].text if len(arguments) > 1 else "0"
    end = arguments[len(arguments) > 1]
    step = arguments[2].text if len(arguments) > 2 else "1"
    if not re.fullmatch(r"-?\d+", step) or source.find("list_splat"):
        return from_python_for_each(draft, loop)
    counter, result, limit = draft.new_name() if name.text == "_" else name.text, [], end.text
    changed = {use.text for use in loop.find("identifier") if is_assigned(use)}
    if end.find("call", "member", "subscript", "ternary") or changed & {use.text for use in end.find("identifier")}:
        limit = draft.new_name()
        result.append(f"{limit} = {end.text}")
    comparison, update = (">", f"-= {step[1:]}") if step.startswith("-") else ("<", f"+= {step}")
    statements = stepping(draft, loop, [f"{counter} {update}"])
    return [*result, f"{counter} = {start}", draft.guarded("while", f"{counter} {comparison} {limit}", statements)]


def from_python_for_each(draft: Draft, loop: Node) -> list[str]:
    source = loop.get("right")
    if source.kind == "expression_list" or f"{source.text}.append" in loop.text:
        return []
    items, index = draft.new_name(), draft.new_name()
    fetch = [f"{loop.get('left').text} = {items}[{index}]", f"{index} += 1"]
    new_loop = draft.guarded("while", f"{index} < len({items})", fetch + draft.texts(body(loop.get("body"))))
    return [f"{items} = list({source.text})", f"{index} = 0", new_loop]


def disguise(draft: Draft) -> None:
    rewrites = {
        "while_statement": from_while,
        "do_statement": from_do,
        "for_statement": from_python_for if draft.is_python else from_for,
        "enhanced_for_statement": from_for_each,
    }
    for loop in draft.find(*LOOPS):
        if loop.parent.kind != "labeled_statement" and not loop.get("alternative"):
            if statements := rewrites[loop.kind](draft, loop):
                draft.expand(loop, statements)
