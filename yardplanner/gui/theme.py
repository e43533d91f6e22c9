"""The window's colours and icons, light or dark as the system is."""

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from functools import cache
from string import Template

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtGui import QColor, QFont, QIcon, QPainter, QPalette, QPixmap
from PySide6.QtSvg import QSvgRenderer
from PySide6.QtWidgets import QApplication

from yardplanner.shipped import RESOURCES

INK = "#16202B"
"""Text on a block's colour, which is light in both themes."""


@dataclass(frozen=True)
class Theme:
    window: str
    base: str
    stripe: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    tint: str
    good: str
    warning: str
    danger: str
    faulty: str
    notice: str
    grip: str


LIGHT = Theme(
    window="#F3F5F8", base="#FFFFFF", stripe="#F7F9FB", line="#DCE1E7", text="#1B2530",
    muted="#5B6875", accent="#1763B3", on_accent="#FFFFFF", tint="#E0ECF9", good="#00775C",
    warning="#9A5B00", danger="#C2321B", faulty="#FCE1DB", notice="#FFF4D6", grip="#B4BEC9",
)  # fmt: skip
DARK = Theme(
    window="#232A32", base="#191E24", stripe="#1E242B", line="#38424D", text="#E6EBF0",
    muted="#9FACB9", accent="#6FB1F5", on_accent="#10161C", tint="#29405A", good="#4CCBA8",
    warning="#F2B45A", danger="#FF8A70", faulty="#55291F", notice="#463A1A", grip="#566270",
)  # fmt: skip
_current = LIGHT


def current() -> Theme:
    return _current


@contextmanager
def for_paper() -> Iterator[None]:
    """Paper is white, whatever the screen is."""
    global _current
    _current, on_screen = LIGHT, _current
    try:
        yield
    finally:
        _current = on_screen


def apply(choice: str) -> None:
    """Use the "light" or the "dark" theme; any other choice follows the system."""
    global _current
    system_is_dark = QApplication.styleHints().colorScheme() == Qt.ColorScheme.Dark
    theme = {"light": LIGHT, "dark": DARK}.get(choice, DARK if system_is_dark else LIGHT)
    application = QApplication.instance()
    assert isinstance(application, QApplication)
    if theme is _current and application.styleSheet():
        return
    _current = theme
    if not application.styleSheet():
        application.setStyle("Fusion")
    application.setPalette(_palette(theme))
    application.setStyleSheet(
        Template((RESOURCES / "style.qss").read_text("utf-8")).substitute(asdict(theme))
    )


def _palette(theme: Theme) -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor(theme.window), QColor(theme.window))
    texts = (role.WindowText, role.Text, role.ButtonText, role.ToolTipText, role.HighlightedText)
    colours = dict.fromkeys(texts, theme.text) | {
        role.Base: theme.base,
        role.AlternateBase: theme.stripe,
        role.ToolTipBase: theme.base,
        role.PlaceholderText: theme.muted,
        role.Highlight: "#C5DDF7" if theme is LIGHT else "#33567D",
        role.Accent: theme.accent,
        role.Link: theme.accent,
    }
    for name, colour in colours.items():
        palette.setColor(name, QColor(colour))
    for name in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, name, translucent(theme.muted, 0.6))
    return palette


def translucent(colour: str, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


def scaled_font(factor: float = 1.0, bold: bool = False) -> QFont:
    """Return the application's font, scaled. The result is shared: copy it to change it."""
    return _scaled_font(QApplication.font(), factor, bold)


@cache
def _scaled_font(base: QFont, factor: float, bold: bool) -> QFont:
    font = QFont(base)
    font.setPointSizeF(font.pointSizeF() * factor)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font


@cache
def drawing(name: str, colour: str) -> QSvgRenderer:
    source = (RESOURCES / "icons" / f"{name}.svg").read_text("utf-8")
    return QSvgRenderer(QByteArray(source.replace("currentColor", colour).encode()))


def icon(name: str, colour: str = "") -> QIcon:
    return _icon(name, colour or _current.text)


@cache
def _icon(name: str, colour: str) -> QIcon:
    result = QIcon()
    for size in (16, 18, 32, 36, 64, 128):
        pixmap = QPixmap(size, size)
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            drawing(name, colour).render(painter)
        result.addPixmap(pixmap)
    return result
