"""What the page tells a reviewer, in a real browser."""

import re

import pytest

from and_pipeline.registry import open_registry
from tests.registry.library import ORCIDS, add_staff, record, update
from tests.review.library import START, grouped, mentions, people
from tests.review.web.test_page import click, expect, find, open_profiles, press, saving, tick

OPTICS, TWIN, GENES, POEMS = map(mentions, "otgp")


def open_question(page, *sizes):
    page.wait_for_selector("main[aria-busy=false]")
    entry = page.locator(".entry", has_text="Wei Lin")
    for size in sizes:
        entry = entry.filter(has=page.get_by_text(f"{size} papers", exact=True))
    entry.first.click()
    page.wait_for_selector("main[aria-busy=false] .asking")
    return page.locator(".asking")


@pytest.mark.parametrize(
    ("sizes", "key", "after"),
    [
        ((6, 4), "y", grouped(OPTICS + TWIN, GENES + POEMS)),
        ((6, 4), "n", START),
        ((5, 2), "y", START),
        ((5, 2), "n", grouped(OPTICS, TWIN, GENES, POEMS)),
    ],
)
def test_yes_means_one_person_in_every_question(serve, visit, registry, sizes, key, after):
    page = visit(*serve())
    asking = open_question(page, *sizes)
    expect(asking.locator("h2")).to_have_text(re.compile(r"^Are .* one person\?$"))
    # The twins are plainly one person, and the poet plainly is not the geneticist.
    assert (int(re.search(r"(\d+)% likely yes", asking.inner_text())[1]) > 50) == (sizes == (6, 4))
    button = asking.get_by_role("button", name=re.compile(f"^{'Yes' if key == 'y' else 'No'},"))
    expect(button.locator("kbd")).to_have_text(key.upper())
    saving(page, button.click)
    assert people(registry) == after


def test_reasons_are_words_and_people_go_by_their_names(serve, visit):
    page = find(visit(*serve()))
    expect(page.locator("#first h2")).to_contain_text("Wei Lin")
    expect(page.locator(".choice b")).to_have_text(["Wei Lin"] * 2)
    open_profiles(page, "optics", "genes")
    expect(page.locator("#reasons")).to_contain_text("no co-author in common")
    open_profiles(page, "optics", "twin")
    expect(page.locator("#reasons")).to_contain_text("shared co-authors")
    assert not re.search(r"\d", page.locator("#reasons").inner_text())
    click(page, "Merge")
    expect(page.locator("#toast")).to_contain_text("Merged Wei Lin (6 papers) and Wei Lin (4 papers).")


def test_the_ring_makes_room_where_it_tells_nothing(serve, visit):
    page = find(visit(*serve()))
    expect(page.locator("#ring svg")).to_be_visible()
    find(page, "elif yaman")
    expect(page.locator("h1")).to_have_text("Elif Yaman")
    assert (page.locator("#ring svg").count(), page.locator("#first").bounding_box()["width"] > 1300) == (0, True)
    page.keyboard.press("r")
    expect(page.locator("#ring svg")).to_be_visible()


def test_all_can_be_done_by_mouse_without_the_ring(serve, visit, registry):
    page = find(visit(*serve()))
    page.get_by_role("button", name="Ring").click()
    page.locator("#first h2 button").click()
    for profile in ("twin", "optics"):
        page.locator(f'.choice[data-profile="{profile}"]:visible').click()
    tick(page, "t0")
    press(page, "a")
    assert people(registry) == grouped(OPTICS + TWIN[:1], TWIN[1:], GENES + POEMS)


class TestOnMedicalPapers:
    @pytest.fixture
    def registry(self, tmp_path):
        def mueller(name, author_id, **cells):
            return {"name": name, "author_id": author_id, **cells}

        crowd = [f"Ilka Br{a}{b}{c}dvold" for a in "aeiou" for b in "lmnrs" for c in "aeiou"]
        papers = [
            record("Zoë van Dijk", mueller("Jörg Müller", "M1", orcid=ORCIDS[0]), "James O'Keefe", doi="10.1/a#b"),
            record(*crowd, mueller("J. Müller", "M2"), "Zoë van Dijk", "Al Last", title="Liver and insulin", doi=None),
        ]
        update(
            tmp_path / "registry",
            [[row | {"paper_id": f"p{n}"} for row in rows] for n, rows in enumerate(papers)],
            author_ids=True,
        )
        add_staff(tmp_path / "registry", "S1,Anna Müller,,Polar Institute,")
        registry = open_registry(tmp_path / "registry")
        with registry.writing("a test") as database:
            database.execute("""UPDATE papers SET keywords = '["Humans", "Aged, 80 and over", "Tides"]'""")
        return registry

    def test_a_paper_as_it_is_written(self, serve, visit):
        page = find(visit(*serve()), "joerg mueller")
        expect(page.locator("#first .of-coauthor")).to_have_text("Zoë van Dijk; Jörg Müller; James O'Keefe")
        links = [link.get_attribute("href") for link in page.locator("#first .paper a").all()]
        assert links == ["https://doi.org/10.1/a%23b", f"https://orcid.org/{ORCIDS[0]}"]

        page.locator(".choice").click()
        long = page.locator("#second .of-coauthor")
        expect(long).to_contain_text(
            "Bralidvold; Ilka Bralodvold; Ilka Braludvold; … 120 more …; J. Müller; Zoë van Dijk; Al Last"
        )
        expect(page.locator("#reasons mark")).to_have_count(2)
        assert set(page.locator("#second .shared").all_inner_texts()) == {"Zoë van Dijk", "Tides"}
        long.get_by_role("button").click()
        expect(long).to_contain_text("… 85 more …")
        assert page.locator("[aria-selected=true]").count() == 0

    def test_search_lists_people_and_opens_the_one_chosen(self, serve, visit):
        page = visit(*serve())
        page.get_by_role("searchbox").fill("Mueller")
        expect(page.locator("#found b")).to_have_text(["Jörg Müller", "J. Müller", "Anna Müller"])
        expect(page.locator("#found p")).to_contain_text("no papers yet")
        page.locator("#found a").nth(1).click()
        expect(page.locator("#first h2")).to_contain_text("J. Müller")
        find(page, ORCIDS[0])
        expect(page.locator("#first h2")).to_contain_text("Jörg Müller")
