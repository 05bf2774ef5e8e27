#!/usr/bin/env python3
"""Sets PostgreSQL beside SQLite, and has three replicas share corpora that no two of them could hold.

usage: tests/postgres.sh python3 benches/replica_speed.py BINARY FOLDER

FOLDER is one that corpora.sh filled.
"""

import json
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from cluster import Cluster, database_url
from serving import Client, Server, snippets

CORPORA = 90
# Each replica's budget, as a share of what the budget counts for all corpora together.
SHARE = 0.42
COUNTED_BYTES_PER_TOKEN = 64


def seconds(work: Callable[[], object]) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def database_bytes() -> int:
    command = ["psql", database_url(), "--tuples-only", "--command", "SELECT pg_database_size(current_database())"]
    return int(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def compare_databases(binary: Path, jdk: Path, codes: list[str]) -> None:
    with tempfile.TemporaryDirectory() as data, Server(binary, Path(data)) as on_sqlite:
        with Server(binary, database_url()) as on_postgres:
            pushes = [seconds(lambda s=server: s.push(jdk, "jdk")) for server in (on_sqlite, on_postgres)]
            print(f"push of jdk: {pushes[0]:.1f} s on SQLite, {pushes[1]:.1f} s on PostgreSQL")
            print(f"first search on PostgreSQL, which loads it: {on_postgres.search('jdk', codes[0]):.1f} s")
            latencies = [[1000 * server.search("jdk", code) for server in (on_sqlite, on_postgres)] for code in codes]
            medians = [statistics.median(column) for column in zip(*latencies, strict=True)]
            print(f"median search: {medians[0]:.2f} ms on SQLite, {medians[1]:.2f} ms on PostgreSQL")
            tokens = json.loads(on_postgres.ask("GET", "/api/v1/corpora/jdk")[1])["tokens"]
            print(f"{tokens} tokens, and a database of {database_bytes() / 1e6:.0f} MB")
            on_postgres.send("DELETE", "/api/v1/corpora/jdk")


def fill(client: Client, jdk: Path) -> int:
    """Deals the files out among the corpora. Returns the number of tokens."""
    paths = sorted(jdk.rglob("*.java"))
    for number in range(CORPORA):
        files = [{"path": str(path.relative_to(jdk)), "content": path.read_text()} for path in paths[number::CORPORA]]
        client.send("POST", "/api/v1/corpora", json.dumps({"name": f"part-{number}"}))
        if client.send("POST", f"/api/v1/corpora/part-{number}/uploads", json.dumps({"files": files})) != 200:
            raise RuntimeError("an upload was refused")
    return sum(corpus["tokens"] for corpus in json.loads(client.ask("GET", "/api/v1/corpora")[1])["corpora"])


def share_corpora(binary: Path, jdk: Path, codes: list[str]) -> None:
    with Server(binary, database_url()) as server:
        budget = int(SHARE * COUNTED_BYTES_PER_TOKEN * fill(server, jdk))
    with Cluster(binary, 3, "--max-memory-bytes", str(budget)) as cluster:
        proxy = Client(cluster.url)

        def search_each() -> list[float]:
            return [1000 * proxy.search(f"part-{number % CORPORA}", code) for number, code in enumerate(codes)]

        def search_all() -> int:
            answer = proxy.ask("POST", "/api/v1/search", json.dumps({"code": codes[0], "language": "java"}))[1]
            return len(json.loads(answer).get("left_out", []))

        search_each()
        held = cluster.gauge("memory_used_bytes")
        print(f"budget {budget / 1e6:.0f} MB; held: {[round(own / 1e6) for own in held]} MB", end=", ")
        print(f"together {sum(held) / budget:.2f} times one budget")
        print(f"median search through nginx: {statistics.median(search_each()):.2f} ms")
        print(f"loads after {2 * len(codes)} searches of {CORPORA} corpora: {sum(cluster.gauge('corpus_loads'))}")

        left_out = [search_all() for _ in range(30)]
        latency = statistics.median(seconds(search_all) for _ in range(100))
        print(f"a search over all: {1000 * latency:.1f} ms, leaving out {min(left_out)} to {max(left_out)} corpora")
        before = sum(cluster.gauge("corpus_loads"))
        search_each()
        print(f"loads for {len(codes)} searches after that: {sum(cluster.gauge('corpus_loads')) - before}")


def main(binary: str, corpora: str) -> None:
    jdk = Path(corpora, "jdk")
    codes = snippets(jdk / "java.base", 2000)
    compare_databases(Path(binary).resolve(), jdk, codes)
    share_corpora(Path(binary).resolve(), jdk, codes)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) == 3 else __doc__)
