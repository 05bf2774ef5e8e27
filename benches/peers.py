#!/usr/bin/env python3
"""Times Clonehound and its peers in turn, and prints the ratios as Markdown.

usage: peers.py BINARY FOLDER [scan] [check] [parsed] [near] [service] [growth] [class] [pages]

FOLDER is filled by corpora.sh if it is new. Linux only. Memory is the peak sum over a process and its children.
"""

import json
import random
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from serving import Server, peak_bytes, snippets

# Each with jscpd's name for its language.
CORPORA = {
    "three": "javascript",
    "rust5": "rust",
    "django": "python",
    "jdk/java.base": "java",
    "go": "go",
    "ruby": "ruby",
    "wordpress": "php",
    "boost": "cpp-header",
    "jdk": "java",
}
SIM_PATIENCE = 30


class Cost(NamedTuple):
    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def measure(command: list[object], status: int = 0, folder: Path | None = None) -> Cost:
    start, peaks = time.perf_counter(), {}
    process = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL, cwd=folder)

    def watch_memory() -> None:
        while process.returncode is None:
            peaks.update(peak_bytes(process.pid))
            time.sleep(0.01)

    watcher = threading.Thread(target=watch_memory)
    watcher.start()
    process.wait()
    seconds = time.perf_counter() - start
    watcher.join()
    if process.returncode != status:
        sys.exit(f"{command} ended with {process.returncode}")
    return Cost(seconds, sum(peaks.values()) / 1e6)


def seconds_within(limit: float, command: list[object]) -> float:
    """The time that a command takes, or the limit at which it was stopped."""
    start = time.perf_counter()
    try:
        subprocess.run(list(map(str, command)), stdout=subprocess.DEVNULL, timeout=limit, check=True)
    except subprocess.TimeoutExpired:
        return limit
    return time.perf_counter() - start


def in_turn(rounds: int, *runs: Callable[[], Cost]) -> list[Cost]:
    """The median of each, over rounds in which all run once."""
    costs = [[run() for run in runs] for _ in range(rounds)]
    return [Cost(*map(statistics.median, zip(*column, strict=True))) for column in zip(*costs, strict=True)]


