"""Parses Java, Python and C into one kind of tree.

The grammars call the same thing by different names, so the common things are renamed: `a + b` is a "binary" with a
"left", an "operator" and a "right" in all three.

    program = Program("python", "x = f(1) + 2")
    [node.text for node in program.root.find("call", "binary")]    # ["f(1)", "f(1) + 2"]
"""

from collections.abc import Iterator
from functools import cached_property

import tree_sitter
import tree_sitter_c
import tree_sitter_java
import tree_sitter_python

EXTENSIONS = {"java": "java", "python": "py", "c": "c"}
GRAMMARS = {"java": tree_sitter_java, "python": tree_sitter_python, "c": tree_sitter_c}
PARSERS = {name: tree_sitter.Parser(tree_sitter.Language(module.language())) for name, module in GRAMMARS.items()}

SYNONYMS = {
    "assignment": "assignment_expression augmented_assignment",
    "binary": "binary_expression binary_operator boolean_operator comparison_operator",
    "block": "compound_statement constructor_body",
    "call": "call_expression method_invocation",
    "case": "case_statement switch_block_statement_group",
    "char": "char_literal character_literal",
    "class": "class_declaration class_definition enum_declaration interface_declaration",
    "comment": "block_comment line_comment",
    "declaration": "local_variable_declaration",
    "function": "constructor_declaration function_definition method_declaration",
    "lambda": "lambda_expression",
    "member": "attribute field_access field_expression",
    "new": "array_creation_expression object_creation_expression",
    "number": "decimal_floating_point_literal decimal_integer_literal float hex_integer_literal integer number_literal",
    "parentheses": "parenthesized_expression",
    "string": "string_literal",
    "subscript": "array_access subscript_expression",
    "switch": "switch_expression switch_statement",
    "ternary": "conditional_expression ternary_expression",
    "throw_statement": "raise_statement",
    "unary": "not_operator unary_expression unary_operator",
}
KINDS = {synonym: kind for kind, synonyms in SYNONYMS.items() for synonym in synonyms.split()}
LOOPS = ("for_statement", "enhanced_for_statement", "while_statement", "do_statement")


class Node:
    """A piece of a program. Its `role` is what it is to its parent, such as "condition". Keywords are "token"s."""

    __slots__ = ("children", "end", "first", "index", "kind", "parent", "program", "role", "start")

    def __init__(self, program: "Program", cursor: tree_sitter.TreeCursor, parent: "Node | None") -> None:
        parsed = cursor.node
        self.program, self.parent, self.role = program, parent, cursor.field_name
        self.kind = KINDS.get(parsed.type, parsed.type) if parsed.is_named else "token"
        self.start, self.end = parsed.start_byte, parsed.end_byte
        self.children: list[Node] = []
        # The program lists children before parents, so all that lies below a node is one slice of that list.
        self.first = len(program.nodes)
        if cursor.goto_first_child():
            self.children.append(Node(program, cursor, self))
            while cursor.goto_next_sibling():
                self.children.append(Node(program, cursor, self))
            cursor.goto_parent()
        self.index = len(program.nodes)
        if self.kind != "token":
            program.nodes.append(self)

    @property
    def text(self) -> str:
        return self.program.source[self.start : self.end]

    @property
    def parts(self) -> list["Node"]:
        """The children without keywords and punctuation."""
        return [child for child in self.children if child.kind != "token"]

    @property
    def operator(self) -> str:
        return " ".join(child.text for child in self.children if child.kind == "token")

    def get(self, *roles: str) -> "Node | None":
        for child in self.children:
            if child.role in roles:
                return child
        return None

    def all(self, *roles: str) -> list["Node"]:
        return [child for child in self.children if child.role in roles]

    def find(self, *kinds: str) -> list["Node"]:
        """The nodes of these kinds from here down, inner ones first."""
        return [node for node in self.program.nodes[self.first : self.index + 1] if node.kind in kinds]

    def ancestors(self) -> Iterator["Node"]:
        node = self.parent
        while node:
            yield node
            node = node.parent

    def enclosing(self, *kinds: str) -> "Node | None":
        node = self.parent
        while node and node.kind not in kinds:
            node = node.parent
        return node

    def contains(self, other: "Node") -> bool:
        return self.start <= other.start and other.end <= self.end

    def has_modifier(self, word: str) -> bool:
        holders = (child for child in self.children if child.kind in ("modifiers", "storage_class_specifier"))
        return any(word in holder.text.split() for holder in holders)


class Program:
    """A source text and its tree. The text must be ASCII, so that the parser's bytes are characters."""

    def __init__(self, language: str, source: str) -> None:
        self.language, self.source = language, source
        self.tree = PARSERS[language].parse(source.encode("ascii"))
        self.nodes: list[Node] = []

    @cached_property
    def root(self) -> Node:
        return Node(self, self.tree.walk(), None)

    def is_valid(self) -> bool:
        if self.language == "python":
            try:
                compile(self.source, "program", "exec")
            except SyntaxError:
                return False
        return not self.tree.root_node.has_error
