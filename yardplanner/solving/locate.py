"""Finding the solvers on this machine."""

import importlib.metadata
import os
import re
import shutil
import subprocess
from pathlib import Path

from yardplanner.solving.job import SolverError

# Without this, Windows flashes a console for each child of a windowed program.
NO_CONSOLE: int = getattr(subprocess, "CREATE_NO_WINDOW", 0)


def find_cbc(setting: str = "") -> Path:
    """Look for CBC: the setting or YARDPLANNER_CBC, then the system's, then that of cbcbox."""
    if chosen := setting or os.environ.get("YARDPLANNER_CBC", ""):
        if found := shutil.which(chosen):
            return Path(found).absolute()
        source = "The CBC setting" if setting else "YARDPLANNER_CBC"
        raise SolverError(
            f'{source} names "{chosen}", which is not a program. '
            "Correct it, or clear it to use the CBC that comes with Yard Planner."
        )
    if cbc := _system_cbc() or _bundled_cbc():
        return cbc
    raise SolverError('CBC was not found. Install it with "pip install cbcbox", or choose HiGHS.')


def _system_cbc() -> Path | None:
    for folder in os.get_exec_path():
        found = shutil.which("cbc", path=folder)
        if found and not _is_cbcbox_wrapper(Path(found)):
            return Path(found).absolute()
    return None


def _is_cbcbox_wrapper(program: Path) -> bool:
    """The `cbc` that cbcbox puts on PATH starts Python first, and would swallow our signals."""
    try:
        return program.stat().st_size < 500_000 and b"from cbcbox" in program.read_bytes()
    except OSError:
        return False


def _bundled_cbc() -> Path | None:
    try:
        import cbcbox
    except ImportError:
        return None
    program = Path(cbcbox.cbc_bin_path())
    return program if program.is_file() else None


def describe_solvers(setting: str = "") -> list[str]:
    try:
        cbc = find_cbc(setting)
        lines = [f"CBC {_cbc_version(cbc)} ({cbc})"]
    except (SolverError, OSError, subprocess.SubprocessError) as error:
        lines = [f"CBC not found: {error}"]
    try:
        return [*lines, f"HiGHS {importlib.metadata.version('highspy')}"]
    except importlib.metadata.PackageNotFoundError:
        return [*lines, "HiGHS not found"]


def _cbc_version(program: Path) -> str:
    banner = subprocess.run(
        [program, "-quit"],
        stdin=subprocess.DEVNULL,
        capture_output=True,
        timeout=10,
        creationflags=NO_CONSOLE,
    ).stdout.decode("utf-8", "replace")
    version = re.search(r"(?:Version:|^CBC) +(\S+)", banner, re.MULTILINE)
    return version[1] if version else "of unknown version"
