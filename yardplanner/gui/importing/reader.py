"""Reading files in the background, and asking whatever they leave open."""

from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Future
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from yardplanner.files.errors import SettingNeededError, UnknownLayoutError, file_error
from yardplanner.files.loading import load_scenario, read_grids
from yardplanner.files.profiles.applying import apply_profile
from yardplanner.files.profiles.profile import SUFFIX, load_profile
from yardplanner.files.profiles.remembered import recall
from yardplanner.files.profiles.sources import sources_of
from yardplanner.files.robust_rail import PartnerNeededError
from yardplanner.gui import dialogs
from yardplanner.gui.background import Background
from yardplanner.gui.document import Review
from yardplanner.gui.importing.assistant import Assistant
from yardplanner.gui.importing.draft import Draft
from yardplanner.tables.faults import InputError

_AS_BEFORE = (
    "Read as you chose for such files before. File > Import with the assistant changes that."
)
_LACKING = (
    "Some sheets or columns were not found. File > Import with the assistant lets you name them."
)
Then = Callable[[Review], bool]
"""Takes what was read, and says whether it did."""


class _Outcome(NamedTuple):
    review: Review
    remark: str = ""


class Reader(QObject):
    said = Signal(str)

    def __init__(self, window: QWidget, background: Background, profiles: Path) -> None:
        super().__init__(window)
        self._window, self._background, self._profiles = window, background, profiles

    def read(
        self, paths: Sequence[Path], then: Then, answers: Mapping[str, str] | None = None
    ) -> None:
        work = partial(_read, paths, answers or {}, self._profiles)
        done = partial(self._finish, paths, then, answers or {})
        self._background.run(f"Opening {paths[0].name}…", work, done)

    def assist(self, paths: Sequence[Path], then: Then) -> None:
        work = partial(Draft.of, paths, self._profiles)
        self._background.run(
            f"Opening {paths[0].name}…", work, partial(self._finish, paths, then, {})
        )

    def _finish(
        self,
        paths: Sequence[Path],
        then: Then,
        answers: Mapping[str, str],
        future: "Future[_Outcome | Draft]",
    ) -> None:
        first = paths[0]
        try:
            outcome = future.result()
        except PartnerNeededError as error:
            title = f"Choose the Robust-Rail {error.wanted} that goes with {first.name}"
            folder = first if first.is_dir() else first.parent
            if other := dialogs.file_to_open(self._window, title, folder, "JSON (*.json)"):
                self.read([other] if first.is_dir() else [first, other], then)
        except SettingNeededError as error:
            if answer := dialogs.choose(
                self._window, error.question, error.setting.note, error.answers
            ):
                self.read(paths, then, {**answers, error.setting.name: answer})
        except InputError as error:
            dialogs.tell(self._window, f"{first.name} could not be opened.", error.summary)
        else:
            if isinstance(outcome, Draft):
                if review := Assistant(self._window, outcome).ask():
                    then(review)
            elif then(outcome.review) and outcome.remark:
                self.said.emit(outcome.remark)


def _read(paths: Sequence[Path], answers: Mapping[str, str], profiles: Path) -> _Outcome | Draft:
    given = [path for path in paths if path.suffix.lower() == SUFFIX]
    files = [path for path in paths if path not in given]
    if not files:
        raise file_error(
            given[0], "a profile only says how to read other files", "Open it together with them."
        )
    if given:
        return _Outcome(Review(load_scenario(files, answers, load_profile(given[0]))))
    review = None
    with suppress(UnknownLayoutError):
        review = Review(load_scenario(files, answers))
        if all(fault.row is not None for fault in review.faults):
            return _Outcome(review)
    try:
        grids, notes = read_grids(files, answers)
    except InputError:
        if review is None:
            raise
        return _Outcome(review)  # A project, which no profile can help.
    sources = sources_of(grids)
    if profile := recall(profiles, sources):
        imported = apply_profile(profile, grids, notes, answers, sources)
        return _Outcome(Review(imported.scenario), f"{imported.summary} {_AS_BEFORE}")
    return _Outcome(review, _LACKING) if review else Draft(files, grids, notes, profiles)
