"""Run Yard Planner from a checkout, in an environment of its own that is made on first use.

python run.py              open the window on a sample
python run.py test         run the tests
python run.py lint         run ruff, mypy and import-linter
python run.py bench ...    run the benchmarks
python run.py ARGUMENTS    the same as "yardplanner ARGUMENTS"
"""

import hashlib
import os
import runpy
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")
WITHOUT_WINDOW = (
    "solve",
    "check",
    "explain",
    "sweep",
    "compare",
    "append",
    "profile",
    "template",
    "sample",
    "lint",
    "--version",
    "--help",
    "-h",
)
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=worksteal"]


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036  This file must get to say so on older ones.
        sys.exit("Yard Planner needs Python 3.11 or later.")
    command, rest = (arguments[0], arguments[1:]) if arguments else ("", [])
    if command not in WITHOUT_WINDOW:
        provide_qt_libraries(needs_screen=command not in ("test", "bench", "print"))
    provide_environment({"test": "test", "bench": "test,bench", "lint": "dev"}.get(command, ""))
    if command == "test":
        return subprocess.call([PYTHON, "-m", "pytest", *(rest or IN_PARALLEL)], cwd=ROOT)
    if command == "bench":
        return subprocess.call([PYTHON, "-m", "benchmarks", *rest], cwd=ROOT)
    if command == "lint":
        checks = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
        return max(subprocess.call([PROGRAMS / tool, *more], cwd=ROOT) for tool, *more in checks)
    sample = str(ROOT / "sample_data" / "marshalling-small.xlsx")
    program = subprocess.Popen([PYTHON, "-P", "-m", "yardplanner", *(arguments or [sample])])
    while True:
        try:
            return program.wait()
        except KeyboardInterrupt:  # The program has had it too, and ends in its own way.
            pass


def provide_environment(extra: str) -> None:
    """Install what is needed, unless this pyproject.toml has been installed from here before."""
    state = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    stamp = ENVIRONMENT / f"installed-{extra or 'base'}"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == state:
        return
    say("Setting up .venv. The first time, this takes a few minutes.")
    if not (PYTHON.exists() and succeeds([PYTHON, "-m", "pip", "--version"], quiet=True)):
        if not succeeds([sys.executable, "-c", "import ensurepip"], quiet=True):
            package = f"python{sys.version_info[0]}.{sys.version_info[1]}-venv"
            install_or_say(f"apt-get update && apt-get install -y {package}", "Python lacks venv.")
        if not succeeds([sys.executable, "-m", "venv", "--clear", ENVIRONMENT]):
            sys.exit("The environment could not be made; the reason is above.")
    if not succeeds([PYTHON, "-m", "pip", "install", "-q", "-e", f".[{extra}]" if extra else "."]):
        sys.exit("The installation failed; the reason is above.")
    stamp.write_text(state)


def provide_qt_libraries(needs_screen: bool) -> None:
    # By its path, since the package cannot be imported before its dependencies are there.
    system = runpy.run_path(str(ROOT / "yardplanner" / "gui" / "system_libraries.py"))
    missing = system["missing_libraries"](needs_screen and system["uses_x11"]())
    if missing:
        problem = f"Qt needs system libraries that are missing: {', '.join(missing)}."
        install_or_say(system["install_line"](missing), problem)


def install_or_say(line: str, problem: str) -> None:
    """Install system packages if we are root; never ask for a password."""
    if line and getattr(os, "geteuid", lambda: 1)() == 0:
        say(f"{problem} Running: {line}")
        if succeeds(["sh", "-c", f"export DEBIAN_FRONTEND=noninteractive; {line}"]):
            return
    commands = " && ".join(f"sudo {command}" for command in line.split(" && "))
    sys.exit(f"{problem} Run this, then try again:\n\n    {commands}\n" if line else problem)


def succeeds(command: "list[str | Path]", quiet: bool = False) -> bool:
    """Standard output is left to the program itself, whose JSON may be piped on."""
    output = subprocess.DEVNULL if quiet else sys.stderr
    return subprocess.call(command, cwd=ROOT, stdout=output, stderr=output) == 0


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
