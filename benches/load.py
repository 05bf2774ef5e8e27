#!/usr/bin/env python3
"""Runs 64 mixed clients against java.base on loopback, while bulk uploads go on.

usage: load.py BINARY FOLDER [SECONDS]

FOLDER is one that corpora.sh filled. A client pauses up to 0.4 s between requests.
"""

import json
import random
import sys
import tempfile
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from serving import Server, peak_bytes, snippets

CLIENTS = 64
CORPUS = "/api/v1/corpora/base"


def client(server: Server, seed: int, codes: list[str], end: float) -> tuple[list[float], Counter[int]]:
    draw, latencies, statuses = random.Random(seed), [], Counter()
    while time.monotonic() < end:
        time.sleep(draw.uniform(0, 0.4))
        kind, text = draw.random(), "class A { void f() {\n" + "".join(draw.sample(codes, 5)) + "} }"
        if kind < 0.8:
            latencies.append(server.search("base", draw.choice(codes)))
        elif kind < 0.87:
            statuses[
                server.send("POST", f"{CORPUS}/check", json.dumps({"files": [{"path": "A.java", "content": text}]}))
            ] += 1
        elif kind < 0.94:
            statuses[server.send("GET", f"{CORPUS}/files?offset={draw.randrange(3000)}")] += 1
        else:
            statuses[
                server.send(
                    *draw.choice(
                        [("PUT", f"{CORPUS}/files/{seed}.java", text), ("DELETE", f"{CORPUS}/files/{seed}.java")]
                    )
                )
            ] += 1
    return latencies, statuses


def upload(server: Server, folder: Path, end: float) -> list[int]:
    """Returns the server's megabytes after each round."""
    memory = []
    while time.monotonic() < end:
        server.push(folder, "bulk")
        memory.append(sum(peak_bytes(server.process.pid, "VmRSS").values()) // 10**6)
        server.send("DELETE", "/api/v1/corpora/bulk")
    return memory


def main(binary: str, corpora: str, seconds: str = "300") -> None:
    base = Path(corpora, "jdk/java.base")
    with tempfile.TemporaryDirectory() as data, Server(Path(binary), Path(data)) as server:
        server.push(base, "base")
        codes, end = snippets(base, 2000), time.monotonic() + int(seconds)
        with ThreadPoolExecutor(CLIENTS + 1) as pool:
            uploads = pool.submit(upload, server, Path(corpora, "jdk/java.desktop"), end)
            results = list(pool.map(lambda seed: client(server, seed, codes, end), range(CLIENTS)))
    latencies = sorted(1000 * latency for own, _ in results for latency in own)
    median, p99 = latencies[len(latencies) // 2], latencies[len(latencies) * 99 // 100]
    print(f"{len(latencies)} searches: median {median:.1f} ms, p99 {p99:.1f} ms")
    print(f"other answers by status: {dict(sum((own for _, own in results), Counter()))}")
    print(f"MB after each bulk upload: {uploads.result()}")


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 2 else __doc__)
