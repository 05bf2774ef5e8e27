#!/usr/bin/env python3
"""Kills and restarts two replicas and their database, while clients write and read through nginx.

usage: tests/postgres.sh python3 benches/replica_faults.py BINARY [KILLS]

The exit status is 1 if an acknowledged write is lost, a read is stale, a rolling restart fails a request, an outage
of the database is answered with anything but 503, or a report never ends.
"""

import http.client
import itertools
import json
import os
import random
import signal
import subprocess
import sys
import threading
import time
from collections import Counter
from collections.abc import Callable
from pathlib import Path

from cluster import Cluster
from serving import Client

CORPORA = [f"corpus-{number}" for number in range(6)]
WRITERS = 3
FILES = 4
QUERY = json.dumps({"code": "x = step(x) + 1", "language": "python"})
NO_ANSWER = 0
REPORT_PATIENCE = 90


def ask(url: str, method: str, route: str, body: str | None = None) -> tuple[int, bytes]:
    try:
        return Client(url).ask(method, f"/api/v1{route}", body)
    except (OSError, http.client.HTTPException):
        return NO_ANSWER, b""


class Traffic:
    """Each writer has files of its own. A file's version is in the name of its variable, which a search shows."""

    def __init__(self, cluster: Cluster) -> None:
        self.cluster, self.is_done = cluster, False
        self.acknowledged: dict[tuple[str, str], int] = {}
        self.statuses: Counter[int] = Counter()
        self.faults: list[str] = []
        self.reports: list[int] = []
        self.reads, self.versions = 0, itertools.count(1)

    def through_proxy(self, method: str, route: str, body: str) -> tuple[int, bytes]:
        status, answer = ask(self.cluster.url, method, route, body)
        self.statuses[status] += 1
        return status, answer

    def check(self, corpus: str, path: str, status: int, answer: bytes) -> None:
        """A write that got no answer may have been stored, so a later version is right too."""
        if status != 200:
            return
        self.reads += 1
        versions = {found["path"]: int(found["renaming"]["x"][1:]) for found in json.loads(answer)["matches"]}
        if versions.get(path, 0) < self.acknowledged.get((corpus, path), 0):
            self.faults.append(f"{corpus}/{path} has {versions.get(path)} after {self.acknowledged[corpus, path]}")

    def write_and_read(self, writer: int) -> None:
        draw = random.Random(writer)
        while not self.is_done:
            corpus, path, version = draw.choice(CORPORA), f"{writer}-{draw.randrange(FILES)}.py", next(self.versions)
            route = f"/corpora/{corpus}"
            self.check(corpus, path, *self.through_proxy("POST", f"{route}/search", QUERY))
            status, _ = self.through_proxy("PUT", f"{route}/files/{path}", f"v{version} = step(v{version}) + 1\n")
            if status in (200, 201):
                self.acknowledged[corpus, path] = version
            for replica in list(self.cluster.replicas):
                self.check(corpus, path, *ask(replica.url, "POST", f"{route}/search", QUERY))

    def start_reports(self) -> None:
        while not self.is_done:
            status, answer = self.through_proxy("POST", f"/corpora/{CORPORA[0]}/reports", '{"kind": "clones"}')
            if status == 202:
                self.reports.append(json.loads(answer)["id"])
            time.sleep(0.1)

    def during(self, name: str, work: Callable[[], None], allowed: set[int] | None = None) -> None:
        """`allowed` has the statuses that are no fault, beside success."""
        self.statuses, self.is_done = Counter(), False
        clients = [threading.Thread(target=self.write_and_read, args=[writer]) for writer in range(WRITERS)]
        clients.append(threading.Thread(target=self.start_reports))
        for client in clients:
            client.start()
        try:
            work()
        finally:
            self.is_done = True
        for client in clients:
            client.join()
        print(f"{name}: {dict(sorted(self.statuses.items()))} by status", flush=True)
        if allowed is not None and (failed := self.statuses.keys() - {200, 201, 202} - allowed):
            self.faults.append(f"{name}: some requests were answered with {failed}")
        self.check_everything()

    def check_everything(self) -> None:
        if not self.statuses[200]:
            self.faults.append("no request succeeded")
        for corpus, path in self.acknowledged:
            for replica in self.cluster.replicas:
                status, answer = ask(replica.url, "POST", f"/corpora/{corpus}/search", QUERY)
                if status != 200:
                    self.faults.append(f"a replica that is up answers {status}")
                self.check(corpus, path, status, answer)

    def await_reports(self) -> None:
        end, statuses = time.monotonic() + REPORT_PATIENCE, Counter()
        for report in self.reports:
            while True:
                status = json.loads(ask(self.cluster.url, "GET", f"/reports/{report}?limit=0")[1])["status"]
                if status not in ("queued", "running") or time.monotonic() > end:
                    break
                time.sleep(0.2)
            statuses[status] += 1
        print(f"reports: {dict(statuses)}")
        if statuses.keys() != {"done"}:
            self.faults.append("not every report is done")


def main(binary: str, kills: str = "200") -> int:
    draw = random.Random(1)
    with Cluster(Path(binary).resolve(), 2, "--max-queued-reports", "1000") as cluster:

        def kill() -> None:
            for _ in range(int(kills)):
                time.sleep(draw.uniform(0.05, 0.4))
                cluster.restart(draw.randrange(2), signal.SIGKILL, draw.uniform(0, 0.1))

        def roll() -> None:
            for number in range(max(2, int(kills) // 5)):
                time.sleep(0.3)
                cluster.restart(number % 2, signal.SIGTERM, 0.2)

        def restart_database() -> None:
            for mode, pause in (("fast", 0), ("immediate", 4)):
                time.sleep(1)
                subprocess.run([os.environ["TEST_POSTGRES_CTL"], "stop", "--mode", mode], check=True)
                time.sleep(pause)
                subprocess.run([os.environ["TEST_POSTGRES_CTL"], "start"], check=True)
            time.sleep(2)

        for corpus in CORPORA:
            ask(cluster.url, "POST", "/corpora", json.dumps({"name": corpus}))
        traffic = Traffic(cluster)
        traffic.during(f"{kills} kills", kill)
        traffic.during("rolling restarts", roll, allowed=set())
        traffic.during("restarts of the database", restart_database, allowed={503})
        traffic.await_reports()
    print(f"{traffic.reads} reads were checked, with {len(traffic.faults)} faults", *traffic.faults[:20], sep="\n")
    return int(bool(traffic.faults))


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]) if len(sys.argv) > 1 else __doc__)
