"""Keeps on disk whatever does not depend on the program under test."""

from __future__ import annotations

import ast
import pickle
import sqlite3
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar, cast

from canonical import digest_of

T = TypeVar("T")


def version_of(*modules: str) -> str:
    """A digest of these modules' code, for the keys of what they compute."""
    sources = (Path(__file__).with_name(f"{module}.py").read_text() for module in modules)
    return digest_of("".join(ast.dump(ast.parse(source)) for source in sources))


class Cache:
    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self.database = sqlite3.connect(folder / "cache.sqlite", timeout=60, isolation_level=None)
        self.database.executescript(
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=OFF;"
            "CREATE TABLE IF NOT EXISTS cache (key TEXT PRIMARY KEY, value BLOB)"
        )

    def get(self, key: tuple[str, ...], compute: Callable[[], T]) -> T:
        """The key must name all that the value depends on."""
        row = self.database.execute("SELECT value FROM cache WHERE key = ?", ["/".join(key)]).fetchone()
        if row:
            return cast(T, pickle.loads(zlib.decompress(row[0])))
        value = compute()
        stored = zlib.compress(pickle.dumps(value), 1)
        self.database.execute("INSERT OR REPLACE INTO cache VALUES (?, ?)", ["/".join(key), stored])
        return value
