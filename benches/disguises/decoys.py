"""Adds an unrelated `main` to a program that has none.

It strings together a few small exercises, with new names and numbers each time. An exercise is written once,
in a shorthand that is turned into each language:

    int A = 0                 int newSlot = 0;
    while A < N        ->     while (newSlot < 17) {
    print A                   System.out.println("rate " + newSlot);
"""

import re

from draft import THINGS, Draft

# A, B and C are variables, and each N is some number. `end` closes a block.
EXERCISES = (
    "int A = 0; int B = 1; while B < N * N; int C = A + B; A = B; B = C; end; print A",
    "int A = N; int B = 0; while A != 1; if A % 2 == 0; A = A >> 1; else; A = 3 * A + 1; end; B += 1; end; print B",
    "int A = N * N; int B = N; while B > 0; int C = A % B; A = B; B = C; end; print A",
    "int A = 0; for B; if B % 3 == 0; A += B; end; end; print A",
    "for A; int B = 0; for C; B += A * C; end; print B; end",
    "int A = N; int B = N; if A > B; print A; else; print B; end",
    "int A = 1; for B; A = (A * N + B) % N; print A; end",
    "int A = N * N + N; int B = 0; while A > 0; B += A & 1; A = A >> 1; end; print B",
    "int A = N; int B = 0; for C; if C * C <= A; B = C; end; end; print A; print B",
    "int A = N * 100; int B = N; int C = 0; while A >= B; A -= B; C += 1; end; print C; print A",
    "int A = N; int B = A * A; int C = B * A - N; print B; print C",
    "int A = N; for B; if A > N; A -= B; else; A += N; end; end; print A",
)
PRINTS = {"java": 'System.out.println("{} " + {});', "python": 'print("{}", {})', "c": 'printf("{} %d\\n", {});'}


def translated(draft: Draft, lines: list[str]) -> list[str]:
    """Takes lines of the shorthand from the list, up to the end of the block."""
    statements = []
    while lines and lines[0] not in ("end", "else"):
        line = lines.pop(0)
        keyword, _, rest = line.partition(" ")
        if keyword in ("if", "while", "for"):
            if keyword == "for":
                limit = draft.draw.randint(4, 20)
                head = f"{rest} in range({limit})" if draft.is_python else f"int {rest} = 0; {rest} < {limit}; {rest}++"
            else:
                head = rest
            statements.append(draft.guarded(keyword, head, translated(draft, lines)))
            if lines.pop(0) == "else":
                statements[-1] += " " + draft.compound("else", translated(draft, lines))
                lines.pop(0)
        elif keyword == "print":
            statements.append(PRINTS[draft.language].format(draft.draw.choice(THINGS), rest))
        else:
            statements.append(line.removeprefix("int ") if draft.is_python else line + ";")
    return statements


def exercise(draft: Draft, shorthand: str) -> list[str]:
    names = {letter: draft.new_name() for letter in "ABC"}
    filled = re.sub(r"[ABCN]", lambda letter: names.get(letter[0]) or str(draft.draw.randint(2, 99)), shorthand)
    return translated(draft, filled.split("; "))


def disguise(draft: Draft) -> None:
    if re.search(r"\bmain\s*\(|__main__", draft.program.source):
        return
    statements: list[str] = []
    for shorthand in draft.draw.sample(EXERCISES, len(EXERCISES)):
        if sum(len(re.findall(r"^[\w}]", text, re.MULTILINE)) for text in statements) < 18:
            statements += exercise(draft, shorthand)
    last = draft.program.root.parts[-1]
    if draft.language == "java":
        main = draft.compound("public static void main(String[] args)", statements)
        draft.replace(last.get("body").children[-1], main + "\n}")
    elif draft.language == "c":
        draft.require("#include <stdio.h>")
        ending = draft.program.root.children[-1]
        draft.replace(
            ending, ending.text + "\n" + draft.compound("int main(int argc, char **argv)", [*statements, "return 0;"])
        )
    else:
        call = draft.guarded("if", '__name__ == "__main__"', ["main()"])
        draft.replace(last, "\n".join([draft.text(last), draft.compound("def main()", statements), call]))
