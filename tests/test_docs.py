"""The manual keeps up with the product."""

import re

from docs.write_reference import PAGE, reference


def test_the_sheet_reference_is_current():
    assert PAGE.read_text("utf-8") == reference(), "run: python -m docs.write_reference"


def test_every_link_leads_somewhere():
    pages = [PAGE.parents[1] / "README.md", *PAGE.parent.glob("*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    ]
    assert links
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []
