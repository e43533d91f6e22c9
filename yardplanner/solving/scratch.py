"""A temporary folder and a child process that end with this program, even if it is killed."""

import shutil
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Self

from yardplanner.solving.locate import NO_CONSOLE

# Its input ends only when we have died. Windows frees a killed program's files a moment later.
_WATCHER = """
import sys
last = sys.stdin.buffer.read().split()[-1:]
import os, shutil, time
try:
    if last and int(last[0]):
        os.kill(int(last[0]), 9)
except OSError:
    pass
for _ in range(30):
    shutil.rmtree(sys.argv[1], ignore_errors=True)
    if not os.path.exists(sys.argv[1]):
        break
    time.sleep(0.1)
"""


class Scratch:
    def __init__(self) -> None:
        self.folder = Path(tempfile.mkdtemp(prefix="yardplanner-"))
        self._watcher = subprocess.Popen(
            [sys.executable, "-I", "-S", "-c", _WATCHER, self.folder],
            bufsize=0,
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            creationflags=NO_CONSOLE,
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def guard(self, pid: int) -> None:
        """Name the process that works in the folder, or 0 once it has ended."""
        assert self._watcher.stdin is not None
        with suppress(OSError):
            self._watcher.stdin.write(b"%d\n" % pid)

    def close(self) -> None:
        shutil.rmtree(self.folder, ignore_errors=True)
        if self.folder.exists():  # Still in use, so the watcher goes on trying.
            self.guard(0)
        else:
            self._watcher.kill()
        self._watcher.communicate()
