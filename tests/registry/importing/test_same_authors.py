import random
from itertools import product

import polars as pl
import pytest

from and_pipeline.registry.importing import same_authors as matching
from and_pipeline.resolver.models.bundle import builtin_name_words

WORDS = ["".join(letters) for letters in product("bdgklmprtv", "aiou", "bdgklmprtv", "aiou")]


def orcid(number):
    digits, total = f"00000002{number:07}", 0
    for digit in digits:
        total = (total + int(digit)) * 2
    whole = digits + "0123456789X"[(12 - total % 11) % 11]
    return "-".join(whole[start : start + 4] for start in range(0, 16, 4))


# What the known list and the newer one say of the nth Wang.
TOLD_APART = {
    "affiliation": lambda n: [{"org": f"{WORDS[n]} University"}] * 2,
    "respelled affiliation": lambda n: [{"org": f"{WORDS[n]} University"}, {"org": f"Univ. of {WORDS[n].upper()}"}],
    "orcid": lambda n: [{"orcid": orcid(n)}] * 2,
    "email": lambda n: [{"email": f"{n}@polar.example"}] * 2,
    "author id": lambda n: [{"source_author_id": f"{n:06}"}] * 2,
    "one address": lambda n: [{"email": "all@polar.example", "org": f"{WORDS[n]} University"}] * 2,
    "given name": lambda n: [{"given": f"Y{WORDS[n]}"}, {"given": f"Y{WORDS[n]} B."}],
}


def authors(rows, given, **more):
    columns = dict.fromkeys(("given", "org", "email", "orcid", "source_author_id"), pl.String)
    listed = pl.DataFrame([{"given": given} | row for row in rows], columns)
    name = pl.format("Wang, {}", "given")
    return listed.with_columns(paper_id=pl.lit("p"), name=name, family=pl.lit("Wang"), name_is_split=True, **more)


def paired(known, sent):
    world = builtin_name_words()
    return dict(
        matching.same_authors(authors(known, "Y.", is_current=True), authors(sent, "Yan"), "paper_id", world).rows()
    )


@pytest.fixture
def compared(monkeypatch):
    counts, judged = [], matching._judged
    monkeypatch.setattr(matching, "_judged", lambda pairs, world: counts.append(len(pairs)) or judged(pairs, world))
    return counts


@pytest.mark.parametrize("clue", TOLD_APART)
def test_a_crowd_of_namesakes_in_another_order_is_paired_with_a_few_comparisons_each(compared, clue):
    known, sent = zip(*map(TOLD_APART[clue], range(300)), strict=True)
    order = random.Random(0).sample(range(300), 300)
    assert paired(known, [sent[n] for n in order]) == dict(enumerate(order))
    assert sum(compared) < 30 * 300


def test_a_crowd_that_nothing_tells_apart_goes_by_its_order(compared):
    assert paired([{}] * 300, [{}] * 300) == {n: n for n in range(300)}
    assert sum(compared) < 30 * 300


def test_nobody_in_a_crowd_is_lost_or_changes_institute_where_many_share_one():
    known = [{"org": f"Polar Institute, {WORDS[n % 3]}"} for n in range(300)]
    sent = random.Random(0).sample(known, 300)
    assert [known[place] for _, place in sorted(paired(known, sent).items())] == sent
