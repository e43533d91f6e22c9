"""Showing a planner's text as text. Qt would take "<b>x</b>" for markup, and "&" for a shortcut."""

from html import escape

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel

from yardplanner.gui import theme
from yardplanner.planning.assessment import Card, Effect
from yardplanner.planning.verdict import signed_text


def tooltip(text: str) -> str:
    return f"<qt>{escape(text)}</qt>".replace("\n", "<br>") if text else ""


def menu_text(text: str) -> str:
    return text.replace("&", "&&")


def plain_label(text: str = "", name: str = "", wrap: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setObjectName(name)
    label.setWordWrap(wrap)
    return label


def card_html(card: Card, problems: list[str]) -> str:
    colours = theme.current()
    rows = "".join(
        f'<tr><td style="color:{colours.muted}; padding-right:10px; white-space:pre">'
        f"{escape(name)}</td><td>{escape(value)}</td></tr>"
        for name, value in card.facts
    )
    lines = [(colours.danger, text) for text in problems] + [
        (colours.muted, r) for r in card.remarks
    ]
    notes = "".join(
        f'<p style="color:{c}; margin:6px 0 0 0">{escape(text)}</p>' for c, text in lines
    )
    title = f'<p style="margin:0 0 4px 0"><big><b>{escape(card.title)}</b></big></p>'
    return f'<qt>{title}<table cellspacing="0" cellpadding="1">{rows}</table>{notes}</qt>'


def effect_text(effect: Effect) -> str:
    if effect.barrier or effect.word:
        return effect.barrier or effect.word
    return "" if effect.change is None else signed_text(effect.change)