class Benchmark:
    def __init__(self, binary: Path, corpora: Path, scratch: Path) -> None:
        self.binary, self.corpora, self.scratch = binary, corpora, scratch
        self.jdk_by_peer: Cost | None = None

    def jscpd(self, corpus: str, mode: str = "--ignore-identifiers=consistent") -> Cost:
        flags = ["-k", 50, "-m", "weak", "-z", "100mb", "-f", CORPORA[corpus], "--no-gitignore", "-r", "silent", mode]
        return measure([self.corpora / "jscpd", self.corpora / corpus, *flags])

    def scan(self, folder: Path, *flags: str, cold: bool = True) -> Cost:
        if cold:
            shutil.rmtree(self.scratch / "cache", ignore_errors=True)
        return measure([self.binary, "scan", folder, "--cache-dir", self.scratch / "cache", *flags])

    def run_scan(self) -> None:
        print("| Corpus | jscpd | Clonehound, cold | Cold time | Warm time | Memory |\n|---|---|---|---|---|---|")
        for name in CORPORA:
            runs = (
                self.jscpd,
                lambda n: self.scan(self.corpora / n),
                lambda n: self.scan(self.corpora / n, cold=False),
            )
            peer, cold, warm = in_turn(3, *(lambda r=run, n=name: r(n) for run in runs))
            ratios = (cold.seconds / peer.seconds, warm.seconds / peer.seconds, cold.megabytes / peer.megabytes)
            print(f"| {name} | {peer} | {cold} | " + " | ".join(f"{ratio:.2f}" for ratio in ratios) + " |", flush=True)
        self.jdk_by_peer = peer

    def make_change(self, name: str) -> Path:
        """A repository of the corpus, in which nine files have gained a comment and a tenth is a new copy."""
        folder = self.scratch / "repository"
        shutil.rmtree(folder, ignore_errors=True)
        shutil.copytree(self.corpora / name, folder)
        files = [path for path in sorted(folder.rglob("*.*")) if path.is_file() and path.stat().st_size > 5000]
        git = ["git", "-C", folder, "-c", "user.name=bench", "-c", "user.email=bench@example.com", "-c", "gc.auto=0"]
        for arguments in (["init", "-q"], ["add", "."], ["commit", "-qm", "Base"]):
            subprocess.run([*git, *arguments], check=True)
        *edited, copied = random.Random(1).sample(files, 10)
        for path in edited:
            path.write_text(path.read_text() + ("\n# Edited.\n" if path.suffix == ".py" else "\n// Edited.\n"))
        shutil.copy(copied, copied.with_stem("copy"))
        return folder

    def run_check(self) -> None:
        command = [self.binary, "check", "--since", "HEAD", "--no-cache", "--fail-on", "any"]
        for name in ("django", "go", "jdk/java.base"):
            folder = self.make_change(name)
            peer, ours = in_turn(5, lambda n=name: self.jscpd(n), lambda f=folder: measure(command, 1, f))
            print(f"cold check of ten files in {name}: {ours}, {ours.seconds / peer.seconds:.2f} of jscpd's scan")

    def run_parsed(self) -> None:
        """The whole report must be the same with the lexer as with the parser alone."""
        for name in CORPORA:
            command = [self.binary, "scan", self.corpora / name, "--no-cache", "--format", "json"]
            lexed, parsed = (json.loads(subprocess.check_output(command + more)) for more in ([], ["--always-parse"]))
            if lexed != parsed:
                sys.exit(f"{name}: the report differs with --always-parse")
            print(f"{name}: the same {len(lexed['clones'])} clones with --always-parse", flush=True)

    def run_near(self) -> None:
        name = "jdk/java.base"
        peer, ours = self.jscpd(name, "--similarity=0.8"), self.scan(self.corpora / name, "--near")
        print(f"scan --near on java.base: {ours}; jscpd {peer}; time ratio {ours.seconds / peer.seconds:.2f}")

    def run_service(self) -> None:
        peer = self.jdk_by_peer or self.jscpd("jdk")
        jdk, change = self.corpora / "jdk", self.scratch / "change"
        files = [path for path in sorted(jdk.rglob("*.java")) if path.stat().st_size > 5000]
        *edited, copied = random.Random(1).sample(files, 10)
        for path in edited:
            (change / path.relative_to(jdk)).parent.mkdir(parents=True, exist_ok=True)
            (change / path.relative_to(jdk)).write_text(path.read_text() + "\nclass Added { int field; }\n")
        shutil.copy(copied, change / "Copy.java")
        with Server(self.binary, self.scratch / "jdk") as server:
            server.push(jdk, "jdk")
        start = time.perf_counter()
        with Server(self.binary, self.scratch / "jdk") as server:
            ready = time.perf_counter() - start
            print(f"restart with jdk: {ready:.1f} s, {ready / peer.seconds:.2f} of jscpd's scan")
            print(f"with jdk loaded: {sum(peak_bytes(server.process.pid, 'VmRSS').values()) / 1e6:.0f} MB", end=", ")
            print(f"catalogue {(self.scratch / 'jdk/catalogue.sqlite3').stat().st_size / 1e6:.0f} MB")
            command = [self.binary, "check", "--server", server.url, "--corpus", "jdk"]
            [check] = in_turn(3, lambda: measure(command, 1, change))
            print(f"check of ten files: {check.seconds:.2f} s, {check.seconds / peer.seconds:.4f} of jscpd's scan")

    def run_growth(self) -> None:
        jdk, tenth = self.corpora / "jdk", self.scratch / "tenth"
        for path in sorted(jdk.rglob("*.java"))[::10]:
            (tenth / path.relative_to(jdk)).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(path, tenth / path.relative_to(jdk))
        [small], large = in_turn(3, lambda: self.scan(tenth)), self.scan(jdk)
        with Server(self.binary, self.scratch / "jdk") as server:
            server.push(jdk, "jdk")
            server.push(tenth, "tenth")
            latencies = [[server.search(name, code) for name in ("tenth", "jdk")] for code in snippets(tenth, 1000)]
        fast, slow = map(statistics.median, zip(*latencies, strict=True))
        print(f"a tenth of jdk to all: time x{large.seconds / small.seconds:.1f}", end=", ")
        print(f"memory x{large.megabytes / small.megabytes:.1f}, search latency x{slow / fast:.2f}")

    def make_class(self, size: int, has_template: bool) -> Path:
        """Each submission is about 300 lines of methods from the JDK. One in twenty is a copy of another."""
        pattern = re.compile(r"^    (?:public|private|static)[^\n;=]*\) \{\n.*?^    \}\n", re.MULTILINE | re.DOTALL)
        found = (pattern.findall(path.read_text()) for path in sorted((self.corpora / "jdk").rglob("*.java")))
        methods = [method for some in found for method in some if 5 <= method.count("\n") <= 60]
        draw = random.Random(1)

        def lines(count: int) -> str:
            text = ""
            while text.count("\n") < count:
                text += draw.choice(methods)
            return text

        folder = self.scratch / f"class-{size}-{has_template}"
        shutil.rmtree(folder, ignore_errors=True)
        template, work = lines(140 if has_template else 0), ""
        for student in range(size):
            work = work if student % 20 == 1 else lines(290 - template.count("\n"))
            (folder / f"s{student}").mkdir(parents=True)
            (folder / f"s{student}/Main.java").write_text(f"class Main{student} {{\n{template}{work}}}\n")
        return folder

    def run_class(self) -> None:
        for has_template in (False, True):
            folders = [self.make_class(size, has_template) for size in (1000, 10000)]
            output = self.scratch / "report.json"
            flags = ["--no-cache", "--format", "json", "--output", output]
            small, large = (measure([self.binary, "compare", folder, *flags]) for folder in folders)
            top = json.loads(output.read_text())["pairs"][:500]
            planted = sum(int(pair["a"][1:]) % 20 == 0 and int(pair["b"][1:]) - int(pair["a"][1:]) == 1 for pair in top)
            print(f"template {has_template}: 1,000 in {small}; 10,000 in {large}", end=", ")
            print(f"x{large.seconds / small.seconds:.1f}, {planted} of 500 copies on top")
            # By SIM's manual, -p alone is indicative, and only -pae gives a percentage for every pair.
            for mode in ("-p", "-pae"):
                seconds = seconds_within(SIM_PATIENCE, ["sim_java", mode, "-T", "-R", folders[0]])
                bound = "stopped at " if seconds == SIM_PATIENCE else ""
                print(f"  SIM {mode}: {bound}{seconds:.2f} s, x{seconds / small.seconds:.2f} our time", flush=True)

    def run_pages(self) -> None:
        """On a server, the first visit is to a report that it has not read since its start."""
        peer = self.jdk_by_peer or self.jscpd("jdk")
        for name, folder, command, kind in (
            ("class", self.make_class(1000, False), "compare", "plagiarism"),
            ("jdk", self.corpora / "jdk", "scan", "clones"),
        ):
            file = self.scratch / f"{name}.html"
            measure([self.binary, command, folder, "--no-cache", "--format", "html", "--output", file])
            with Server(self.binary, self.scratch / f"pages-{name}") as server:
                server.push(folder, name)
                server.send("POST", f"/api/v1/corpora/{name}/reports", json.dumps({"kind": kind}))
                while b'"done"' not in server.ask("GET", f"/api/v1/corpora/{name}/reports")[1]:
                    time.sleep(0.2)
            with Server(self.binary, self.scratch / f"pages-{name}") as server:
                for place, url in (("server", f"{server.url}/reports/1"), ("file", file.as_uri())):
                    seconds = float(subprocess.check_output(["node", Path(__file__).with_name("first_page.js"), url]))
                    print(
                        f"{name} from the {place}: {seconds:.2f} s, {seconds / peer.seconds:.3f} of jscpd's scan of jdk"
                    )
            print(f"  the file has {file.stat().st_size / 1e6:.0f} MB", flush=True)


def main(binary: str, corpora: str, *parts: str) -> None:
    subprocess.run(["bash", Path(__file__).with_name("corpora.sh"), corpora], check=True)
    with tempfile.TemporaryDirectory() as scratch:
        benchmark = Benchmark(Path(binary).resolve(), Path(corpora).resolve(), Path(scratch))
        for part in parts or ("scan", "check", "parsed", "near", "service", "growth", "class", "pages"):
            getattr(benchmark, f"run_{part}")()


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
