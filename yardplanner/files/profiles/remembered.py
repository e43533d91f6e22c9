"""The profiles that the import assistant keeps, so that next week's files open in one step."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from hashlib import sha256
from pathlib import Path

from yardplanner.files.profiles.applying import fits
from yardplanner.files.profiles.profile import SUFFIX, Profile, load_profile, save_profile
from yardplanner.files.profiles.sources import Source
from yardplanner.tables.faults import InputError


def _layout(sources: Sequence[Source]) -> str:
    headings = sorted({title for source in sources for title in source.columns})
    return sha256(ascii(headings).encode()).hexdigest()[:16]


def remember(folder: Path, profile: Profile, sources: Sequence[Source]) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    save_profile(profile, folder / f"{_layout(sources)}{SUFFIX}")


def forget(folder: Path, sources: Sequence[Source]) -> None:
    for path, _ in _fitting(folder, sources):
        path.unlink()


def recall(folder: Path, sources: Sequence[Source]) -> Profile | None:
    return next((profile for _, profile in _fitting(folder, sources)), None)


def _fitting(folder: Path, sources: Sequence[Source]) -> Iterator[tuple[Path, Profile]]:
    """First the one made for just these headings, then the newest."""
    own, paths = _layout(sources), folder.glob(f"*{SUFFIX}")
    for path in sorted(paths, key=lambda path: (path.stem != own, -path.stat().st_mtime)):
        with suppress(InputError):
            if fits(profile := load_profile(path), sources):
                yield path, profile
