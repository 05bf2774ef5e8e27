"""Scatters print and logging calls, one for every two or three statements.

n = len(a)    ->    n = len(a)
f(n)                logging.debug("checking n %s", n)
                    f(n)
"""

from draft import THINGS, Draft
from inference import NUMBERS
from statements import COME_FIRST, JUMPS, statement_lists
from syntax import Node
from variables import Variable, has_value, resolve

OPENINGS = ("DEBUG", "at", "checking", "done with", "got", "here:", "now", "reached", "starting", "trace", "updated")
C_FORMATS = {"int": "%d", "short": "%d", "char": "%d", "long": "%ld", "size_t": "%zu", "float": "%f", "double": "%f"}

# Each is a call with a constant, the same with a value, and what has to be imported.
CHANNELS = {
    "java": [
        ('System.out.println("TEXT");', 'System.out.println("TEXT " + VALUE);', ""),
        ('System.out.print("TEXT\\n");', 'System.out.printf("TEXT %s%n", VALUE);', ""),
        ('System.err.println("TEXT");', 'System.err.println("TEXT = " + VALUE);', ""),
        ('LOGGER.info("TEXT");', 'LOGGER.fine("TEXT " + VALUE);', "import java.util.logging.Logger;"),
    ],
    "python": [
        ('print("TEXT")', 'print("TEXT", VALUE)', ""),
        ('print("TEXT", file=sys.stderr)', 'print(f"TEXT {VALUE}", file=sys.stderr)', "import sys"),
        ('sys.stdout.write("TEXT\\n")', 'sys.stderr.write("TEXT " + str(VALUE) + "\\n")', "import sys"),
        ('logging.info("TEXT")', 'logging.debug("TEXT %s", VALUE)', "import logging"),
        ('LOGGER.debug("TEXT")', 'LOGGER.info("TEXT %r", VALUE)', "import logging"),
    ],
    "c": [
        ('printf("TEXT\\n");', 'printf("TEXT FORMAT\\n", VALUE);', "#include <stdio.h>"),
        ('puts("TEXT");', 'fprintf(stdout, "TEXT FORMAT\\n", VALUE);', "#include <stdio.h>"),
        ('fputs("TEXT\\n", stderr);', 'fprintf(stderr, "TEXT FORMAT\\n", VALUE);', "#include <stdio.h>"),
        ('syslog(LOG_INFO, "TEXT");', 'syslog(LOG_DEBUG, "TEXT FORMAT", VALUE);', "#include <syslog.h>"),
    ],
}


def printable(near: Node, place: Node) -> list[Variable]:
    """The locals that one statement mentions, and that can be printed before another."""
    types = {"java": (*NUMBERS, "boolean", "String"), "python": ("",), "c": C_FORMATS}[place.program.language]
    mentioned = filter(None, (resolve(name) for name in near.find("identifier") if name.text != "self"))
    visible = (one for one in dict.fromkeys(mentioned) if one.is_local and one.scope.contains(place))
    return [one for one in visible if one.type in types and one.name.start < place.start and has_value(one, place)]


def logger(draft: Draft) -> str:
    """Declares a logger if there is a place for one, and says how to refer to it."""
    name = draft.draw.choice(["log", "logger", "tracer"])
    if name in draft.taken:
        name = draft.new_name()
    if draft.is_python:
        draft.imports += ["import logging", f"{name} = logging.getLogger(__name__)"]
        return name
    classes = [node for node in draft.program.root.parts if node.kind == "class"]
    if len(classes) != 1 or classes[0].get("body").kind != "class_body":
        return "Logger.getGlobal()"
    draft.require("import java.util.logging.Logger;")
    field = f'private static final Logger {name} = Logger.getLogger("{classes[0].get("name").text}");'
    draft.put(classes[0].get("body").children[0], "{\n" + field)
    return name


def disguise(draft: Draft) -> None:
    draw = draft.draw
    channels = draw.sample(CHANNELS[draft.language], draw.randint(1, 3))
    logger_name = logger(draft) if any("LOGGER" in channel[0] for channel in channels) else ""
    for statements in statement_lists(draft.program):
        for previous, statement in zip([*statements[:1], *statements], statements, strict=False):
            if statement.kind in COME_FIRST or draw.random() > 0.4:
                continue
            if previous is not statement and previous.kind in JUMPS:
                continue
            call, with_value, needed = draw.choice(channels)
            text = f"{draw.choice(OPENINGS)} {draw.choice(THINGS)}"
            if draw.random() < 0.6 and (candidates := printable(previous, statement)):
                variable = draw.choice(candidates)
                call = with_value.replace("FORMAT", C_FORMATS.get(variable.type, ""))
                call = call.replace("VALUE", variable.name.text)
            if needed:
                draft.require(needed)
            draft.expand(statement, [call.replace("TEXT", text).replace("LOGGER", logger_name), draft.text(statement)])
