"""Puts the body of a function that only returns an expression in the place of its calls.

int twice(int x) { return 2 * x; }  ...  twice(a[i])    ->    (2 * a[i])

The function itself stays, since another file may call it.
"""

from draft import Draft
from expressions import ATOMS, effects, operand
from inference import callee, functions, signature, type_of
from syntax import Node
from variables import COMPREHENSIONS, Variable, is_reference, lookup, resolve, variables


def returned(function: Node) -> Node | None:
    statements = function.get("body").parts if function.get("body") else []
    if len(statements) != 1 or statements[0].kind != "return_statement" or not statements[0].parts:
        return None
    value = statements[0].parts[0]
    is_intricate = value.find("assignment", "update_expression", "lambda", "class_body", *COMPREHENSIONS)
    return None if is_intricate or type_of(value) != signature(function)[1] else value


def parameters(function: Node) -> list[Variable]:
    own = (one for found in variables(function.program).values() for one in found if one.scope is function)
    return sorted((one for one in own if one.name.text != "self"), key=lambda one: one.name.start)


def inlined(draft: Draft, call: Node, function: Node, value: Node) -> str | None:
    arguments, formals = call.get("arguments").parts, parameters(function)
    if [type_of(argument) for argument in arguments] != [formal.type for formal in formals]:
        return None
    if any(effects(one) or one.kind == "keyword_argument" or "splat" in one.kind for one in arguments):
        return None
    given = dict(zip(formals, arguments, strict=True))
    copy = Draft(draft.program, draft.draw)
    for name in filter(is_reference, value.find("identifier")):
        if resolve(name) in given:
            copy.put(name, operand(draft, given[resolve(name)]))
        elif name.text != "self" and resolve(name) != lookup(name.text, call):
            return None
    return copy.text(value) if value.kind in ATOMS else f"({copy.text(value)})"


def inline(draft: Draft) -> None:
    for call in draft.find("call"):
        candidates = functions(draft.program).get(callee(call), [])
        if len(candidates) != 1 or call.parent.kind == "expression_statement":
            continue
        [function] = candidates
        owner = function.enclosing("class", "function")
        spelling = ("self." if draft.is_python and owner else "") + callee(call) + "("
        if call.text.startswith(spelling) and owner is call.enclosing("class") and not function.contains(call):
            if (value := returned(function)) and (text := inlined(draft, call, function, value)):
                draft.replace(call, text)
