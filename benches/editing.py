#!/usr/bin/env python3
"""Times how soon `clonehound lsp` answers an edit, beside jscpd's scan of the same project.

usage: editing.py BINARY FOLDER

FOLDER was filled by corpora.sh. In files of Django that are drawn by their size, it pastes 40 lines of another file,
types a statement letter by letter, and undoes it all. The time runs from sending a text to its diagnostics.
"""

import json
import random
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path

from peers import Benchmark
from serving import peak_bytes

FILES = 60
PASTED_LINES = 40
TYPED = "x = f(a)\n"


class Editor:
    def __init__(self, binary: Path, project: Path) -> None:
        self.process = subprocess.Popen([binary, "lsp", "--no-cache"], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.version = 0
        self.send("initialize", {"rootUri": project.as_uri(), "capabilities": {}}, id=1)
        self.receive()
        self.send("initialized", {})

    def send(self, method: str, parameters: dict, **fields: int) -> None:
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": parameters} | fields).encode()
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
        self.process.stdin.flush()

    def receive(self) -> dict:
        length = int(self.process.stdout.readline().split()[1])
        self.process.stdout.readline()
        return json.loads(self.process.stdout.read(length))

    def set_text(self, file: Path, text: str, is_open: bool = True) -> tuple[float, list[dict]]:
        """The seconds until the diagnostics, and those."""
        self.version += 1
        document = {"uri": file.as_uri(), "version": self.version}
        start = time.perf_counter()
        if is_open:
            self.send("textDocument/didChange", {"textDocument": document, "contentChanges": [{"text": text}]})
        else:
            self.send("textDocument/didOpen", {"textDocument": document | {"languageId": "python", "text": text}})
        while (answer := self.receive().get("params", {})).get("version") != self.version:
            pass
        return time.perf_counter() - start, answer["diagnostics"]


def edits(text: str, source: str, draw: random.Random) -> Iterator[tuple[str, str]]:
    """Each with its kind."""
    lines = source.splitlines(keepends=True)
    start = draw.choice([number for number, line in enumerate(lines) if line.lstrip().startswith("def ")])
    pasted = text + "".join(lines[start : start + PASTED_LINES])
    yield "A paste", pasted
    for length in range(1, len(TYPED) + 1):
        yield "A keystroke after it", pasted + TYPED[:length]
    yield "An undo", text


def commit_copy(folder: Path, project: Path) -> None:
    shutil.copytree(folder, project, dirs_exist_ok=True)
    git = ["git", "-C", project, "-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "gc.auto=0"]
    for arguments in (["init", "--quiet"], ["add", "."], ["commit", "--quiet", "--message", "Base"]):
        subprocess.run(git + arguments, check=True)


def main(binary: Path, corpora: Path, project: Path) -> None:
    commit_copy(corpora / "django", project)
    files = [file for file in sorted(project.rglob("*.py")) if b"    def " in file.read_bytes()]
    draw, sizes = random.Random(1), [file.stat().st_size for file in files]
    editor, times, marked = Editor(binary, project), {}, 0
    for number in range(FILES):
        file, source = draw.choices(files, sizes, k=2)
        seconds, _ = editor.set_text(file, file.read_text(), is_open=False)
        if number == 0:
            print(f"The first answer, with no cache: {seconds:.2f} s")
        for kind, text in edits(file.read_text(), source.read_text(), draw):
            seconds, diagnostics = editor.set_text(file, text)
            times.setdefault(kind, []).append(1000 * seconds)
            marked += kind == "A paste" and bool(diagnostics)
        editor.send("textDocument/didClose", {"textDocument": {"uri": file.as_uri()}})
    print(f"{marked} of {FILES} pastes marked; {sum(peak_bytes(editor.process.pid).values()) / 1e6:.0f} MB at the peak")
    editor.process.terminate()

    scan = 1000 * Benchmark(binary, corpora, project).jscpd("django").seconds
    print("| Edit | Median | p95 | p95 over jscpd's scan |\n|---|---|---|---|")
    for kind, values in (times | {"All": sum(times.values(), [])}).items():
        p95 = statistics.quantiles(values, n=20)[-1]
        print(f"| {kind} | {statistics.median(values):.0f} ms | {p95:.0f} ms | {p95 / scan:.3f} |")


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(sys.argv[1]).resolve(), Path(sys.argv[2]).resolve(), Path(scratch))
