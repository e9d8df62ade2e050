"""What users are promised about who ends up in one profile, with the built-in model."""

import random

import numpy as np
import polars as pl
import pytest

import and_pipeline
from and_pipeline.metrics.collection import judge_mentions
from tests.made_up import LAB, SAMPLE, first_authors, paper, write_table

SAME = {"title": "Sparse kernels for protein folding", "org": "Harbour Institute of Technology", "year": 2015}
ORCIDS = ["0000-0002-1825-0097", "0000-0001-5109-3700"]
TOPICS = [
    ("Soil erosion on terraced hillsides", "Catena", "Upland Agricultural College"),
    ("Query optimisation for graph databases", "VLDB Journal", "Portside University"),
    ("Insulin resistance in elderly patients", "Diabetes Care", "Saint Orrin Hospital"),
    ("Perovskite thin film solar cells", "Advanced Materials", "Moorland Polytechnic"),
    ("Option pricing under stochastic volatility", "Mathematical Finance", "Lakeshore Business School"),
]
STRANGERS = ["Ines Valdrin", "Kofi Ambertide", "Runa Skellig", "Pavo Drennick", "Mirela Ostrand"]


def on_five_topics(name, with_org):
    return [
        paper(name, [coauthor], title=title, venue=venue, org=org if with_org else None, year=2012 + number)
        for number, ((title, venue, org), coauthor) in enumerate(zip(TOPICS, STRANGERS, strict=True))
    ]


def test_a_rare_name_stays_together_across_topics(tmp_path):
    assert first_authors(tmp_path, on_five_topics("Thessaly Okonkwo-Brandt", with_org=False)) == [0] * 5


@pytest.mark.parametrize("name", ["Wei Wang", "J. Smith"])
def test_a_common_names_strangers_stay_apart(tmp_path, name):
    assert first_authors(tmp_path, on_five_topics(name, with_org=True)) == [0, 1, 2, 3, 4]


def test_names_linked_only_through_an_initial_never_share_a_profile(tmp_path):
    wei, initial, wen = first_authors(tmp_path, [paper(name, LAB, **SAME) for name in ("Wei Li", "W. Li", "Wen Li")])
    assert wei != wen
    assert initial in (wei, wen)


def test_two_authors_of_one_paper_never_share_a_profile(tmp_path):
    table = write_table(
        tmp_path / "in.csv", [paper("Ana Roe", ["Ana Roe", *LAB], **SAME | {"year": y}) for y in (1990, 1991)]
    )
    mentions = and_pipeline.run("snd", table, out=tmp_path / "out").mentions
    assert not mentions.select("paper_id", "profile_id").is_duplicated().any()


def test_compatible_spellings_meet(tmp_path):
    spellings = ["Xiaojun Wang", "WANG Xiao-jun", "王晓军", "Wang, X.J."]
    assert first_authors(tmp_path, [paper(name, LAB, **SAME) for name in spellings]) == [0] * 4


def test_an_orcid_joins_across_a_change_of_surname_and_draws_in_both_names(tmp_path):
    papers = [
        paper("Anna Berg", LAB, orcid=ORCIDS[0], **SAME),
        paper("Anna Lund", STRANGERS, orcid=ORCIDS[0], title="Moss"),
    ]
    papers += [paper("Anna Berg", LAB, **SAME), paper("Anna Lund", STRANGERS, title="Moss")]
    assert first_authors(tmp_path, papers) == [0, 0, 0, 0]
    assert first_authors(tmp_path, papers, **{"evidence.orcid": False}) == [0, 1, 0, 1]


def test_different_orcids_keep_apart_and_a_bad_one_is_ignored(tmp_path):
    assert first_authors(tmp_path, [paper("Ana Roe", LAB, orcid=orcid, **SAME) for orcid in ORCIDS]) == [0, 1]
    wrong_checksum = [ORCIDS[0], "0000-0001-5109-3701"]
    assert first_authors(tmp_path, [paper("Ana Roe", LAB, orcid=orcid, **SAME) for orcid in wrong_checksum]) == [0, 0]
    assert pl.read_csv(tmp_path / "out/block/ignored_orcids.csv")["mention_id"].to_list() == ["p1-0"]


def test_namesakes_in_one_huge_collaboration_are_not_chained(tmp_path):
    crowd = [f"A. {a}{b}{c}son" for a in "BDFGKLMNPR" for b in "aeiou" for c in "bdfgkl"]
    orgs = ["Institute of High Energy Physics, Portside", "Moorland State University"] * 3
    common = {"venue": "Physical Review D", "year": 2018}
    papers = [
        paper("Y. Wang", crowd, org=org, title=f"Search for new bosons, run {n}", **common)
        for n, org in enumerate(orgs)
    ]
    assert first_authors(tmp_path, papers) == [0, 1] * 3


def test_the_threshold_trades_precision_for_recall(tmp_path):
    loose, strict = (
        and_pipeline.run("snd", SAMPLE, out=tmp_path, model="builtin", settings={"cluster.threshold": bar}).metrics
        for bar in (0.1, 0.95)
    )
    assert strict["b3_precision"] > loose["b3_precision"]
    assert strict["b3_recall"] < loose["b3_recall"]


def test_tiling_a_block_costs_little(tmp_path):
    whole, tiled = (
        and_pipeline.run("snd", SAMPLE, out=tmp_path, model="builtin", settings={"graph_walk.tile_size": size}).metrics
        for size in (2000, 32)
    )
    assert tiled["b3_f1"] > whole["b3_f1"] - 0.05


def test_the_answer_ignores_thread_count_hash_seed_and_record_order(tmp_path, cli):
    from scripts.synthetic import write_table as write_corpus

    write_corpus(tmp_path / "a.parquet", 5000, 1)
    papers = pl.read_parquet(tmp_path / "a.parquet").partition_by("paper_id")
    random.Random(0).shuffle(papers)
    pl.concat(papers).write_parquet(tmp_path / "b.parquet")
    for name, threads in (("a", "1"), ("b", "3")):
        env = dict.fromkeys(
            ("PYTHONHASHSEED", "POLARS_MAX_THREADS", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), threads
        )
        cli("run", "snd", f"{name}.parquet", "--out", name, "--set", f"engine.workers={threads}", cwd=tmp_path, env=env)
    first, second = (pl.read_parquet(tmp_path / name / "mentions.parquet").sort("mention_id") for name in "ab")
    assert first.equals(second)
    assert (tmp_path / "a/profiles.csv").read_bytes() == (tmp_path / "b/profiles.csv").read_bytes()


def test_right_means_the_majority_both_ways():
    profile, person = np.array([0, 0, 0, 1, 2]), np.array([1, 1, 2, 1, 3])
    judged = judge_mentions(pl.DataFrame({"author_id": person, "profile_id": profile}))
    assert judged["right"].to_list() == [True, True, False, False, True]
