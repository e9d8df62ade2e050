"""The review page on a narrow screen."""

import pytest

from tests.review.web.test_page import click, expect

WIDTHS = (640, 390, 320)
_UNREADABLE = """() => [...document.querySelectorAll("body *")].filter((element) => {
  const box = element.getBoundingClientRect();
  if (!box.width || element.matches("input, #ring *")) return false;
  if (box.left < -1 || box.right > document.documentElement.clientWidth + 1) return true;
  if (element instanceof HTMLElement) return element.clientWidth > 0 && element.scrollWidth > element.clientWidth + 1;
  return element.matches("text") && element.getScreenCTM().a * parseFloat(getComputedStyle(element).fontSize) < 9;
}).map((element) => element.outerHTML.slice(0, 120))"""


def unreadable(page):
    """What leaves the screen, is cut off or scrolls sideways, and drawn text of under 9 pixels."""
    return page.evaluate(_UNREADABLE)


@pytest.mark.parametrize("width", WIDTHS)
def test_every_page_fits_and_a_decision_can_be_made(serve, visit, registry, width):
    page = visit(*serve())
    page.set_viewport_size({"width": width, "height": 700})
    page.wait_for_selector("main[aria-busy=false] .entry")
    assert unreadable(page) == []
    page.get_by_role("searchbox").fill("Wei Lin")
    expect(page.locator("#found a")).to_have_count(3)
    assert unreadable(page) == []
    page.locator("#found a", has_text="genes").click()
    page.get_by_role("button", name="Take up").click()
    expect(page.get_by_role("button", name="Cannot tell")).to_be_in_viewport()
    expect(page.locator("#reasons .told").first).to_be_visible()
    assert unreadable(page) == []
    page.locator(".paper").last.click()
    click(page, "Exclude")
    assert [entry.action for entry in registry.log()] == ["exclude"]
    page.keyboard.press("d")
    page.wait_for_selector("#decisions tr")
    assert unreadable(page) == []
