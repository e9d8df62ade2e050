"""The page acts on the person, the question and the decision that the reviewer sees, in a real browser."""

import pytest

from and_pipeline.registry import Correction
from and_pipeline.registry.taking_out import erase, remove
from tests.registry.library import add_staff
from tests.review.library import START, mentions, people
from tests.review.web.test_page import click, close_step, expect, find, open_profiles, press, saving, tick
from tests.review.web.test_wording import open_question

OPTICS, TWIN, GENES, POEMS = map(mentions, "otgp")
APART = "marked Wei Lin (6 papers) and Wei Lin (4 papers) as different people"


def in_force(registry):
    return [entry.action for entry in registry.log() if not entry.undone_at]


def go_to(page, name):
    expect(find(page, name).locator("h1")).to_have_text(name)


def cancel(page):
    """The page takes no other decision until it hears that the dialog has closed, which is a frame after the click."""
    page.evaluate("() => { document.querySelector('dialog').onclose = () => (window.hasClosed = true) }")
    page.get_by_role("button", name="Cancel").click()
    page.wait_for_function("() => window.hasClosed && delete window.hasClosed")


def set_clock(page, milliseconds):
    """It stands there, so that a slow machine makes the second of two presses no later."""
    page.evaluate("now => { performance.now = () => now; window.setTimeout = () => 0 }", milliseconds)


def next_question(page, asked):
    page.wait_for_url(lambda url: url != asked and "question=" in url)
    page.wait_for_selector("main[aria-busy=false] .asking")


def test_undo_takes_back_what_it_says_and_a_refusal_offers_the_decision_in_its_way(serve, visit, registry):
    page = visit(*serve(), refused=[409])
    open_question(page, 6, 4)
    asked = page.url
    press(page, "n")
    next_question(page, asked)
    expect(page.locator(".undo")).to_contain_text(APART)
    go_to(page, "Wei Lin")
    tick(page, "g0")
    press(page, "x")
    go_to(page, "Ada Okafor")
    expect(page.locator(".undo")).to_be_disabled()
    tick(page, "o0")
    press(page, "x")
    go_to(page, "Wei Lin")
    expect(page.locator(".undo")).to_contain_text("excluded 1 paper from Wei Lin")

    open_profiles(page, "optics", "twin")
    press(page, "m", status=409)
    expect(page.locator("#toast")).to_contain_text("Undo that first")
    expect(page.locator(".undo")).to_contain_text(APART)
    click(page, "Undo")
    assert in_force(registry) == ["exclude", "exclude"]
    press(page, "m")
    assert frozenset(OPTICS + TWIN) in people(registry)


def test_the_list_undoes_any_decision_and_asks_before_somebody_elses(serve, visit, registry):
    [link] = serve()
    registry.correct(Correction("separate", POEMS, made_by="the author"))
    registry.correct(Correction("merge", profiles=["optics", "twin"]), Correction("exclude", ["o0-1"]))
    page = visit(f"{link}#decisions")
    rows = page.locator("#decisions tr")
    saving(page, rows.filter(has_text="Merged Wei Lin (6 papers) and Wei Lin (4 papers)").get_by_role("button").click)
    expect(rows.nth(1)).to_contain_text("It was undone by")
    rows.nth(2).get_by_role("button").click()
    expect(page.get_by_role("dialog")).to_contain_text("the author separated 2 papers from Wei Lin")
    saving(page, page.get_by_role("button", name="Undo it").click)
    assert (in_force(registry), people(registry)) == (["exclude"], START)
    rows.first.get_by_role("link").click()
    expect(page.locator("#first .paper")).to_contain_text(["study o0"])


def test_a_saved_address_opens_the_same_person_or_nobody(serve, visit, registry):
    [link] = serve()
    poet = registry.correct(Correction("separate", POEMS))[0].result
    registry.correct(Correction("merge", profiles=["twin", poet]), Correction("exclude", GENES[:1]))
    registry.correct(Correction("merge", profiles=["optics", "eve"]))
    add_staff(registry.folder, "S1,Anna Müller,,Polar Institute,")
    erase(registry, ["dmitri"])
    page = visit(link, refused=[400])

    def follow(address):
        page.goto("about:blank")
        page.goto(f"{link}#{address}")
        page.wait_for_selector("main[aria-busy=false]")
        return page.locator("#first h2 code, [role=alert]").all_inner_texts()

    assert follow(f"name=lin_wei&profile={poet}") == ["twin"]
    expect(page.locator("#toast")).to_contain_text(f"{poet} is now twin.")
    assert follow("name=a_name_that_is_gone&profile=genes") == follow("profile=genes") == ["genes"]
    assert follow("name=lin_wei&question=000000000000.t0-0") == ["twin"]
    assert follow("name=lin_wei&question=000000000000.gone-0") == []
    assert follow(f"name=lin_wei&profile={registry.placements(mention_id=GENES[:1])['profile_id'].item()}") == [""]
    expect(page.locator(".paper.cursor")).to_contain_text("study g0")
    assert follow(page.url.partition("#")[2]) == [""]
    remove(registry, ["p0", "p1"])
    for profile, why in (("nobody", "no profile"), ("elif", "was removed"), ("dmitri", "erased"), ("S1", "no papers")):
        [said] = follow(f"name=lin_wei&profile={profile}")
        assert (why in said, page.locator(".paper").count()) == (True, 0)


