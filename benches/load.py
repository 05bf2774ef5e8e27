#!/usr/bin/env python3
"""Loads a server that holds java.base, and measures what its searches and its memory make of that.

usage: load.py BINARY FOLDER latency [SECONDS]    searches alone, and then beside slow gates and bulk uploads
       load.py BINARY FOLDER memory [SECONDS]     files replaced without a pause, for 30 minutes by default

FOLDER is one that corpora.sh filled. Each kind of client is a process of its own. Those that make the load run at the
lowest priority, since they stand for other machines.
"""

import json
import multiprocessing
import os
import random
import statistics
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from pathlib import Path

from serving import Client, Server, peak_bytes, snippets

CORPUS = "/api/v1/corpora/base"
SEARCH_PAUSE = 0.005
GATE_FILES = 150

# A client works until a time, and returns the status and the seconds of each request.
Timings = list[tuple[int, float]]
Load = Callable[[Client, Path, random.Random], int]


def gate(client: Client, jdk: Path, draw: random.Random) -> int:
    """Asks for the near misses of a change that pastes many large files, with a low bar."""
    large = [path for path in sorted((jdk / "java.base").rglob("*.java")) if path.stat().st_size > 30_000]
    pasted = draw.sample(large, GATE_FILES)
    files = [{"path": f"new/{number}.java", "content": path.read_text()} for number, path in enumerate(pasted)]
    return client.send("POST", f"{CORPUS}/gate", json.dumps({"files": files, "near": True, "min_tokens": 20}))


def bulk_upload(client: Client, jdk: Path, draw: random.Random) -> int:
    """Puts 300 files of another module into the corpus that is searched, in place of the last 300."""
    chosen = draw.sample(sorted((jdk / "java.desktop").rglob("*.java")), 300)
    files = [{"path": f"bulk/{number}.java", "content": path.read_text()} for number, path in enumerate(chosen)]
    return client.send("POST", f"{CORPUS}/uploads", json.dumps({"files": files}))


def replace(client: Client, jdk: Path, draw: random.Random) -> int:
    """Puts 50 stored files again, one by one and each with an edit. Returns the highest status."""
    base, statuses = jdk / "java.base", []
    for path in draw.sample(sorted(base.rglob("*.java")), 50):
        text = f"{path.read_text()}\nclass Edit{draw.randrange(10**9)} {{}}\n"
        statuses.append(client.send("PUT", f"{CORPUS}/files/{path.relative_to(base)}", text))
    return max(statuses)


def repeat(load: Load, url: str, jdk: Path, seed: int, end: float) -> Timings:
    os.nice(19)
    client, draw, timings = Client(url), random.Random(seed), []
    while (start := time.monotonic()) < end:
        timings.append((load(client, jdk, draw), time.monotonic() - start))
    return timings


def start_loads(pool: ProcessPoolExecutor, loads: list[Load], url: str, jdk: Path, end: float) -> list[Future[Timings]]:
    return [pool.submit(repeat, load, url, jdk, seed, end) for seed, load in enumerate(loads)]


def print_loads(loads: list[Load], running: list[Future[Timings]]) -> None:
    for load, future in zip(loads, running, strict=True):
        statuses, seconds = zip(*future.result(), strict=True)
        print(f"{load.__name__}: {dict(Counter(statuses))} by status, median {statistics.median(seconds):.1f} s")


def search_until(client: Client, codes: list[str], end: float) -> tuple[float, float]:
    """Returns the median and the 99th percentile in milliseconds."""
    latencies = []
    while time.monotonic() < end:
        latencies.append(1000 * client.search("base", codes[len(latencies) % len(codes)]))
        time.sleep(SEARCH_PAUSE)
    latencies.sort()
    median, p99 = statistics.median(latencies), latencies[len(latencies) * 99 // 100]
    print(f"{len(latencies)} searches: median {median:.2f} ms, p99 {p99:.2f} ms, longest {latencies[-1]:.0f} ms")
    return median, p99


def measure_latency(server: Server, pool: ProcessPoolExecutor, jdk: Path, seconds: int = 90) -> None:
    codes = snippets(jdk / "java.base", 2000)
    print("idle")
    _, idle = search_until(server, codes, time.monotonic() + seconds / 3)
    print("under load")
    loads, end = [gate, gate, bulk_upload, replace], time.monotonic() + seconds
    running = start_loads(pool, loads, server.url, jdk, end)
    _, loaded = search_until(server, codes, end)
    print_loads(loads, running)
    print(f"p99 under load is {loaded / idle:.1f} times its idle value")


def measure_memory(server: Server, pool: ProcessPoolExecutor, jdk: Path, seconds: int = 1800) -> None:
    codes, megabytes = snippets(jdk / "java.base", 2000), []
    loads, end = [bulk_upload, replace], time.monotonic() + seconds
    running = start_loads(pool, loads, server.url, jdk, end)
    while time.monotonic() < end:
        server.search("base", codes[len(megabytes) % len(codes)])
        megabytes.append(sum(peak_bytes(server.process.pid, "VmRSS").values()) / 1e6)
        time.sleep(0.5)
    print_loads(loads, running)
    third = len(megabytes) // 3
    thirds = [megabytes[start : start + third] for start in (0, third, 2 * third)]
    means = [statistics.mean(part) for part in thirds]
    for name, part, mean in zip(("first", "middle", "last"), thirds, means, strict=True):
        print(f"{name} third: mean {mean:.0f} MB, from {min(part):.0f} to {max(part):.0f}")
    print(f"the last third has {means[2] / means[1]:.3f} of the middle third's memory")


def main(binary: str, corpora: str, part: str, *seconds: str) -> None:
    measure = {"latency": measure_latency, "memory": measure_memory}[part]
    jdk, fresh = Path(corpora, "jdk"), multiprocessing.get_context("spawn")
    with tempfile.TemporaryDirectory() as data, Server(Path(binary), Path(data)) as server:
        server.push(jdk / "java.base", "base")
        with ProcessPoolExecutor(4, fresh) as pool:
            measure(server, pool, jdk, *map(int, seconds))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 3 else __doc__)
