#!/usr/bin/env python3
"""Installs each package in a clean folder, and uses it with no Rust on the PATH.

usage: packages.py FOLDER

FOLDER holds what packaging/build.py made. Signals are not tried on Windows, which has none to send.
"""

import hashlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tarfile
import tempfile
import urllib.request
from pathlib import Path

DEMO = Path(__file__).resolve().parent.parent / "examples/demo"
IS_WINDOWS = sys.platform == "win32"


def run(*command: str | Path, folder: Path, status: int = 0) -> str:
    program = shutil.which(command[0]) or command[0]
    done = subprocess.run([program, *command[1:]], cwd=folder, capture_output=True, encoding="utf-8")
    assert done.returncode == status, f"{command} ended with {done.returncode}: {done.stdout}{done.stderr}"
    return done.stdout + done.stderr if status else done.stdout


def hide_rust() -> None:
    folders = os.environ["PATH"].split(os.pathsep)
    os.environ["PATH"] = os.pathsep.join(folder for folder in folders if not shutil.which("cargo", path=folder))
    assert not shutil.which("rustc")


def install_wheel(packages: Path, home: Path) -> Path:
    run(sys.executable, "-m", "venv", ".", folder=home)
    programs = home / ("Scripts" if IS_WINDOWS else "bin")
    run(programs / "pip", "install", "--no-index", "--find-links", packages, "clonehound", folder=home)
    return programs / "clonehound"


def install_npm(packages: Path, home: Path) -> Path:
    (launcher,) = packages.glob("clonehound-[0-9]*.tgz")
    (own,) = packages.glob("clonehound-[a-z]*.tgz")
    program = home / "node_modules/.bin" / ("clonehound.cmd" if IS_WINDOWS else "clonehound")
    install = ["npm", "install", "--offline", "--ignore-scripts", "--no-audit", "--prefix", "."]
    run(*install, launcher, folder=home)
    assert "is missing" in run(program, "--version", folder=home, status=2)
    run(*install, own, folder=home)
    return program


def install_archive(packages: Path, home: Path) -> Path:
    (archive,) = packages.glob("*.tar.gz")
    digest = hashlib.sha256(archive.read_bytes()).hexdigest()
    assert Path(f"{archive}.sha256").read_text() == f"{digest}  {archive.name}\n"
    with tarfile.open(archive) as opened:
        opened.extractall(home, filter="data")
    return home / "clonehound"


def try_commands(program: Path, work: Path) -> None:
    shutil.copytree(DEMO, work, dirs_exist_ok=True)
    assert json.loads(run(program, "scan", "shop", "--format", "json", folder=work))["clones"]
    assert json.loads(run(program, "compare", "class", "--format", "json", folder=work))["pairs"]
    assert "no such" in run(program, "scan", "no such", folder=work, status=2)

    run("git", "init", folder=work)
    run("git", "add", ".", folder=work)
    run("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "commit", "-m", "Base", folder=work)
    run(program, "check", "--since", "HEAD", folder=work)
    shutil.copy(work / "shop/billing/invoice.py", work / "a copy.py")
    assert "a copy.py" in run(program, "check", "--since", "HEAD", folder=work, status=1)


def try_server(program: Path, work: Path, stop: signal.Signals, status: int) -> None:
    command = [program, "serve", "--demo", "--listen", "127.0.0.1:0"]
    with subprocess.Popen(command, cwd=work, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            url = server.stdout.readline().split()[3]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            assert json.load(direct.open(f"{url}/api/v1/corpora"))
        finally:
            if IS_WINDOWS:
                run("taskkill", "/T", "/F", "/PID", str(server.pid), folder=work)
            else:
                server.send_signal(stop)
        # The output ends only when the binary does, not when a launcher leaves it behind.
        server.communicate(timeout=60)
    assert IS_WINDOWS or server.returncode == status, f"{stop.name} gave {server.returncode}"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    packages = Path(sys.argv[1]).resolve()
    hide_rust()
    os.environ["CLONEHOUND_NO_CACHE"] = "1"
    for install in (install_wheel, install_npm, install_archive):
        with tempfile.TemporaryDirectory() as home, tempfile.TemporaryDirectory() as work:
            program = install(packages, Path(home))
            try_commands(program, Path(work))
            try_server(program, Path(work), signal.SIGTERM, 0)
            if not IS_WINDOWS:
                try_server(program, Path(work), signal.SIGINT, 0)
                try_server(program, Path(work), signal.SIGHUP, -signal.SIGHUP)
        print(f"{install.__name__}: passed")


if __name__ == "__main__":
    main()
