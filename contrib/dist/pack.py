"""Packs what `make dist` has built, and keeps the list of checksums current."""

import argparse
import base64
import gzip
import hashlib
import html
import re
import subprocess
import tempfile
from pathlib import Path

from packages import ROOT, VERSION, Member, members_of, save, tar_of, under, write_wheel, zip_of

WHEEL_TAGS = {
    "linux-x86_64": "manylinux2014_x86_64.manylinux_2_17_x86_64",
    "linux-aarch64": "manylinux2014_aarch64.manylinux_2_17_aarch64",
    "macos-x86_64": "macosx_11_0_x86_64",
    "macos-arm64": "macosx_11_0_arm64",
    "windows-x86_64": "win_amd64",
}
PAGE_SOURCES = ROOT / "src/web/page"


def read_notice(argument: str) -> Member:
    name, _, path = argument.rpartition("=")
    return Member(name or Path(path).name, Path(path).read_bytes())


def write_installer(path: Path, members: list[Member]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for member in members:
            save(Path(folder, "files", member.name), member.content)
        # It removes its own files by name, and so nothing that the user keeps in the same folder.
        names = [member.name.replace("/", "\\") for member in members]
        Path(folder, "delete.nsh").write_text("".join(f'Delete "$INSTDIR\\{name}"\n' for name in names))
        script = ROOT / "contrib/dist/installer.nsi"
        subprocess.run(
            ["makensis", "-V2", "-WX", f"-DSTAGE={folder}", f"-DVERSION={VERSION}", script], check=True
        )
        save(path, Path(folder, "git-ifc-setup.exe").read_bytes())


def pack_platform(out: Path, platform: str, program: Path, manuals: Path, notices: list[Member]) -> None:
    name = f"git-ifc-{VERSION}-{platform}"
    members = [
        Member(program.name, program.read_bytes(), 0o755),
        Member("README.md", (ROOT / "README.md").read_bytes()),
        *members_of("docs", (ROOT / "docs").iterdir()),
        *under("licenses", notices),
    ]
    write_wheel(out, WHEEL_TAGS[platform], program, manuals, notices)
    if program.suffix == ".exe":
        save(out / f"{name}.zip", zip_of(under(name, members)))
        write_installer(out / f"{name}-setup.exe", members)
    else:
        members += members_of("man/man1", manuals.glob("*.1"))
        save(out / f"{name}.tar.gz", tar_of(under(name, members)))


def pack_page(out: Path, module: Path, notices: list[Member]) -> None:
    """Each {{NAME}} in index.html is one of these, or else a file beside it."""
    made = {
        "version": VERSION,
        "module": base64.b64encode(gzip.compress(module.read_bytes(), mtime=0)).decode(),
        "notices": html.escape("\n\n".join(f"== {name} ==\n\n{text.decode()}" for name, text, _ in notices)),
    }
    page = re.sub(
        r"\{\{([a-z.]+)\}\}",
        lambda found: made.get(found[1]) or (PAGE_SOURCES / found[1]).read_text("utf-8"),
        (PAGE_SOURCES / "index.html").read_text("utf-8"),
    )
    save(out / f"git-ifc-{VERSION}.html", page.encode())


def write_checksums(out: Path) -> None:
    files = sorted(out.glob(f"git?ifc?{VERSION}*"))
    lines = [f"{hashlib.sha256(file.read_bytes()).hexdigest()}  {file.name}\n" for file in files]
    save(out / "SHA256SUMS", "".join(lines).encode())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--platform", choices=[*WHEEL_TAGS, "wasm"], help="without it, only the checksums")
    parser.add_argument("--program", type=Path)
    parser.add_argument("--manuals", type=Path, help="the folder of the manual pages")
    parser.add_argument("notices", nargs="*", type=read_notice, metavar="[NAME=]LICENCE")
    given = parser.parse_args()

    if given.platform == "wasm":
        pack_page(given.out, given.program, given.notices)
    elif given.platform:
        pack_platform(given.out, given.platform, given.program, given.manuals, given.notices)
    for notice in given.notices:
        save(given.out / "licenses" / notice.name, notice.content)
    write_checksums(given.out)


if __name__ == "__main__":
    main()
