"""Writing a file whole or not at all."""

import glob
import os
import secrets
import time
from contextlib import suppress
from pathlib import Path


def write_atomically(path: Path, content: bytes) -> None:
    path = path.resolve()
    prefix = f".{path.name[:100]}."
    temporary = path.with_name(f"{prefix}{secrets.token_hex(4)}.tmp")
    try:
        with temporary.open("xb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        if path.is_file():
            temporary.chmod(path.stat().st_mode)
        _replace(temporary, path)
    finally:
        temporary.unlink(missing_ok=True)
    with suppress(OSError):  # What a program left that was killed while it wrote this file.
        for left in path.parent.glob(f"{glob.escape(prefix)}{'[0-9a-f]' * 8}.tmp"):
            if left.stat().st_mtime < time.time() - 60:
                left.unlink()


def _replace(temporary: Path, path: Path) -> None:
    """On Windows a virus scanner may hold a new file for a moment."""
    for _ in range(4):
        with suppress(PermissionError):
            temporary.replace(path)
            return
        time.sleep(0.1)
    temporary.replace(path)
