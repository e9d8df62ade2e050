from itertools import product

import polars as pl

from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity, count_terms
from and_pipeline.review.blocks.shown_authors import bylines_and_clues
from and_pipeline.review.blocks.visible_terms import VisibleTerms
from and_pipeline.store.model_location import BUILTIN
from tests.made_up import paper, records_of


def crowd(start):
    return [f"Ilka {start}{''.join(letters)}dvold" for letters in product("aeiou", "klmnrs", "aeiou", "klmn", "aeiou")]


def shown(*lists):
    """The names on each byline, and the clues that all the papers hold."""
    papers = [paper("Mara Telvane", names) for names in lists]
    records = records_of(papers)
    rows = [
        (f"p{n:04}", f"p{n:04}-{at}", name) for n, each in enumerate(papers) for at, name in enumerate(each["names"])
    ]
    authors = pl.DataFrame(rows, ["paper_id", "mention_id", "name"], orient="row")
    clues = VisibleTerms.of_records(records, Rarity(Lexicon.load(BUILTIN).counts, count_terms(records)))
    bylines, clues = bylines_and_clues(
        records, authors.with_columns(name_is_split=False, given=None, family=None), clues
    )
    shared = set.intersection(*map(set, clues.by_row(len(papers))))
    return [[name for _, name, _ in each["byline"]] for each in bylines], {clues.table["text"][clue] for clue in shared}


def test_of_three_thousand_authors_few_are_sent_but_those_of_a_short_list_are():
    bylines, shared = shown([*crowd("Br"), "Z. Zander", "Al Last"], crowd("Br"), ["Z. Zander"])
    assert (len(bylines[0]) < 150, bylines[0][-2:], shared) == (True, ["Z. Zander", "Al Last"], set())
    assert shown([*crowd("Br"), "Z. Zander", "Al Last"], ["Z. Zander"])[1] == {"Z. Zander"}


def test_an_initial_on_two_long_lists_is_chance():
    assert shown(*([*crowd(start), "S. Yang", "Zoe Zander"] for start in ("Br", "Cl")))[1] == {"Zoe Zander"}
