"""Reading damaged files. A wait is a finding, and so is any error but an InputError."""

import io
import random
import re
import shutil
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import yardplanner
from yardplanner.files.loading import read_grids
from yardplanner.files.profiles.applying import apply_profile
from yardplanner.files.profiles.proposing import propose
from yardplanner.files.profiles.sources import sources_of
from yardplanner.shipped import SAMPLE_DATA
from yardplanner.yards import KINDS

_SLOW = 5
_WORDS = [
    "",
    "0",
    "-1",
    "1e999",
    "1e15",
    "nan",
    "0.001",
    "99999999999999999999",
    "1,428",
    "25:30",
    "6.30",
    "0630",
    "TBD",
    "31/02/2027",
    "03/04/27",
    "9999-12-31 47:59",
    "0001-01-01",
    "1900-01-01",
    "2027-04-05",
    "12 ft",
    "3 h",
    "=1+1",
    "#REF!",
    "Total",
    "Date",
    "Time",
    "null",
    "[]",
    "{}",
    "true",
    '"',
    ",",
    ";",
    "\n",
    "\x00",
    "²",
    "٣",
    "A1048576",
    "XFD1",
    "Days",
    "First day",
    "Now",
    "a, a",
]
_TOKEN = re.compile(rb"(?<=[>\",;\n\[: ])[^<>\",;\r\n\[\]{}]+")


def _mutated(content: bytes, chance: random.Random) -> bytes:
    for _ in range(chance.choice((1, 1, 2, 4, 12))):
        tokens = [match.span() for match in _TOKEN.finditer(content)] or [(0, len(content))]
        (start, end), (first, last) = chance.choice(tokens), chance.choice(tokens)
        word, way = chance.choice(_WORDS).encode(), chance.random()
        if way < 0.1:  # The same mistake all down a column.
            content = content.replace(content[start:end] or b"0", word)
        else:
            new = word if way < 0.6 else content[first:last] if way < 0.95 else chance.randbytes(2)
            content = content[:start] + new + content[end:]
    return content


def _damaged(content: bytes, chance: random.Random) -> bytes:
    if not content.startswith(b"PK"):
        return _mutated(content, chance)
    packed = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(packed, "w") as new:
        parts = [
            n
            for n in old.namelist()
            if re.search(r"sheet\d+\.xml$|Strings|content\.xml|workbook\.xml", n)
        ]
        victim = chance.choice(parts)
        for name in old.namelist():
            new.writestr(
                name, _mutated(old.read(name), chance) if name == victim else old.read(name)
            )
    return packed.getvalue()


def _seeds(folder: Path) -> list[Path]:
    for kind in KINDS.values():
        plan = yardplanner.solve(yardplanner.load(SAMPLE_DATA / kind.samples[0].file), time_limit=1)
        (folder / kind.name).mkdir()
        for ending in ("", ".xlsx", ".yardplan"):
            yardplanner.export(plan, folder / f"{kind.name}{ending}")
    return sorted(folder.iterdir())


def _read(path: Path, chance: random.Random) -> None:
    with suppress(yardplanner.InputError):
        scenario = yardplanner.load(path)
        KINDS[scenario.kind].assess(scenario).timeline  # noqa: B018
    if chance.random() < 0.7:  # Proposing takes longest.
        return
    with suppress(yardplanner.InputError):
        grids, notes = read_grids([path], {})
        profile = propose(sources_of(grids), chance.choice([*KINDS.values()]))
        yardplanner.check(apply_profile(profile, grids, notes, {}).scenario)


def run(more: Sequence[Path], seconds: float, seed: int) -> None:
    chance, findings, count = random.Random(seed), Counter[str](), 0
    kept = Path(tempfile.mkdtemp(prefix="fuzz-"))
    with tempfile.TemporaryDirectory() as name:
        seeds, end = [*_seeds(Path(name)), *more], time.monotonic() + seconds
        while (began := time.monotonic()) < end:
            source, count = chance.choice(seeds), count + 1
            (folder := kept / str(count)).mkdir()
            copy = shutil.copytree if source.is_dir() else shutil.copyfile
            copy(source, path := folder / source.name)
            victim = chance.choice(sorted(path.iterdir())) if path.is_dir() else path
            victim.write_bytes(_damaged(victim.read_bytes(), chance))
            try:
                _read(path, chance)
                finding = "slow" * (time.monotonic() > began + _SLOW)
            except Exception as error:
                frame = traceback.extract_tb(error.__traceback__)[-1]
                finding = f"{type(error).__name__} in {Path(frame.filename).name}:{frame.lineno}"
            if finding and finding not in findings:
                print(f"{finding}: {path}", flush=True)
            else:
                shutil.rmtree(folder)
            findings.update([finding] if finding else [])
    if not findings:
        kept.rmdir()
    print(f"{count:,} damaged files, {findings.total()} findings of {len(findings)} kinds")
