"""Spells out whose member is meant. Python always does, so it has no such disguise.

Java:  size = grow(LIMIT);    ->    this.size = this.grow(Stack.LIMIT);
C:     p->next                ->    (*p).next
"""

from draft import Draft
from inference import callee, functions
from syntax import Node
from variables import is_assigned, resolve


def qualifier(use: Node, declaration: Node) -> str | None:
    owner = declaration.enclosing("class", "new", "enum_constant")
    if owner.kind != "class" or not owner.contains(use):
        return None
    if declaration.has_modifier("static"):
        return owner.get("name").text
    is_in_own_class = use.enclosing("class_body", "enum_body") is owner.get("body")
    return "this" if is_in_own_class else owner.get("name").text + ".this"


def qualify_java(draft: Draft) -> None:
    for name in draft.find("identifier"):
        qualifiers = set()
        if name.role == "name" and name.parent.kind == "call" and not name.parent.get("object"):
            qualifiers = {qualifier(name, method) for method in functions(draft.program).get(callee(name.parent), [])}
        elif (field := resolve(name)) and field.declaration.kind == "field_declaration" and name is not field.name:
            # Java wants the bare name where a constant gets its value, and after `case`.
            sets_constant = is_assigned(name) and all(map(field.declaration.has_modifier, ("static", "final")))
            if not sets_constant and name.parent.kind != "switch_label":
                qualifiers = {qualifier(name, field.declaration)}
        if len(qualifiers) == 1 and None not in qualifiers:
            draft.replace(name, f"{qualifiers.pop()}.{name.text}")


def disguise(draft: Draft) -> None:
    if draft.language == "java":
        qualify_java(draft)
    for member in draft.find("member"):
        if member.operator == "->":
            draft.replace(member, "(*{}).{}".format(*draft.texts(member.parts)))
