"""Moves runs of statements, and expressions, into new functions.

    int s = 0;                           int s = calcUnit(a);
    for (int x : a) s += x;      ->      ...
    ...                                  private int calcUnit(int[] a) { int s = 0; for (int x : a) s += x; return s; }

The locals that a run reads become parameters. One that it sets for later is returned; Python can return several.
"""

import re
from typing import NamedTuple

import inlining
from draft import VERBS, Draft
from inference import callee, storable, type_of
from statements import body, can_complete, leaving, runs
from syntax import LOOPS, Node
from variables import Variable, has_value, is_assigned, overwrites, resolve

# What means something else in another function.
IMMOVABLE = """return_statement goto_statement labeled_statement yield await lambda function class class_body
    explicit_constructor_invocation sizeof_expression delete_statement preproc_def""".split()
# C macros that set their arguments, or may do so.
MACRO = re.compile(r"get\w*yx|va_\w+|[A-Z_]+")


class Flow(NamedTuple):
    """The locals that go into a run, that it sets before it reads them, and that are needed after it."""

    inputs: list[Variable]
    scratch: list[Variable]
    outputs: list[Variable]


def is_movable(node: Node, function: Node) -> bool:
    if node.find(*IMMOVABLE) or leaving(node, "break_statement", "continue_statement"):
        return False
    match node.program.language:
        case "c":
            return not any(MACRO.fullmatch(callee(call)) for call in node.find("call"))
        case "java":
            # A final field can only be set in a constructor, and a checked exception has to be declared.
            targets = (resolve(assignment.get("left")) for assignment in node.find("assignment"))
            sets_field = not function.get("type") and any(not target or not target.is_local for target in targets)
            attempt = node.enclosing("try_statement")
            return not sets_field and not (attempt and re.search(r"catch \((?!Runtime)", attempt.text))
    return "super()" not in node.text and not any(not throw.parts for throw in node.find("throw_statement"))


def is_shared(variable: Variable, uses: list[Node]) -> bool:
    """Whether a copy of a C variable would not do: it is static, a structure, or has its address taken."""
    if variable.declaration.has_modifier("static"):
        return True
    return any(use.parent.operator == "." or use.parent.text == "&" + use.text for use in uses)


def flow(run: list[Node], uses: dict[Variable, list[Node]]) -> Flow | None:
    start, end, language = run[0].start, run[-1].end, run[0].program.language
    result = Flow([], [], [])
    loops = [node for node in run[0].ancestors() if node.kind in LOOPS]
    for variable, everywhere in uses.items():
        inside = [use for use in everywhere if start <= use.start < end]
        if not inside or (start <= variable.scope.start and variable.scope.end <= end):
            continue
        is_declared = start <= variable.name.start < end
        is_read_later = everywhere[-1].start >= end
        if language != "python" and (is_read_later or not is_declared):
            if not storable(variable.type, language) or variable.type == "var":
                return None
            if language == "c" and (is_shared(variable, everywhere) or (is_declared and "[]" in variable.type)):
                return None
            if is_declared and not has_value(variable, following(run)):
                return None
        first = next(statement for statement in run if statement.contains(inside[0]))
        if is_declared and language == "python" and is_read_later and not has_value(variable, following(run)):
            return None
        if not is_declared and overwrites(first, variable.name.text):
            result.scratch.append(variable)
        elif not is_declared:
            if not has_value(variable, run[0]):
                return None
            result.inputs.append(variable)
        comes_round = not is_declared and any(not loop.get("body").contains(variable.scope) for loop in loops)
        if (is_declared or any(map(is_assigned, inside))) and (is_read_later or comes_round):
            result.outputs.append(variable)
    return result if len(result.outputs) <= (3 if language == "python" else 1) and len(result.inputs) <= 6 else None


def following(run: list[Node]) -> Node:
    """The statement after a run, or the last one if there is none."""
    return next((other for other in run[-1].parent.parts if other.start >= run[-1].end), run[-1])


