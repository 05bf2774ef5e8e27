"""Puts conditions, arguments, return values and other subexpressions in temporaries, up to two for a statement.

return f(a + 1) * 2;    ->    int newPart = a + 1;
                              int topUnit = f(newPart) * 2;
                              return topUnit;
"""

from draft import Draft
from expressions import DUALS, effects, unwrapped
from inference import signature, storable, type_of
from statements import condition
from syntax import Node
from variables import resolve

WORTHWHILE = ("binary", "call", "subscript", "ternary", "cast_expression", "new")
# All the parts of these are evaluated, once each. It is not so for a lambda, `sizeof` or a comprehension.
EAGER = (*WORTHWHILE, "parentheses", "argument_list", "keyword_argument", "unary", "member", "assignment", "tuple")


def value_of(statement: Node) -> Node | None:
    """The expression that a statement evaluates first."""
    if statement.kind == "if_statement":
        return condition(statement)
    if statement.kind == "declaration":
        is_plain = statement.parent.kind in ("block", "case") and not statement.has_modifier("static")
        return statement.get("declarator").get("value") if is_plain else None
    return statement.parts[0] if statement.parts else None


def always_evaluated(node: Node) -> list[Node]:
    """A node and those below it that no `&&` or `?:` can skip, in the order of evaluation."""
    parts = node.parts if node.kind in EAGER else []
    if node.kind == "ternary":
        parts = [parts[1 if node.program.language == "python" else 0]]
    elif node.kind == "binary" and (node.operator in DUALS or len(parts) > 2):
        parts = parts[:1]
    elif node.kind == "assignment":
        parts = node.all("right")
    return [inner for part in parts for inner in always_evaluated(part)] + [node]


def can_go_first(node: Node, whole: Node) -> bool:
    """Whether it makes no difference to evaluate a node before the rest of an expression."""
    if any(not node.contains(other) and not other.contains(node) for other in effects(whole)):
        return False
    if not effects(node):
        return True
    for earlier in always_evaluated(whole):
        if earlier.end <= node.start and earlier.role not in ("function", "object"):
            variable = resolve(earlier)
            if earlier.kind in ("subscript", "member", "call") or (variable and not variable.is_local):
                return False
    updates = whole.kind == "assignment" and whole.operator != "="
    return not updates and not node.find("assignment", "update_expression")


def temporary_type(node: Node, whole: Node, statement: Node) -> str:
    language = node.program.language
    if node is whole and statement.kind == "return_statement" and not statement.enclosing("lambda"):
        return signature(statement.enclosing("function"))[1]
    if node is whole and statement.kind == "if_statement" and language == "java":
        return "boolean"
    found = storable(type_of(node), language)
    # Java can infer the type, unless it depends on where the value goes.
    is_inferable = (
        language == "java" and node.kind in ("binary", "subscript", "call") and "Collections" not in node.text
    )
    return found or ("var" if is_inferable else "")


def disguise(draft: Draft) -> None:
    for statement in draft.find("expression_statement", "declaration", "return_statement", "if_statement"):
        whole = value_of(statement)
        if not whole or not statement.enclosing("function"):
            continue
        whole = unwrapped(whole)
        candidates = []
        for node in always_evaluated(whole):
            is_stored = node.role == "right" and node.parent is whole and whole.operator == "="
            is_pointless = is_stored or (node is whole and statement.kind in ("expression_statement", "declaration"))
            if node.kind in WORTHWHILE and not is_pointless and can_go_first(node, whole):
                type_name = temporary_type(node, whole, statement)
                if draft.is_python or type_name not in ("", "void"):
                    candidates.append((node, type_name))
        chosen = draft.draw.sample(candidates, min(len(candidates), draft.draw.randint(1, 2)))
        declarations = []
        for node, type_name in sorted(chosen, key=candidates.index):
            name = draft.new_name()
            declarations.append(draft.declaration(type_name, name, draft.text(node)))
            is_grouped = node.parent.kind == "parentheses" and node.parent.parent is not statement
            draft.put(node.parent if is_grouped else node, name)
        if declarations:
            draft.expand(statement, [*declarations, draft.text(statement)])
