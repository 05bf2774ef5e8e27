"""A Clonehound server on loopback, and the memory of processes, for the benchmarks."""

import http.client
import json
import random
import subprocess
import time
from pathlib import Path


def read_if_there(path: Path) -> str:
    """A thread or process can end at any moment, and its files go with it."""
    try:
        return path.read_text()
    except OSError:
        return ""


def peak_bytes(pid: int, field: str = "VmHWM") -> dict[int, int]:
    """For a process and each of its children that is still there."""
    try:
        threads = list(Path(f"/proc/{pid}/task").iterdir())
    except OSError:
        return {}
    children = [int(child) for thread in threads for child in read_if_there(thread / "children").split()]
    status = read_if_there(Path(f"/proc/{pid}/status"))
    sizes = [line.split()[1] for line in status.splitlines() if line.startswith(field)]
    own = {pid: 1024 * int(sizes[0])} if sizes else {}
    return own | {process: size for child in children for process, size in peak_bytes(child, field).items()}


def snippets(folder: Path, count: int) -> list[str]:
    """Runs of eight lines of Java without comments."""
    draw, files, found = random.Random(1), sorted(folder.rglob("*.java")), []
    while len(found) < count:
        lines = draw.choice(files).read_text().splitlines(keepends=True)
        cut = "".join(lines[(start := draw.randrange(len(lines))) : start + 8])
        if cut.count(";") >= 3 and "*" not in cut and "import" not in cut:
            found.append(cut)
    return found


class Client:
    """Keeps one connection for as long as it is in use."""

    # The server closes a connection that is idle for long.
    IDLE_SECONDS = 10

    def __init__(self, url: str) -> None:
        self.url, self.last_used = url, time.monotonic()
        self.connection = http.client.HTTPConnection(url.removeprefix("http://"))

    def send(self, method: str, path: str, body: str | None = None) -> int:
        return self.ask(method, path, body)[0]

    def ask(self, method: str, path: str, body: str | None = None) -> tuple[int, bytes]:
        """The status and the body of the answer."""
        if time.monotonic() - self.last_used > self.IDLE_SECONDS:
            self.connection.close()
        self.connection.request(method, path, body and body.encode())
        response = self.connection.getresponse()
        answer = response.read()
        self.last_used = time.monotonic()
        return response.status, answer

    def search(self, corpus: str, code: str) -> float:
        """The seconds until the answer."""
        start = time.perf_counter()
        status = self.send("POST", f"/api/v1/corpora/{corpus}/search", json.dumps({"code": code, "language": "java"}))
        if status not in (200, 422):
            raise RuntimeError(f"a search was answered with {status}")
        return time.perf_counter() - start


class Server(Client):
    """`catalogue` is a data folder, or the address of a database."""

    def __init__(self, binary: Path, catalogue: Path | str, *flags: str, port: int = 0) -> None:
        place = ["--data" if isinstance(catalogue, Path) else "--database-url", catalogue]
        command = [binary, "serve", *place, "--listen", f"127.0.0.1:{port}", *flags]
        self.binary = binary
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True)
        super().__init__(self.process.stdout.readline().split()[-1])
        while self.send("GET", "/readyz") != 200:
            time.sleep(0.02)

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.terminate()
        self.process.wait()

    def push(self, folder: Path, corpus: str) -> None:
        command = [self.binary, "push", folder, "--server", self.url, "--corpus", corpus]
        subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
