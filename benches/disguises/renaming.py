"""What every student does first: removes the comments, and renames what the program declares.

    int sum(int[] a) { /* adds up */ ... }    ->    int calcSlot(int[] rawItem) { ... }

A name stays if something outside the file depends on it: `main`, a method that an interface or a base class may ask
for, a C function whose prototype is in a header, and a member that cannot be told from a library's.
"""

import collections
import re
import sys

from draft import QUALITIES, VERBS, Draft
from inference import callee, functions, signature, type_of
from syntax import Node
from variables import c_declarator, is_assigned, is_reference, resolve, variables

JAVA_FIXED = set("clone equals hashCode main readObject readResolve serialVersionUID toString writeObject".split())
PYTHON_BUILT_IN = {name for kind in (list, dict, set, str, collections.deque) for name in dir(kind)}


def remove_comments(draft: Draft) -> None:
    for comment in draft.find("comment"):
        draft.replace(comment, " ")
    for statement in draft.find("expression_statement"):
        if statement.parts and statement.parts[0].kind == "string":
            is_alone = all(part is statement or part.kind == "comment" for part in statement.parent.parts)
            draft.replace(statement, "pass" if is_alone else "")


def java_names(draft: Draft) -> list[Node]:
    classes = {node.get("name").text for node in draft.find("class")}
    fields = {name for name, found in variables(draft.program).items() if not all(one.is_local for one in found)}
    methods = set(functions(draft.program))
    fixed = set(JAVA_FIXED)
    for method in draft.find("function"):
        owner = method.parent.parent
        is_derived = owner.kind != "class" or owner.get("superclass", "interfaces")
        if is_derived and method.get("type") and not (method.has_modifier("private") or method.has_modifier("static")):
            fixed.add(method.get("name").text)
    names = []
    for name in draft.find("identifier", "type_identifier"):
        owner = name.parent.get("object") if name.role in ("name", "field") else None
        if owner and name.text in (fields if name.role == "field" else methods):
            owner_type = type_of(owner).split("<")[0] or (owner.text if re.fullmatch(r"[A-Z]\w*", owner.text) else "")
            if owner.kind == "this" or owner_type in classes:
                names.append(name)
            elif not owner_type:
                fixed.add(name.text)
        elif name.role == "name" and name.parent.kind in ("call", "function") and not owner:
            names += [name] * (name.text in methods)
        elif (name.text in classes and not name.enclosing("import_declaration")) or resolve(name):
            names.append(name)
    return [name for name in names if name.text not in fixed or (resolve(name) and name.text not in fields)]


def c_names(draft: Draft) -> list[Node]:
    words = draft.find("identifier", "type_identifier", "field_identifier", "statement_identifier")
    first = {word.text: word for word in reversed(words)}
    own = {name for name in functions(draft.program) if first[name].parent.kind == "function_declarator"} - {"main"}
    for node in draft.find("preproc_def", "preproc_function_def", "enumerator"):
        if not node.get("name").text.startswith("_") and not node.enclosing("preproc_ifdef", "preproc_if"):
            own.add(node.get("name").text)
    own |= {node.get("name").text for node in draft.find("struct_specifier") if node.get("name") and node.get("body")}
    own |= {c_declarator(node, node.get("declarator"))[0].text for node in draft.find("type_definition")}
    fields = {word.text for word in words if word.kind == "field_identifier" and word.role == "declarator"}
    # A variable from a header is of a structure from a header, whose fields may have the same names.
    for member in draft.find("member"):
        if member.parts[0].kind == "identifier" and not resolve(member.parts[0]):
            fields.discard(member.parts[-1].text)
    names = []
    for word in words:
        if variable := resolve(word):
            is_own = not variable.declaration.has_modifier("extern")
        else:
            is_own = word.text in (fields if word.kind == "field_identifier" else own)
        names += [word] * (is_own or word.parent.kind == "preproc_params")
    return names


def python_names(draft: Draft) -> list[Node]:
    declared = variables(draft.program)
    words = draft.find("identifier")
    imports = draft.find("import_statement", "import_from_statement")
    imported = {word.text for statement in imports for word in statement.find("identifier")}
    has_strangers = any(node.parts[0].text.split(".")[0] not in sys.stdlib_module_names for node in imports)
    members = {name for name, found in declared.items() if any(one.scope.kind == "class" for one in found)}
    attributes = [word for word in words if word.role == "attribute" and word.parent.parts[0].text not in imported]
    members |= {word.text for word in attributes if word.parent.parts[0].text == "self" and is_assigned(word.parent)}
    fixed = {"self", "cls", "_"} | imported
    for word in attributes:
        if word.parent.parts[0].text != "self" and (has_strangers or word.text in PYTHON_BUILT_IN):
            members.discard(word.text)
    for node in draft.find("class"):
        bases = [base.text for holder in node.all("superclasses") for base in holder.parts]
        if any(base != "object" and base not in declared for base in bases):
            members -= {word.text for word in node.find("identifier")}
    names = [word for word in attributes if word.text in members]
    for word in words:
        if word.role == "name" and word.parent.kind == "keyword_argument":
            call = word.enclosing("call")
            names += [word] * bool(call and callee(call) in declared and word.text in declared)
        elif word.role == "name" and word.parent.kind in ("function", "class"):
            is_member = (owner := word.parent.enclosing("class", "function")) and owner.kind == "class"
            names += [word] * (not is_member or word.text in members)
        elif is_reference(word) and (variable := resolve(word)):
            names += [word] * (variable.scope.kind != "class" or word.text in members)
    return [name for name in names if name.text not in fixed and not name.text.endswith("__")]


def rename(draft: Draft) -> None:
    function_names = {signature(function)[0].text for function in draft.find("function")}
    new_names: dict[str, str] = {}
    for name in {"java": java_names, "python": python_names, "c": c_names}[draft.language](draft):
        old = name.text
        if old not in new_names:
            new = draft.new_name(VERBS if old in function_names and old[0].islower() else QUALITIES)
            if old.isupper() and len(old) > 1:
                new = re.sub("(?=[A-Z])", "_", new).upper()
            elif old[0].isupper():
                new = "".join(word[0].upper() + word[1:] for word in new.split("_"))
            new_names[old] = new
        draft.replace(name, new_names[old])
    # The body of a macro is not parsed. Its strings and members are matched too, so that they stay as they are.
    words = re.compile(r"""(?:\.|->)?\w+|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'""")
    for macro in draft.find("preproc_arg"):
        draft.put(macro, words.sub(lambda word: new_names.get(word[0], word[0]), macro.text))
