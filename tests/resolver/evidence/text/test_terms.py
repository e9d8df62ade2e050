import numpy as np
import polars as pl
import pytest

from and_pipeline.resolver.evidence.arrays import batches, distinct_hashes
from and_pipeline.resolver.evidence.embedding import embed_records
from and_pipeline.resolver.evidence.text import term_cache
from and_pipeline.resolver.evidence.text.fields import FIELDS, terms_of
from and_pipeline.resolver.evidence.text.lexicon import Lexicon
from and_pipeline.resolver.evidence.text.rarity import Rarity, count_terms
from and_pipeline.resolver.features.coauthors import Coauthors
from and_pipeline.resolver.features.papers import Attributes
from and_pipeline.resolver.models.bundle import builtin_name_words
from and_pipeline.resolver.roster import Roster
from and_pipeline.store.model_location import BUILTIN
from and_pipeline.threads import map_in_threads
from tests.made_up import career, elsewhere, paper, records_of


def test_terms_come_once_each_in_the_order_written():
    titles = ["Bogs, peat-bogs  and a BOG", None, "", "泥炭 measurements\tmeasured", "Bogs, peat-bogs  and a BOG"]
    terms = terms_of(pl.DataFrame({"title": titles}), "title")
    assert terms["row"].to_list() == [0, 0, 0, 3, 3, 3, 4, 4, 4]
    assert terms["term"].to_list() == ["bog", "peat", "and", "泥", "炭", "measure", "bog", "peat", "and"]


def test_an_address_in_an_affiliation_is_no_place():
    records = records_of([paper("Wei Li", org="Université Norvik (Soil Lab), Wei.Li@norvik.example")])
    assert terms_of(records, "org")["term"].to_list() == ["univer", "norvik", "soil", "lab"]
    assert terms_of(records, "org_part")["term"].to_list() == ["universite norvik", "soil lab"]
    assert terms_of(records, "email")["term"].to_list() == ["wei.li@norvik.example"]


def test_no_records_have_no_terms():
    records = records_of([paper("Wei Li")]).clear()
    for field in FIELDS:
        assert terms_of(records, field.name).equals(pl.DataFrame(schema={"row": pl.UInt32, "term": pl.String}))


@pytest.mark.parametrize("room", [0, 400, 10**6])
def test_nothing_depends_on_what_was_read_before(monkeypatch, room):
    records, lexicon = records_of(career(*["Wei Li"] * 7) + elsewhere(*["W. Li"] * 7)), Lexicon.load(BUILTIN)
    counts = count_terms(records)

    def evidence(rarity, some):
        rows = some.with_columns(group=0, profile=0)
        roster = Roster.of(rows, builtin_name_words(), by_block=True)
        coauthors = Coauthors.by_names(roster, rows, rarity)
        attributes = Attributes.of(some, roster, coauthors, np.arange(len(some)), rarity, lexicon.word_vectors)
        entries = [
            (terms.indices.tolist(), attributes.weights[field].tolist()) for field, terms in attributes.terms.items()
        ]
        return embed_records(some, rarity, lexicon.word_vectors).rows(), entries, attributes.subjects.whole.tolist()

    expected = evidence(Rarity(lexicon.counts, counts), records)
    for name, value in {"_ROOM_BYTES": room, "_TEXT_ROOM_BYTES": room, "_VALUES_PER_BATCH": 5}.items():
        monkeypatch.setattr(term_cache, name, value)
    rarity = Rarity(lexicon.counts, counts)
    map_in_threads(lambda some: evidence(rarity, some), [records[10:], records[3:8]], 2)
    assert evidence(rarity, records) == expected
    assert all(reader._term_cache.size <= room for reader in term_cache._readers[rarity].values())


def test_hashes_that_differ_only_in_their_last_bits_are_told_apart():
    hashes = np.random.default_rng(0).integers(0, 300, 2000).astype(np.uint64)
    examples, number = distinct_hashes(hashes)
    assert sorted(hashes[examples]) == sorted(set(hashes))
    assert (hashes[examples][number] == hashes).all()


def test_only_a_single_item_may_exceed_a_batch():
    assert batches(np.array([2, 3, 9, 0, 1, 4, 1]), 5) == [slice(0, 2), slice(2, 3), slice(3, 6), slice(6, 7)]
