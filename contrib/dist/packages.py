"""Writes wheels and archives, the same bytes for the same files. pip runs this under Python 3.9 or later."""

import base64
import gzip
import hashlib
import io
import re
import tarfile
import zipfile
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
VERSION: str = re.findall(r'define GIFC_VERSION "(.*)"', (ROOT / "include/gifc.h").read_text("utf-8"))[0]
NAME = f"git_ifc-{VERSION}"
# The earliest time that ZIP can hold.
DATE, SECONDS = (1980, 1, 1, 0, 0, 0), 315532800


class Member(NamedTuple):
    name: str
    content: bytes
    mode: int = 0o644


def members_of(folder: str, files: Iterable[Path]) -> list[Member]:
    return [Member(f"{folder}/{file.name}", file.read_bytes()) for file in sorted(files)]


def under(folder: str, members: Iterable[Member]) -> list[Member]:
    return [member._replace(name=f"{folder}/{member.name}") for member in members]


def save(path: Path, content: bytes) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.part")
    partial.write_bytes(content)
    return partial.replace(path)


def zip_of(members: Iterable[Member]) -> bytes:
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, content, mode in members:
            entry = zipfile.ZipInfo(name, DATE)
            entry.create_system, entry.external_attr = 3, (0o100000 | mode) << 16  # a regular file of Unix
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return out.getvalue()


def tar_of(members: Iterable[Member]) -> bytes:
    out = io.BytesIO()
    with tarfile.open(fileobj=out, mode="w") as archive:
        for name, content, mode in members:
            entry = tarfile.TarInfo(name)
            entry.size, entry.mode, entry.mtime = len(content), mode, SECONDS
            archive.addfile(entry, io.BytesIO(content))
    return gzip.compress(out.getvalue(), mtime=0)


def metadata() -> bytes:
    return (
        f"Metadata-Version: 2.2\nName: git-ifc\nVersion: {VERSION}\n"
        "Summary: Git's diff and merge driver for IFC building models\n"
        "License: MIT\nDescription-Content-Type: text/markdown\n\n"
    ).encode() + (ROOT / "README.md").read_bytes()


def record_of(member: Member) -> str:
    digest = base64.urlsafe_b64encode(hashlib.sha256(member.content).digest()).rstrip(b"=").decode()
    return f"{member.name},sha256={digest},{len(member.content)}\n"


def write_wheel(out: Path, platforms: str, program: Path, manuals: Path, notices: list[Member]) -> Path:
    """The program itself is the script, so that no Python starts when Git calls it."""
    info = f"{NAME}.dist-info"
    tags = "".join(f"Tag: py3-none-{platform}\n" for platform in platforms.split("."))
    wheel = f"Wheel-Version: 1.0\nGenerator: git-ifc\nRoot-Is-Purelib: false\n{tags}"
    pages = [] if program.suffix == ".exe" else list(manuals.glob("*.1"))
    members = [
        Member(f"{NAME}.data/scripts/{program.name}", program.read_bytes(), 0o755),
        *members_of(f"{NAME}.data/data/share/man/man1", pages),
        *under(f"{info}/licenses", notices),
        Member(f"{info}/METADATA", metadata()),
        Member(f"{info}/WHEEL", wheel.encode()),
    ]
    record = "".join(map(record_of, members)) + f"{info}/RECORD,,\n"
    members.append(Member(f"{info}/RECORD", record.encode()))
    return save(out / f"{NAME}-py3-none-{platforms}.whl", zip_of(members))