class Extractor:
    """Splits one function."""

    def __init__(self, draft: Draft, function: Node) -> None:
        self.draft, self.function = draft, function
        self.definitions: list[str] = []
        self.uses: dict[Variable, list[Node]] = {}
        for name in function.find("identifier"):
            if (variable := resolve(name)) and variable.is_local:
                self.uses.setdefault(variable, []).append(name)

    def define(self, result_type: str, inputs: list[Variable], statements: list[str]) -> str:
        """Makes a helper, and gives the call of it."""
        draft, function = self.draft, self.function
        name, names = draft.new_name(VERBS), [variable.name.text for variable in inputs]
        parameters = ", ".join(f"{storable(one.type, draft.language)} {one.name.text}" for one in inputs)
        if draft.language == "java":
            generics = [part.text for part in function.all("type_parameters")]
            throws = [part.text for part in function.parts if part.kind == "throws"]
            modifiers = "private static" if function.has_modifier("static") else "private"
            head = " ".join([modifiers, *generics, result_type, f"{name}({parameters})", *throws])
        elif draft.language == "c":
            head = f"static {result_type} {name}({parameters or 'void'})"
        elif self.is_method():
            names = [other for other in names if other != "self"]
            head, name = f"def {name}({', '.join(['self', *names])})", f"self.{name}"
        else:
            head = f"def {name}({', '.join(names)})"
        self.definitions.append(draft.compound(head, statements))
        return f"{name}({', '.join(names)})"

    def is_method(self) -> bool:
        return self.draft.is_python and self.function.get("parameters").text.startswith("(self")

    def extract_run(self, run: list[Node]) -> bool:
        draft = self.draft
        is_small = len(run) == 1 and not run[0].find("block", "if_statement", *LOOPS)
        is_everything = run == body(self.function.get("body"))
        if is_small or is_everything or not can_complete(run):
            return False
        if not all(is_movable(statement, self.function) for statement in run) or not (found := flow(run, self.uses)):
            return False
        statements = draft.texts(run)
        if not draft.is_python:
            statements[:0] = [f"{variable.type} {variable.name.text};" for variable in found.scratch]
        if not found.outputs:
            draft.collapse(run, draft.simple(self.define("void", found.inputs, statements)))
            return True
        output, names = found.outputs[0], ", ".join(variable.name.text for variable in found.outputs)
        call = self.define(output.type, found.inputs, [*statements, draft.simple(f"return {names}")])
        is_declared = run[0].start <= output.name.start
        draft.collapse(run, draft.declaration(output.type if is_declared else "", names, call).strip())
        return True

    def extract_expression(self, statement: Node) -> None:
        """Extracts the largest operation that a statement has outside its blocks, if that is worth a function."""
        own = statement.get("condition") if statement.find("block") or statement.get("condition") else statement
        if not own or not is_movable(
            own.parts[0] if own.kind == "return_statement" and own.parts else own, self.function
        ):
            return
        for node in sorted(own.find("binary"), key=lambda node: node.start - node.end)[:1]:
            is_worthwhile = len(node.find("binary", "subscript", "call")) > 1
            result_type = type_of(node)
            if not is_worthwhile or node.find("assignment", "update_expression") or statement.has_modifier("static"):
                continue
            if (result_type or self.draft.is_python) and (found := flow([node], self.uses)):
                statements = [self.draft.simple(f"return {self.draft.text(node)}")]
                self.draft.replace(node, self.define(result_type, found.inputs, statements))

    def split(self, statements: list[Node]) -> None:
        """Extracts what it can from a list, and looks for more inside the statements that stay."""
        for run in runs(statements, self.draft.draw, 2, 5):
            while run:
                length = next((n for n in range(len(run), 0, -1) if self.extract_run(run[:n])), 0)
                if not length:
                    self.look_inside(run[0])
                run = run[length or 1 :]

    def look_inside(self, node: Node) -> None:
        if node.kind in ("block", "case") and node.parent.kind not in ("switch", "match_statement"):
            self.split(body(node))
        elif node.kind not in ("function", "lambda", "class", "class_body", "explicit_constructor_invocation"):
            is_statement = node.kind.endswith("_statement") or node.kind == "declaration"
            if is_statement and node.kind != "for_statement" and self.draft.draw.random() < 0.5:
                self.extract_expression(node)
            for part in node.parts:
                self.look_inside(part)


def disguise(draft: Draft) -> None:
    if draft.draw.random() < 0.5:
        inlining.inline(draft)
    for function in draft.find("function"):
        has_closures = draft.is_python and function.find("global_statement", "nonlocal_statement", "function")[1:]
        if not function.get("body") or function.enclosing("function") or has_closures:
            continue
        extractor = Extractor(draft, function)
        if draft.is_python and function.enclosing("class") and not extractor.is_method():
            continue
        extractor.split(body(function.get("body")))
        whole = function.parent if function.parent.kind == "decorated_definition" else function
        prototypes = [text.partition(" {")[0] + ";" for text in extractor.definitions if draft.language == "c"]
        draft.put(whole, "\n".join([*prototypes, draft.text(whole), *extractor.definitions]))
