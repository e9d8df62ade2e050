"""The review page in a real browser."""

import subprocess
import sys
from contextlib import contextmanager
from urllib.parse import quote

import polars as pl
import pytest

from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.params.loading import load_params
from tests.review.library import HOSTILE_NAME, HOSTILE_PROFILE, MARKUP, START, grouped, mentions, people

OPTICS, TWIN, GENES, POEMS = map(mentions, "otgp")


def expect(locator):
    from playwright.sync_api import expect

    return expect(locator)


def find(page, name="wei lin"):
    page.wait_for_selector("main[aria-busy=false]")
    page.keyboard.press("/")
    page.keyboard.type(name)
    page.keyboard.press("Enter")
    page.wait_for_selector("main[aria-busy=false] .paper")
    return page


def open_profiles(page, first, second=None):
    page.locator(f'.profile[data-profile="{first}"]').dispatch_event("click", {"shiftKey": True})
    if second and not page.locator("#second h2", has_text=second).count():
        page.locator(f'.profile[data-profile="{second}"]').dispatch_event("click")


def tick(page, *papers):
    for paper in papers:
        page.locator(".paper", has_text=f"study {paper}").click()


def saving(page, act, status=200):
    """Do something that the page saves, and wait until it says how that went."""
    page.evaluate("document.getElementById('toast').hidden = true")
    # Any other key shows that this is not the second half of a double press, and spares the test a second's wait.
    page.keyboard.press("F9")
    with page.expect_response(lambda r: r.request.method == "POST" and not r.url.endswith("/why")) as response:
        act()
    assert response.value.status == status, response.value.text()
    expect(page.locator("#toast")).to_be_visible()


def press(page, key, status=200):
    saving(page, lambda: page.keyboard.press(key), status)


def click(page, label):
    saving(page, page.locator("#operations button", has_text=label).click)


def close_step(page):
    page.keyboard.press("f")
    saving(page, page.get_by_role("button", name="Close the step").click)


def test_each_operation_by_mouse_is_a_correction_and_can_be_undone(serve, visit, registry):
    page = find(visit(*serve()))
    tick(page, "p0", "p1")
    click(page, "Separate")
    assert people(registry) == grouped(OPTICS, TWIN, GENES, POEMS)

    open_profiles(page, "optics", "twin")
    tick(page, "t0")
    click(page, "Assign")
    assert people(registry) == grouped(OPTICS + TWIN[:1], TWIN[1:], GENES, POEMS)
    click(page, "Merge")
    assert people(registry) == grouped(OPTICS + TWIN, GENES, POEMS)

    open_profiles(page, "genes")
    tick(page, "g0", "g1")
    click(page, "Exclude")
    expect(page.locator("#totals")).to_have_text("17 papers · 3 profiles · 2 unassigned")
    page.locator("#second .heading").click()
    click(page, "Create")
    assert people(registry) == grouped(OPTICS + TWIN, GENES[:2], GENES[2:], POEMS)
    assert [entry.action for entry in registry.log()] == ["separate", "assign", "merge", "exclude", "create"]

    for _ in range(5):
        click(page, "Undo")
    assert people(registry) == START
    expect(page.locator("#operations button", has_text="Undo")).to_be_disabled()


def test_each_operation_by_keyboard(serve, visit, registry):
    page = find(visit(*serve()))

    def keys(*pressed):
        for key in pressed[:-1]:
            page.keyboard.press(key)
        press(page, pressed[-1])
        return people(registry)

    # The largest profile is open, its largest group first, and the latest paper first in that.
    assert keys("j", "g", "s") == grouped(OPTICS, TWIN, GENES, POEMS)
    assert keys("Control+z") == START
    assert frozenset(GENES[4:]) in keys("ArrowLeft", "x")
    assert keys("u") == START
    assert frozenset(GENES[3:4]) in keys("ArrowLeft", "Shift+ArrowDown", "x")
    assert frozenset(GENES[3:]) in keys("ArrowRight", "e", "c")
    keys("u")
    keys("u")
    assert {len(each) for each in keys("ArrowLeft", "]", "ArrowRight", "ArrowRight", " ", "a")} == {3, 7}
    assert keys("m") == grouped(OPTICS + TWIN, GENES + POEMS)


def test_the_queue_leads_from_question_to_question_and_undo_leads_back(serve, visit, registry):
    page = visit(*serve())
    page.wait_for_selector("main[aria-busy=false]")
    page.locator(".entry", has_text="Wei Lin").filter(has_text="6 papers").filter(has_text="4 papers").click()
    expect(page.locator("#reasons")).to_contain_text("One person")
    asked = page.url
    press(page, "y")
    assert people(registry) == grouped(OPTICS + TWIN, GENES + POEMS)
    page.wait_for_selector("main[aria-busy=false] :is(.asking, .page)")
    assert page.url != asked
    press(page, "u")
    expect(page.locator("#second h2")).to_contain_text("twin")
    expect(page.locator(".asking")).to_be_visible()
    assert (page.url, people(registry)) == (asked, START)


