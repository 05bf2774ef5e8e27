#!/usr/bin/env python3
"""Builds this platform's packages: a wheel, two npm tarballs, and an archive with its checksum.

usage: build.py FOLDER [OPTION...]

It needs maturin on the PATH, which gets the options. Without any, it builds a release.
"""

import hashlib
import io
import json
import platform
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CRATE = tomllib.loads((ROOT / "Cargo.toml").read_text(encoding="utf-8"))["package"]
# As Node.js names them. The release workflow builds each.
PLATFORMS = ["darwin-arm64", "darwin-x64", "linux-arm64", "linux-x64", "win32-x64"]
PROCESSORS = {"x86_64": "x64", "amd64": "x64", "aarch64": "arm64", "arm64": "arm64"}
PROGRAM = "clonehound.exe" if sys.platform == "win32" else "clonehound"
LAUNCHER = "clonehound.js"


def this_platform() -> str:
    name = f"{sys.platform}-{PROCESSORS.get(platform.machine().lower(), platform.machine())}"
    if name not in PLATFORMS:
        sys.exit(f"there are no packages for {name}, only for {', '.join(PLATFORMS)}")
    return name


def build_wheel(folder: Path, options: list[str]) -> bytes:
    """Gives the binary in the wheel, so that all packages hold the same one."""
    with tempfile.TemporaryDirectory(dir=folder) as scratch:
        subprocess.run(["maturin", "build", "--out", scratch, *options], cwd=ROOT, check=True)
        (built,) = Path(scratch).glob("*.whl")
        wheel = built.replace(folder / built.name)
    with zipfile.ZipFile(wheel) as archive:
        (binary,) = (name for name in archive.namelist() if name.endswith(f"/scripts/{PROGRAM}"))
        return archive.read(binary)


def write_tarball(path: Path, files: dict[str, bytes], prefix: str = "") -> None:
    """Adds the licence."""
    with tarfile.open(path, "w:gz", compresslevel=6) as archive:
        for name, content in (files | {"LICENSE": (ROOT / "LICENSE").read_bytes()}).items():
            entry = tarfile.TarInfo(prefix + name)
            entry.size = len(content)
            entry.mode = 0o755 if name in (PROGRAM, LAUNCHER) else 0o644
            archive.addfile(entry, io.BytesIO(content))


def write_archive(folder: Path, name: str, binary: bytes) -> None:
    """Its name has no version, since a release's address has."""
    archive = folder / f"clonehound-{name}.tar.gz"
    write_tarball(archive, {PROGRAM: binary})
    digest = hashlib.sha256(archive.read_bytes()).hexdigest()
    Path(f"{archive}.sha256").write_bytes(f"{digest}  {archive.name}\n".encode())


def write_npm_package(folder: Path, name: str, fields: dict[str, object], files: dict[str, bytes]) -> None:
    shared = {key: CRATE[key] for key in ("version", "description", "license")}
    manifest = json.dumps({"name": name} | shared | fields, indent=2).encode()
    write_tarball(folder / f"{name}-{CRATE['version']}.tgz", files | {"package.json": manifest}, "package/")


def write_npm_packages(folder: Path, name: str, binary: bytes) -> None:
    """npm installs only the optional dependency that fits the platform, so no script has to download anything."""
    system, processor = name.split("-")
    fits = {"os": [system], "cpu": [processor]} | ({"libc": ["glibc"]} if system == "linux" else {})
    write_npm_package(folder, f"clonehound-{name}", fits, {PROGRAM: binary})
    launcher = {
        "bin": {"clonehound": LAUNCHER},
        "engines": {"node": ">=18"},
        "optionalDependencies": {f"clonehound-{other}": CRATE["version"] for other in PLATFORMS},
    }
    files = {LAUNCHER: ROOT / "packaging/npm" / LAUNCHER, "README.md": ROOT / "README.md"}
    write_npm_package(folder, "clonehound", launcher, {inner: path.read_bytes() for inner, path in files.items()})


def main() -> None:
    if len(sys.argv) < 2 or sys.argv[1].startswith("-"):
        sys.exit(__doc__)
    name, folder = this_platform(), Path(sys.argv[1]).resolve()
    folder.mkdir(parents=True, exist_ok=True)
    binary = build_wheel(folder, sys.argv[2:] or ["--release"])
    write_archive(folder, name, binary)
    write_npm_packages(folder, name, binary)
    print(*sorted(folder.iterdir()), sep="\n")


if __name__ == "__main__":
    main()
