"""A file past a limit is refused by name, before it is read."""

import zipfile

import pytest

from tests.support.workbooks import SMALL
from yardplanner import InputError, load
from yardplanner.files.limits import MOST_BYTES, MOST_ROWS, MOST_UNPACKED


@pytest.mark.parametrize("name", ["large.xlsx", "large.csv", "large.yardplan"])
def test_a_file_that_is_too_large(tmp_path, name):
    with (tmp_path / name).open("wb") as stream:
        stream.truncate(MOST_BYTES + 10**6)
    with pytest.raises(InputError, match="has 101 MB, and the limit is 100 MB"):
        load(tmp_path / name)


def test_a_workbook_that_unpacks_to_too_much(tmp_path):
    (path := tmp_path / "packed.xlsx").write_bytes(SMALL.read_bytes())
    with (
        zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/more.xml", "w") as entry,
    ):
        for _ in range(MOST_UNPACKED // 10**7):
            entry.write(b" " * 10**7)
    with pytest.raises(InputError, match="unpacks to more than 300 MB"):
        load(path)


def test_too_many_rows(tmp_path):
    (tmp_path / "Cars.csv").write_text("a,b\n" * (MOST_ROWS + 1))
    with pytest.raises(InputError, match="the limit is 500,000 rows"):
        load(tmp_path)