@pytest.mark.parametrize("way", ["click", "key", "another answer"])
def test_the_second_half_of_a_slow_double_press_answers_nothing(serve, visit, way):
    page, answers = visit(*serve()), []
    page.on("request", lambda request: request.url.endswith("/answer") and answers.append(request.post_data_json))
    box, asked = open_question(page, 6, 4).get_by_role("button", name="Cannot tell").bounding_box(), page.url
    # With the ring asked for, every name has its buttons in the same place.
    page.keyboard.type("rr")

    def act(key):
        page.mouse.click(box["x"] + 60 + len(answers), box["y"] + 9) if way == "click" else page.keyboard.press(key)

    set_clock(page, 0)
    act("l")
    next_question(page, asked)
    set_clock(page, 900)
    act("l" if way == "key" else "n")
    page.evaluate("fetch('api/reviewer').then(() => {})")
    assert len(answers) == 1
    set_clock(page, 2000)
    with page.expect_response("**/answer"):
        act("l")
    assert answers[0]["question"] != answers[1]["question"]


def test_a_key_pressed_twice_or_held_down_undoes_one_decision(serve, visit, registry):
    page, undos = find(visit(*serve())), []
    page.on("request", lambda request: request.url.endswith("/undo") and undos.append(request))
    for paper in ("p0", "p1"):
        tick(page, paper)
        press(page, "x")
    set_clock(page, 0)
    press(page, "Control+z")
    page.keyboard.press("Control+z")
    # A remote desktop sends a held key as one press after another.
    for time in range(800, 2000, 200):
        set_clock(page, time)
        page.keyboard.press("u")
    page.keyboard.down("u")
    set_clock(page, 9000)
    page.keyboard.down("u")
    page.evaluate("fetch('api/reviewer').then(() => {})")
    assert (len(undos), in_force(registry)) == (1, ["exclude"])


def test_whoever_turns_out_to_be_last_is_asked_and_all_learn_the_outcome(serve, visit, registry):
    links = serve("ann", "bo")
    ann = find(visit(links[0], refused=[400]))
    close_step(ann)
    bo = find(visit(links[1]))
    tick(ann, "p0", "p1")
    press(ann, "x")
    press(ann, "f")
    # As far as this page knows, ann is still at work.
    bo.keyboard.press("f")
    expect(bo.get_by_role("dialog")).to_contain_text("for everyone, and cannot be undone")
    bo.keyboard.press("f")
    cancel(bo)
    assert registry.log() == []
    close_step(bo)
    outcome = "The team excluded 2 papers from Wei Lin."
    expect(bo.locator("#toast")).to_contain_text(outcome)
    # Her page still offers to take back her finish.
    press(ann, "u", status=400)
    expect(ann.locator(".decided")).to_contain_text(outcome)
    expect(ann.locator(".undo")).to_be_disabled()
    ann.keyboard.press("q")
    expect(ann.locator(".page .decided")).to_contain_text(f"Wei Lin (verify) {outcome}")


def test_a_second_link_in_the_same_browser_changes_nobody_unasked(serve, visit):
    ann, bo = serve("ann", "bo")
    first, saved = visit(ann), f"{ann.partition('#')[0]}#progress"

    def in_new_tab(address):
        tab = first.context.new_page()
        tab.goto(address)
        return tab

    expect(first.locator("#reviewer b")).to_have_text("ann")
    expect(in_new_tab(saved).locator("#reviewer b")).to_have_text("ann")
    expect(in_new_tab(bo).locator("#reviewer b")).to_have_text("bo")
    first.reload()
    expect(first.locator("#reviewer b")).to_have_text("ann")
    for tab, chosen in ((in_new_tab(saved), "bo"), (first, "ann")):
        if tab is first:
            first.goto(bo)
        tab.get_by_role("dialog").get_by_role("button", name=chosen).click()
        expect(tab.locator("#reviewer b")).to_have_text(chosen)
        assert "token" not in tab.url


def test_two_names_are_merged_and_the_profile_shows_whole_under_both(serve, visit, registry):
    page = find(visit(*serve()), "genes")
    page.keyboard.press("o")
    page.keyboard.type("elif yaman")
    page.keyboard.press("Enter")
    expect(page.locator("#second header")).to_contain_text("2 papers · all under another name")
    expect(page.locator("#reasons")).to_contain_text("two authors of the paper p0")
    press(page, "m")
    expect(page.locator("#toast")).to_contain_text("Merged Wei Lin (7 papers) and Elif Yaman (2 papers).")
    assert registry.current_id("elif") == "genes"
    # Both names are on the two poems, which count once.
    expect(page.locator("#first header")).to_contain_text("7 papers · 2 under another name")
    page.goto(f"{page.url.partition('#')[0]}#name=yaman_elif")
    expect(page.locator("h1")).to_have_text("Elif Yaman")
    expect(page.locator("#first .paper")).to_have_count(9)
    page.go_back()
    expect(page.locator("h1")).to_have_text("Wei Lin")
    press(page, "u")
    assert registry.current_id("elif") == "elif"
    expect(page.locator("#second h2")).to_contain_text("Elif Yaman")
