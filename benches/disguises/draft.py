"""Collects the edits of one disguise to one program, and writes the result out.

    draft = Draft(Program("python", "x = 1"), random.Random(1))
    [statement] = draft.find("expression_statement")
    draft.replace(statement, draft.compound("if True", [draft.text(statement)]))
    draft.finish().source    # "if True:\\n    x = 1\\n"

`text` includes the edits made so far, so a disguise works from the inside out, which is the order of `find`. It never
thinks of indentation: Python's blocks get brackets of their own here, and `finish` indents every line anew.
"""

import random
import re
from functools import cached_property

from syntax import Node, Program

OPEN, CLOSE = "\x02", "\x03"
LITERAL = re.compile(r""""(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""")
QUALITIES = "my cur new old first last next main local total final best top base inner outer raw used spare".split()
THINGS = """value item count data entry part piece amount number index result state level slot cell step size mark
    field score place range point group order limit store unit record source target factor""".split()
VERBS = "do get make run check find handle process compute update build apply prepare work calc".split()


class Draft:
    def __init__(self, program: Program, draw: random.Random) -> None:
        self.program, self.draw, self.language = program, draw, program.language
        self.is_python = self.language == "python"
        self.places = 0
        self.replaced: dict[Node, str] = {}
        self.touched: set[Node] = set()
        self.imports: list[str] = []
        if self.is_python:
            for block in self.find("block"):
                self.touched.update([block, *block.ancestors()])

    def find(self, *kinds: str) -> list[Node]:
        return self.program.root.find(*kinds)

    def text(self, node: Node) -> str:
        if node in self.replaced:
            return self.replaced[node]
        if node not in self.touched:
            return node.text
        text, position = "", node.start
        for child in node.children:
            text += self.program.source[position : child.start] + self.text(child)
            position = child.end
        text += self.program.source[position : node.end]
        return f"\n{OPEN}\n{text}\n{CLOSE}\n" if self.is_python and node.kind == "block" else text

    def texts(self, nodes: list[Node]) -> list[str]:
        return [self.text(node) for node in nodes]

    def put(self, node: Node, text: str) -> None:
        """Replaces a node without counting a place: for the lesser parts of an edit."""
        self.replaced[node] = text
        self.touched.update(node.ancestors())

    def replace(self, node: Node, text: str) -> None:
        self.put(node, text)
        self.places += 1

    def expand(self, statement: Node, statements: list[str]) -> None:
        """Puts several statements for one, with braces where only one may stand."""
        is_in_list = self.is_python or statement.parent.kind in ("block", "case")
        self.replace(statement, "\n".join(statements) if is_in_list else self.block(statements))

    def collapse(self, run: list[Node], text: str) -> None:
        """Puts one statement for several."""
        self.replace(run[0], text)
        for statement in run[1:]:
            self.put(statement, "")

    def block(self, statements: list[str]) -> str:
        if self.is_python:
            return "\n".join(["", OPEN, *(statements or ["pass"]), CLOSE, ""])
        return "\n".join(["{", *statements, "}"])

    def compound(self, head: str, statements: list[str]) -> str:
        return head + (":" if self.is_python else " ") + self.block(statements)

    def guarded(self, keyword: str, condition: str, statements: list[str]) -> str:
        """An `if` or a `while`."""
        return self.compound(f"{keyword} {condition}" if self.is_python else f"{keyword} ({condition})", statements)

    def simple(self, text: str) -> str:
        return text if self.is_python else text + ";"

    def declaration(self, type_name: str, name: str, value: str) -> str:
        return f"{name} = {value}" if self.is_python else f"{type_name} {name} = {value};"

    @property
    def true(self) -> str:
        return {"java": "true", "python": "True", "c": "1"}[self.language]

    @cached_property
    def taken(self) -> set[str]:
        return set(re.findall(r"\w+", self.program.source.lower().replace("_", "")))

    def new_name(self, starts: list[str] = QUALITIES) -> str:
        """A name such as `bestSlot` or `best_slot` that is not in the program yet."""
        start, end = self.draw.choice(starts), self.draw.choice(THINGS)
        while start + end in self.taken:
            end = self.draw.choice(THINGS) + self.draw.choice(["", str(self.draw.randrange(2, 100))])
        self.taken.add(start + end)
        return start + end.capitalize() if self.language == "java" else f"{start}_{end}"

    def require(self, line: str) -> None:
        """Adds an import, unless the program has it."""
        if line not in self.imports and line not in self.program.source.splitlines():
            self.imports.append(line)

    def finish(self) -> Program:
        lines = self.text(self.program.root).splitlines()
        leading = (number + 1 for number, line in enumerate(lines) if line.startswith(("package ", "from __future__")))
        position = max(leading, default=0)
        lines[position:position] = self.imports
        return Program(self.language, indent_python(lines) if self.is_python else indent_braces(lines))


def indent_python(lines: list[str]) -> str:
    """Also joins the lines of a statement, so that any part of it can be moved out of its brackets."""
    text, depth, brackets, is_continued = "", 0, 0, False
    for line in filter(None, map(str.strip, lines)):
        if line in (OPEN, CLOSE):
            depth += 1 if line == OPEN else -1
            continue
        text += (" " if is_continued else "\n" + "    " * depth) + line.removesuffix("\\")
        code = LITERAL.sub("", line)
        brackets += sum(map(code.count, "([{")) - sum(map(code.count, ")]}"))
        is_continued = brackets > 0 or line.endswith("\\")
    return text.lstrip() + "\n"


def indent_braces(lines: list[str]) -> str:
    text, depth = "", 0
    for line in filter(None, map(str.strip, lines)):
        text += "    " * (depth - line.startswith("}")) + line + "\n"
        if "{" in line or "}" in line:
            code = LITERAL.sub("", line)
            depth += code.count("{") - code.count("}")
    return text