def test_shared_evidence_is_highlighted_and_links_can_be_switched(serve, visit):
    page = find(visit(*serve()))
    open_profiles(page, "optics", "twin")
    assert {"Ada Okafor", "Optics Letters", "lasers"} <= set(page.locator("#second .shared").all_inner_texts())
    for key, kind, shown in (("1", "coauthor", False), ("3", "venue", True), ("4", "keyword", True)):
        assert bool(page.locator(f".link.{kind}").count()) != shown
        page.keyboard.press(key)
        assert bool(page.locator(f".link.{kind}").count()) == shown
    open_profiles(page, "optics", "genes")
    assert page.locator(".shared").count() == 0


def test_of_two_who_edit_at_once_the_later_is_refused_and_keeps_the_selection(serve, visit, registry):
    [link] = serve()
    first, second = find(visit(link)), find(visit(link, refused=[412]))
    tick(first, "p0", "p1")
    tick(second, "g0")
    press(first, "s")
    press(second, "x", status=412)
    expect(second.locator("#toast")).to_contain_text("Not saved")
    expect(second.locator("#totals")).to_contain_text("4 profiles")
    assert len(registry.log()) == 1
    press(second, "x")
    assert people(registry) == grouped(OPTICS, TWIN, GENES[:1], GENES[1:], POEMS)


def test_three_reviewers_vote_through_the_steps(serve, visit, registry):
    ann, bo, cy = team = [find(visit(link)) for link in serve("ann", "bo", "cy")]

    def finish_and_look_again(*pages):
        for page in pages[:-1]:
            press(page, "f")
        close_step(pages[-1])
        for page in team:
            page.reload()
            page.wait_for_selector(".paper")

    finish_and_look_again(ann)
    expect(bo.locator(".steps [aria-current]")).to_have_text("verify")
    tick(bo, "p0", "p1")
    expect(bo.locator("#operations button", has_text="Separate")).to_be_disabled()
    press(bo, "x")
    assert people(registry) == START
    finish_and_look_again(*team)

    for page in (ann, cy):
        page.locator(".choice", has_text="Unassigned").click()
        tick(page, "p0", "p1")
        press(page, "c")
    finish_and_look_again(*team)
    assert people(registry) == grouped(OPTICS, TWIN, GENES, POEMS)

    for page, other in ((ann, "twin"), (bo, "twin"), (cy, "genes")):
        open_profiles(page, "optics", other)
        press(page, "m")
    finish_and_look_again(*team)
    assert people(registry) == grouped(OPTICS + TWIN, GENES, POEMS)

    ann.get_by_role("link", name="Progress").click()
    expect(ann.locator("#names")).to_contain_text("done")
    expect(ann.locator("#reviewers tr").nth(2)).to_contain_text(f"{2 / 17:.1%}")


def test_a_team_page_without_a_token_shows_no_data(serve, visit):
    page = visit(serve("ann", "bo")[0].partition("#")[0], refused=[401])
    expect(page.get_by_role("alert")).to_contain_text("your own link")


def test_finished_names_export_as_labels_that_the_readers_take(serve, visit, tmp_path):
    page = find(visit(*serve()))
    tick(page, "p0", "p1")
    press(page, "x")
    press(page, "f")
    page.get_by_role("link", name="Progress").click()
    with page.expect_download() as download:
        page.get_by_role("button", name="Export").click()
    download.value.save_as(tmp_path / "labels.parquet")
    corpus = read_corpus([str(tmp_path / "labels.parquet")], load_params(None, {}).ingest, tmp_path)
    labelled = corpus.mentions.drop_nulls("source_author_id").group_by("source_author_id").len().collect()
    assert dict(labelled.iter_rows()) == {"optics": 6, "twin": 4, "genes": 5}


def test_markup_stays_text(serve, visit):
    page = visit(*serve())
    expect(page.locator(".entry", has_text=HOSTILE_NAME).first).to_contain_text(MARKUP)
    find(page, "marker")
    expect(page.locator("h1")).to_have_text(HOSTILE_NAME)
    expect(page.locator(".title").first).to_contain_text(MARKUP)
    page.keyboard.press("ArrowRight")
    press(page, "m")
    expect(page.locator("#toast")).to_contain_text(HOSTILE_NAME)
    expect(page.locator("#first h2")).to_contain_text(HOSTILE_PROFILE)
    assert page.locator(".identifiers a").first.get_attribute("href") == f"https://doi.org/10.1/{quote(MARKUP, '/()')}"
    assert page.locator("body img, body script, h1 b, #toast i").count() == 0
    assert page.evaluate("window.hacked") is None


@contextmanager
def command(registry):
    arguments = [sys.executable, "-m", "and_pipeline", "review", "--registry", str(registry.folder), "--port", "0"]
    with subprocess.Popen(arguments, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield server.stdout.readline().split()[-1]
        finally:
            server.kill()


@pytest.mark.usefixtures("serve")
def test_a_killed_server_has_lost_nothing(visit, registry):
    with command(registry) as link:
        assert link.startswith("http://127.0.0.1:")
        page = find(visit(link))
        tick(page, "p0", "p1")
        press(page, "s")
        page.close()
    with command(registry) as link:
        assert pl.read_csv(registry.folder / "mentions.csv").filter(profile_id="genes").height == len(GENES)
        page = find(visit(link))
        expect(page.locator("#totals")).to_contain_text("4 profiles")
        press(page, "u")
        page.close()
    assert people(registry) == START
