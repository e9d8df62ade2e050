"""The report on a narrow screen."""

from itertools import combinations

import pytest

from and_pipeline.results.report.content import report_content
from and_pipeline.results.report.page import render_report
from tests.results.report.test_opening import BOXES, mentions_of, page_of
from tests.results.report.test_report import command, subject_with
from tests.review.web.test_narrow import WIDTHS, unreadable


def at_each_width(visit, file):
    page = visit(file.as_uri())
    for width in WIDTHS:
        page.set_viewport_size({"width": width, "height": 700})
        # The drawings follow in the next frame.
        page.evaluate("new Promise(requestAnimationFrame)")
        yield page


@pytest.mark.parametrize("task", ["snd", "ind"])
def test_nothing_is_cut_off_or_too_small(task, tmp_path, visit):
    command("run", task, "--model", "builtin", "--out", tmp_path)
    for page in at_each_width(visit, tmp_path / "report.html"):
        assert unreadable(page) == []
        # A squeezed column breaks its words, and grows tall.
        assert page.locator("#overview tbody tr").first.bounding_box()["height"] < 220


def test_nor_is_a_text_without_spaces(tmp_path, visit):
    (tmp_path / "report.html").write_bytes(render_report(report_content(subject_with(3, "n" * 150))))
    for page in at_each_width(visit, tmp_path / "report.html"):
        page.locator("#profiles summary").first.click()
        assert unreadable(page) == []


def test_the_map_is_laid_out_again_with_every_name_clear(tmp_path, visit):
    papers = [(0, [(f"{n:03}", f"Wilhelmina Mowbray {n}") for n in (0, other)]) for other in range(1, 100)]
    (tmp_path / "report.html").write_bytes(page_of(mentions_of(papers)))
    for page in at_each_width(visit, tmp_path / "report.html"):
        boxes = page.locator(".map text").evaluate_all(BOXES)
        assert (len(boxes), unreadable(page)) == (70, [])
        for a, b in combinations(boxes, 2):
            assert (
                max(a["left"] - b["right"], b["left"] - a["right"], a["top"] - b["bottom"], b["top"] - a["bottom"]) >= 0
            )
