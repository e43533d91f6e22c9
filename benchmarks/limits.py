"""Files at and past the limits, each checked with at most 2 GB and a minute. Not for Windows."""

import json
import resource
import subprocess
import sys
import tempfile
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

import yardplanner
from yardplanner.files.limits import MOST_BYTES, MOST_ROWS, MOST_UNPACKED
from yardplanner.shipped import SAMPLE_DATA

_MEMORY, _SECONDS = 2 * 10**9, 60
_SAMPLE = SAMPLE_DATA / "marshalling-small.xlsx"
_ODS = (
    '<o:document-content xmlns:o="urn:oasis:names:tc:opendocument:xmlns:office:1.0" '
    'xmlns:table="urn:oasis:names:tc:opendocument:xmlns:table:1.0"><table:table table:name="Cars">'
    '<table:table-row table:number-rows-repeated="400000"><table:table-cell o:value-type="float" '
    'o:value="1" table:number-columns-repeated="9000"/></table:table-row></table:table>'
    "</o:document-content>"
)


def _rewritten(path: Path, old: bytes, new: bytes) -> Path:
    with (
        zipfile.ZipFile(_SAMPLE) as source,
        zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as copy,
    ):
        for name in source.namelist():
            content = source.read(name)
            copy.writestr(
                name, content.replace(old, new, 1) if name.endswith("sheet2.xml") else content
            )
    return path


def _files(folder: Path) -> Iterator[tuple[str, Path]]:
    with (path := folder / "large.xlsx").open("wb") as stream:
        stream.truncate(MOST_BYTES + 10**6)
    yield "101 MB", path
    end, far = b"</sheetData>", b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row>'
    yield (
        "unpacks to over 300 MB",
        _rewritten(folder / "packed.xlsx", end, b" " * MOST_UNPACKED + end),
    )
    yield "a stray cell in XFD1048576", _rewritten(folder / "far.xlsx", end, far + end)
    merged = end + b'<mergeCells><mergeCell ref="A9:XFD1048576"/></mergeCells>'
    yield "a whole sheet merged", _rewritten(folder / "merged.xlsx", end, merged)
    with zipfile.ZipFile(path := folder / "repeated.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("content.xml", _ODS)
    yield "an .ods cell repeated 3.6 billion times", path
    for rows in (MOST_ROWS - 200, MOST_ROWS + 1):
        (path := folder / f"rows-{rows}").mkdir()
        yardplanner.export(scenario := yardplanner.load(_SAMPLE), path)
        rest = ",".join(map(str, scenario.tables["Cars"].rows[0][1:]))
        with (path / "Cars.csv").open("a", encoding="utf-8") as text:
            text.writelines(f"X{number},{rest}\n" for number in range(rows))
        yield f"{rows:,} more rows", path
    yardplanner.export(scenario, folder)
    (path := folder / "Outbound.csv").write_bytes(path.read_bytes().replace(b"2027-", b"2127-", 1))
    yield "the year 2127", path


def run() -> None:
    with tempfile.TemporaryDirectory() as name:
        for what, path in _files(Path(name)):
            began = time.monotonic()
            done = subprocess.run(
                [sys.executable, "-m", "yardplanner", "check", path, "--json"],
                capture_output=True,
                timeout=_SECONDS,
                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY, _MEMORY)),
            )
            answer = json.loads(done.stdout or "{}")
            said = answer.get("error") or answer.get("status") or "NO ANSWER"
            print(f"{what}: exit {done.returncode}, {time.monotonic() - began:.1f} s: {said[:130]}")
