"""Replicas on the database that tests/postgres.sh starts, behind nginx with the shipped configuration."""

import os
import re
import shutil
import socket
import subprocess
import tempfile
import time
from pathlib import Path

from serving import Client, Server

SHIPPED = Path(__file__).parent.parent / "examples/replicas/nginx.conf"
TEMPORARY_FOLDERS = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def database_url() -> str:
    if "TEST_POSTGRES_URL" not in os.environ:
        raise SystemExit("run this as a command of tests/postgres.sh, which starts the database")
    return os.environ["TEST_POSTGRES_URL"]


def free_ports(count: int) -> list[int]:
    """Below those that the system hands to clients, so that none is taken while its replica is down."""
    ports = []
    for port in range(20_000, 30_000):
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) != 0:
                ports.append(port)
        if len(ports) == count:
            break
    return ports


def nginx_settings(folder: Path, port: int, replica_ports: list[int]) -> str:
    """The shipped file with other addresses, in the least frame that nginx needs."""
    text = SHIPPED.read_text().replace("listen 8080;", f"listen 127.0.0.1:{port};")
    lines = re.findall(r"^ *server replica-\d.*\n", text, re.MULTILINE)
    servers = [lines[0].replace("replica-1:7878", f"127.0.0.1:{own}") for own in replica_ports]
    text = text.replace("".join(lines), "".join(servers))
    paths = "".join(f"{kind}_temp_path {folder}/{kind};\n" for kind in TEMPORARY_FOLDERS)
    return f"daemon off; pid {folder}/pid; error_log {folder}/log; events {{}}\nhttp {{\n{paths}{text}}}\n"


class Cluster:
    def __init__(self, binary: Path, size: int, *flags: str) -> None:
        self.binary, self.flags = binary, flags
        port, *self.ports = free_ports(size + 1)
        self.url = f"http://127.0.0.1:{port}"
        self.replicas = [self.launch(own) for own in self.ports]
        self.folder = Path(tempfile.mkdtemp())
        # Under root, nginx works as another user.
        self.folder.chmod(0o755)
        (self.folder / "nginx.conf").write_text(nginx_settings(self.folder, port, self.ports))
        self.nginx = subprocess.Popen(["/usr/sbin/nginx", "-e", "stderr", "-c", self.folder / "nginx.conf"])
        while not (self.folder / "pid").exists():
            if self.nginx.poll() is not None:
                raise RuntimeError("nginx refused its configuration")
            time.sleep(0.02)

    def launch(self, port: int) -> Server:
        return Server(self.binary, database_url(), *self.flags, port=port)

    def restart(self, number: int, signal: int, pause: float) -> None:
        self.replicas[number].process.send_signal(signal)
        self.replicas[number].process.wait()
        time.sleep(pause)
        self.replicas[number] = self.launch(self.ports[number])

    def gauge(self, name: str) -> list[int]:
        """Of each replica."""
        texts = [Client(replica.url).ask("GET", "/metrics")[1].decode() for replica in self.replicas]
        return [int(text.split(f"\nclonehound_{name} ")[1].split()[0]) for text in texts]

    def __enter__(self) -> "Cluster":
        return self

    def __exit__(self, *_: object) -> None:
        for process in [self.nginx, *(replica.process for replica in self.replicas)]:
            process.terminate()
            process.wait()
        shutil.rmtree(self.folder)
