"""Works out the type of a Java or C expression, as far as its own file tells.

After `double[] a; int i;` the type of `a[i] * 2` is "double". That of `other.f()` is "", which means unknown.
"""

from functools import lru_cache

from syntax import Node, Program
from variables import c_declarator, resolve, variables

NUMBERS = ("byte", "char", "short", "int", "long", "float", "double")
TESTS = ("==", "!=", "<", "<=", ">", ">=", "&&", "||", "!")
LIBRARY = {
    **dict.fromkeys("atoi compareTo getch indexOf length rand size strcmp strncmp".split(), "int"),
    **dict.fromkeys("cos exp log sin sqrt".split(), "double"),
    **dict.fromkeys("contains endsWith equals hasNext isEmpty isNaN startsWith".split(), "boolean"),
    **dict.fromkeys("substring toString trim".split(), "String"),
    "charAt": "char",
    "strlen": "size_t",
}


def callee(call: Node) -> str:
    """The `f` of `f(x)` and of `a.f(x)`."""
    name = call.get("name", "function")
    return (name.parts[-1] if name.kind == "member" else name).text


def signature(function: Node) -> tuple[Node, str]:
    """The name of a function, and the type that it returns."""
    if function.program.language != "c":
        return function.get("name"), "".join(part.text for part in function.all("type", "dimensions"))
    name, _ = c_declarator(function, function.get("declarator"))
    words = [part.text for part in function.parts if part.kind == "type_qualifier" or part.role == "type"]
    return name, " ".join(words) + "*" * function.program.source.count("*", function.start, name.start)


@lru_cache(maxsize=64)
def functions(program: Program) -> dict[str, list[Node]]:
    by_name: dict[str, list[Node]] = {}
    for function in program.root.find("function"):
        by_name.setdefault(signature(function)[0].text, []).append(function)
    return by_name


def agreed(types: list[str]) -> str:
    return types[0] if len(set(types)) == 1 else ""


def promoted(types: list[str]) -> str:
    """The type of arithmetic on these."""
    if not all(name in NUMBERS for name in types):
        return "double" if "double" in types else ""
    return max(["int", *types], key=NUMBERS.index)


def number_type(text: str) -> str:
    if text.endswith(("l", "u")):
        return "" if "u" in text else "long"
    if text.startswith("0x") or text.lstrip("-").isdigit():
        return "int"
    return "float" if text.endswith("f") else "double"


def operation_type(node: Node) -> str:
    if node.operator in TESTS:
        return "boolean" if node.program.language == "java" else "int"
    types = [type_of(part) for part in node.parts]
    if node.operator == "+" and "String" in types:
        return "String"
    if node.operator == "+" and "" in types and node.program.language == "java":
        return ""
    return promoted(types[:1] if node.operator in ("<<", ">>", ">>>") else types)


def member_type(node: Node) -> str:
    owner, name = node.parts[0], node.parts[-1].text
    if name == "length" and type_of(owner).endswith("[]"):
        return "int"
    if owner.kind == "this":
        return agreed([field.type for field in variables(node.program).get(name, []) if not field.is_local])
    return ""


def call_type(call: Node) -> str:
    owner, own = call.get("object"), functions(call.program).get(callee(call))
    if own and (not owner or owner.kind == "this"):
        is_generic = any(function.get("type_parameters") for function in own)
        return "" if is_generic else agreed([signature(function)[1] for function in own])
    if owner and owner.text.endswith("Math") and callee(call) in ("abs", "min", "max"):
        return promoted([type_of(argument) for argument in call.get("arguments").parts])
    if owner and callee(call) in ("cos", "exp", "log", "sin", "sqrt") and not owner.text.endswith("Math"):
        return ""
    return LIBRARY.get(callee(call), "")


def type_of(node: Node) -> str:
    if node.program.language == "python":
        return ""
    match node.kind:
        case "identifier":
            variable = resolve(node)
            return variable.type if variable and variable.type != "var" else ""
        case "number":
            return number_type(node.text.lower().replace("_", ""))
        case "char":
            return "char"
        case "string":
            return "String" if node.program.language == "java" else "const char*"
        case "parentheses" | "update_expression":
            return type_of(node.parts[0])
        case "cast_expression":
            return node.get("type").text
        case "binary" | "unary":
            return operation_type(node)
        case "ternary":
            return agreed([type_of(part) for part in node.parts[1:]])
        case "member":
            return member_type(node)
        case "call":
            return call_type(node)
        case "subscript":
            whole = type_of(node.parts[0])
            return whole[:-2] if whole.endswith("[]") else whole[:-1] if whole.endswith("*") else ""
        case "new" if "<>" not in node.get("type").text:
            return node.get("type").text + "[]" * sum(part.operator.count("[") for part in node.all("dimensions"))
    return ""


def storable(type_name: str, language: str) -> str:
    """The type of a variable that can be given such a value. C passes an array as a pointer."""
    if language != "c" or "[]" not in type_name:
        return type_name
    return type_name[:-2] + "*" if type_name.count("[]") == 1 and type_name.endswith("[]") else ""
