"""What pip calls to build from source (PEP 517). It names what is missing, or runs Make and packs a wheel."""

import os
import shlex
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from packages import NAME, ROOT, Member, metadata, save, tar_of, under, write_wheel

# What a build needs of the tree.
SOURCES = "LICENSE Makefile README.md pyproject.toml include src contrib/dist contrib/make contrib/manual"
HEADERS = {"xxHash": "xxhash.h", "zstd": "zstd.h", "zlib": "zlib.h"}
ADVICE = {
    "darwin": "On macOS:\n  xcode-select --install\n  brew install xxhash zstd",
    "win32": "On Windows, in the UCRT64 shell of MSYS2:\n"
    "  pacman -S make mingw-w64-ucrt-x86_64-{gcc,xxhash,zstd,zlib}",
    "linux": "On Debian or Ubuntu:\n"
    "  sudo apt install make gcc libc6-dev libxxhash-dev libzstd-dev zlib1g-dev\n"
    "On Fedora:\n  sudo dnf install make gcc xxhash-devel libzstd-devel zlib-devel",
}


def find_make() -> str:
    return shutil.which("gmake") or shutil.which("make") or ""


def has_header(header: str) -> bool:
    command = [find_make(), "--silent", "-C", str(ROOT), f"probe/{header}"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def find_missing() -> list[str]:
    compiler = shlex.split(os.environ.get("CC") or "cc")[0]
    if not find_make():
        return ["GNU Make", *([] if shutil.which(compiler) else [f"a C compiler ({compiler})"])]
    if not has_header("stdatomic.h"):
        return [f"a C11 compiler ({compiler})"]
    return [f"the headers of {name} ({header})" for name, header in HEADERS.items() if not has_header(header)]


def build_wheel(
    wheel_directory: str, config_settings: object = None, metadata_directory: object = None
) -> str:
    if missing := find_missing():
        sys.exit(
            "git-ifc is a C program. To build it, this machine still needs:\n"
            + "".join(f"  - {item}\n" for item in missing)
            + ADVICE.get(sys.platform, ADVICE["linux"])
            + "\nThen run pip again. A wheel of git-ifc installs without any of this."
        )
    with tempfile.TemporaryDirectory(prefix="build-", dir=ROOT) as folder:
        # By a relative name, since Make cannot take a space in one.
        build = Path(folder)
        flags = [f"BUILD={build.name}", f"CFLAGS={os.environ.get('CFLAGS', '-O2')}"]
        command = [find_make(), "--silent", f"-j{os.cpu_count() or 1}", *flags, "manuals"]
        if subprocess.run(command, cwd=ROOT, check=False).returncode != 0:
            sys.exit("git-ifc did not build. The compiler's messages above say why.")
        (program,) = build.glob("git-ifc*")
        platform = sysconfig.get_platform().replace("-", "_").replace(".", "_")
        notices = [Member("git-ifc.txt", (ROOT / "LICENSE").read_bytes())]
        return write_wheel(Path(wheel_directory), platform, program, build / "man", notices).name


def build_sdist(sdist_directory: str, config_settings: object = None) -> str:
    members = [Member("PKG-INFO", metadata())]
    for path in sorted(path for top in SOURCES.split() for path in [ROOT / top, *(ROOT / top).glob("**/*")]):
        if path.is_file() and path.suffix != ".pyc":
            mode = 0o755 if os.access(path, os.X_OK) else 0o644
            members.append(Member(path.relative_to(ROOT).as_posix(), path.read_bytes(), mode))
    return save(Path(sdist_directory) / f"{NAME}.tar.gz", tar_of(under(NAME, members))).name
