"""The manual's examples run, and its links lead somewhere."""
import re

import pytest
from paraview import simple

from support.filters import size_of
from support.plugin import ROOT, output

PAGES = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]


@pytest.mark.parametrize("page", ["resampling", "contours", "critical-points", "spectral", "surfaces"])
def test_a_jobs_page_starts_with_a_picture_and_lines_that_run(monkeypatch, page):
    text = (ROOT / f"docs/{page}.md").read_text()
    picture, code = re.match(r"# .*\n\n!\[.*\]\((.*)\)\n\n```python\n([^`]*)```", text).groups()
    monkeypatch.chdir(ROOT)
    shown = []
    exec(code, {**vars(simple), "Show": shown.append})
    assert shown and all(size_of(output(proxy, port=proxy.Port)) > 0 for proxy in shown)
    assert (ROOT / "docs" / picture).exists()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_to_a_file_and_a_heading(page):
    for file, anchor in re.findall(r"\]\(([\w./-]*)#?([\w-]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings], anchor
