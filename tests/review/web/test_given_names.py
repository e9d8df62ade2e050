"""A person goes by the name that a correction gave them, wherever they are shown or sought."""

from and_pipeline.registry import Correction
from and_pipeline.registry.answer import RegistryAnswer
from and_pipeline.results.lookup.people import look_up
from and_pipeline.store.params.schema import Params
from tests.review.web.test_page import expect, find, open_profiles, press

NAME = "Vivian <i>Øster</i>"


def test_on_the_review_page_in_the_report_and_in_show(serve, visit, registry):
    registry.correct(Correction("rename", profiles=["optics"], name=NAME))
    [shown] = look_up(RegistryAnswer(registry, Params()), "Oster, Vivian, Lumen")["people"]
    assert (shown["profile_id"], shown["name"]) == ("optics", NAME)

    report = visit((registry.folder / "report.html").as_uri())
    report.get_by_label("Search profiles").fill("vivian photonics")
    assert report.locator("#profiles summary b").all_inner_texts() == [NAME]

    page = visit(*serve())
    expect(page.locator(".entry", has_text=f"{NAME} / Wei Lin").first).to_be_visible()
    expect(find(page, "vivian").locator("#first h2")).to_contain_text(NAME)
    open_profiles(page, "optics", "twin")
    press(page, "m")
    expect(page.locator("#toast")).to_contain_text(f"Merged {NAME} (6 papers) and Wei Lin (4 papers)")
