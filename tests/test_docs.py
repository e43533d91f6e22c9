"""The manual keeps up with the product."""

import re

from docs.write_reference import PAGE, reference
from yardplanner.gui.help import PAGES, anchor


def test_the_sheet_reference_is_current():
    assert PAGE.read_text("utf-8") == reference(), "run: python -m docs.write_reference"


def test_every_link_leads_to_a_file_and_a_heading():
    links = [
        (page, page.parent / name if name else page, heading)
        for page in (PAGE.parents[1] / "README.md", *PAGE.parent.glob("*.md"))
        for name, heading in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8"))
    ]
    assert links
    for page, target, heading in links:
        assert target.exists(), (page.name, target.name)
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M) if heading else [""]
        assert heading in map(anchor, headings), (page.name, target.name, heading)


def test_help_and_the_readme_list_every_page():
    readme = (PAGE.parents[1] / "README.md").read_text("utf-8")
    listed = re.findall(r"^\| \[.*?\]\(docs/(.*?)\.md", readme, re.M)
    assert sorted(PAGES) == sorted(listed) == sorted(page.stem for page in PAGE.parent.glob("*.md"))
