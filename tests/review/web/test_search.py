"""The search box, among many namesakes."""

import pytest

from and_pipeline.registry import open_registry
from tests.registry.library import paper, update
from tests.review.web.test_page import expect

NAMESAKES = 120


@pytest.fixture
def registry(tmp_path):
    papers = [paper(f"a{n}", "Wei Wang", author_id=f"w{n:03}", affiliation=f"College {n}") for n in range(NAMESAKES)]
    papers += [
        paper(f"b{n}", "Wei Wang", author_id="w077", affiliation=org)
        for n, org in enumerate(["College 77", "Tsinghua"])
    ]
    update(tmp_path / "registry", papers, author_ids=True)
    return open_registry(tmp_path / "registry")


def test_every_namesake_is_counted_and_reached_and_an_institution_narrows_them(serve, visit):
    page = visit(*serve())
    listed = page.locator("#found a")
    page.get_by_role("searchbox").fill("Wei Wang")
    expect(page.locator("#found [role=status]")).to_have_text(f"{NAMESAKES} people fit.")
    page.get_by_role("button", name="Show more").click()
    expect(listed).to_have_count(100)
    for _ in range(99):
        page.keyboard.press("ArrowDown")
    expect(listed).to_have_count(NAMESAKES)
    assert len(set(listed.locator("code").all_inner_texts())) == NAMESAKES
    page.keyboard.press("ArrowDown")
    expect(page.locator("#found .cursor code")).to_have_text("w100")

    page.get_by_role("searchbox").fill("Wang, Wei, tsinghua")
    expect(listed).to_have_text(["Wei Wang w0773 papers · Tsinghua · College 77"])
    page.keyboard.press("Enter")
    expect(page.locator("#first h2 code")).to_have_text("w077")
