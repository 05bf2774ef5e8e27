"""Finds the variables of a program, and which of them a name means at a place.

In `int n; void f(int[] n) { g(n); }` the last `n` is the parameter: a local of type `int[]`.
"""

from functools import lru_cache
from typing import NamedTuple

from syntax import Node, Program

COMPREHENSIONS = ("list_comprehension", "set_comprehension", "dictionary_comprehension", "generator_expression")
PYTHON_SCOPES = ("function", "lambda", "class", *COMPREHENSIONS)
SCOPES = ("block", "switch_block", "for_statement", "enhanced_for_statement", "catch_clause", "lambda", "function")
PATTERNS = ("pattern_list", "tuple_pattern", "list_pattern", "list_splat_pattern", "dictionary_splat_pattern")
PARAMETERS = ("formal_parameter", "catch_formal_parameter", "enhanced_for_statement", "parameter_declaration")


class Variable(NamedTuple):
    """`type` is empty in Python, and where it is too intricate to be written before a name."""

    name: Node
    type: str
    declaration: Node
    scope: Node

    @property
    def is_local(self) -> bool:
        return self.scope.kind in SCOPES or self.scope.kind in COMPREHENSIONS


def is_reference(name: Node) -> bool:
    """Whether an identifier may be a variable, unlike `b` in `a.b`, in Java's `b()` and in Python's `f(b=1)`."""
    if name.role in ("field", "attribute") or name.parent.kind in ("scoped_identifier", "dotted_name"):
        return False
    return name.role != "name" or name.parent.kind not in ("call", "function", "class", "keyword_argument")


def is_assigned(name: Node) -> bool:
    while name.parent.kind in (*PATTERNS, "parentheses"):
        name = name.parent
    if name.parent.kind in ("update_expression", "as_pattern_target", "delete_statement"):
        return True
    return name.role == "left" and name.parent.kind in ("assignment", "for_statement", "for_in_clause")


def overwrites(statement: Node, name: str) -> bool:
    """Whether a statement starts by giving a variable a value, as `i = 0;` and `for (i = 0; ...)` do."""
    start = statement.get("init", "initializer") or statement
    start = start.parts[0] if start.kind == "expression_statement" else start
    if start.kind != "assignment" or start.operator != "=":
        return False
    uses = [use for use in start.find("identifier") if use.text == name and is_reference(use)]
    return len(uses) == 1 and is_assigned(uses[0]) and start.get("left").contains(uses[0])


def c_declarator(declaration: Node, declarator: Node) -> tuple[Node, str]:
    """The name and the type. An array is written as in Java, so `char *a[3]` has the type `char*[]`."""
    base = [part.text for part in declaration.parts if part.kind == "type_qualifier" or part.role == "type"]
    suffix = ""
    while declarator.parts and not declarator.kind.endswith("identifier"):
        suffix += {"pointer_declarator": "*", "array_declarator": "[]", "init_declarator": ""}.get(declarator.kind, "(")
        declarator = declarator.get("declarator") or declarator.parts[0]
    type_name = " ".join(base) + suffix
    return declarator, "" if "(" in type_name or "{" in type_name else type_name


def c_variables(root: Node) -> list[Variable]:
    found = []
    for declaration in root.find("declaration", "parameter_declaration"):
        is_parameter = declaration.kind == "parameter_declaration"
        scope = declaration.enclosing(*SCOPES, *["declaration"] * is_parameter) or root
        for declarator in declaration.all("declarator"):
            name, type_name = c_declarator(declaration, declarator)
            if name.kind == "identifier" and name.parent.kind != "function_declarator":
                found.append(Variable(name, type_name, declaration, scope))
    return found


def java_variables(root: Node) -> list[Variable]:
    found = []
    for node in root.find("variable_declarator", *PARAMETERS):
        declaration = node.parent if node.kind == "variable_declarator" else node
        type_name = "".join(part.text for part in declaration.all("type") + node.all("dimensions"))
        scope = node if node.kind in SCOPES else node.enclosing(*SCOPES, "class", "class_body")
        found.append(Variable(node.get("name"), type_name, declaration, scope))
    return found


def python_variables(root: Node) -> list[Variable]:
    shared = {
        (statement.enclosing("function"), name.text)
        for statement in root.find("global_statement", "nonlocal_statement")
        for name in statement.parts
    }
    found = []
    for name in root.find("identifier"):
        holder = name.parent
        if holder.kind.endswith(("_parameter", "splat_pattern")) and holder.parts[0] is name:
            holder = holder.parent
        is_parameter = holder.kind in ("parameters", "lambda_parameters")
        is_definition = name.role == "name" and holder.kind in ("function", "class")
        if is_parameter or is_definition or is_assigned(name):
            scope = holder.enclosing(*PYTHON_SCOPES) or root
            if (scope, name.text) not in shared:
                found.append(Variable(name, "", holder, scope))
    return found


@lru_cache(maxsize=64)
def variables(program: Program) -> dict[str, list[Variable]]:
    """The variables of each name, those of the smallest scope first."""
    collect = {"java": java_variables, "python": python_variables, "c": c_variables}[program.language]
    by_name: dict[str, list[Variable]] = {}
    for variable in sorted(collect(program.root), key=lambda variable: variable.scope.end - variable.scope.start):
        by_name.setdefault(variable.name.text, []).append(variable)
    return by_name


def lookup(name: str, place: Node) -> Variable | None:
    is_python = place.program.language == "python"
    for variable in variables(place.program).get(name, []):
        if not variable.scope.contains(place):
            continue
        if is_python and variable.scope.kind == "class" and place.enclosing(*PYTHON_SCOPES) is not variable.scope:
            continue
        if is_python or not variable.is_local or variable.name.start <= place.start:
            return variable
    return None


def resolve(name: Node) -> Variable | None:
    return lookup(name.text, name) if name.kind == "identifier" and is_reference(name) else None


def has_value(variable: Variable, place: Node) -> bool:
    """Whether a local has been given a value on every way to a place."""
    declaration = variable.declaration
    if "parameter" in declaration.kind or declaration.kind == "enhanced_for_statement":
        return True
    if declaration.kind == "declaration":
        declarators = (part for part in declaration.all("declarator") if part.contains(variable.name))
        if any(part.get("value") and part.end <= place.start for part in declarators):
            return True
    name = variable.name.text
    for node in [place, *place.ancestors()]:
        if node is variable.scope:
            break
        if node.role == "body" and (target := node.parent.get("left")):
            if any(part.text == name for part in target.find("identifier")):
                return True
        if node.parent.kind in ("block", "case", "for_statement"):
            if any(overwrites(other, name) for other in node.parent.parts if other.end <= node.start):
                return True
    return False
