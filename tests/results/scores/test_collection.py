import polars as pl
import pytest

from and_pipeline import api
from and_pipeline.errors import InputError
from scripts.synthetic import SAMPLE_FOLDER

# One person under two names that no model would join, and a person who occurs once.
PAPERS = pl.DataFrame(
    {
        "paper_id": list("11234"),
        "position": [0, 1, 0, 0, 0],
        "name": ["Ana Torvel", "Bo Quist", "Ana Torvel", "Una Drell", "Una Drell"],
        "title": ["On tides", "On tides", "Tidal mills", "Yeast genes", "Yeast cells"],
        "orcid": ["0000-0002-1825-0097", None, "0000-0002-1825-0097", "0000-0001-5109-3700", "0000-0001-5109-3700"],
        "author_id": list("abaaa"),
    }
)
LABELS = PAPERS.select("paper_id", "position", label="author_id")
SCORES = {"split": 0.5, "merged": 0, "top_split": 1, "top_merged": 0, "namesake_split": 0, "namesake_merged": 0}


@pytest.fixture
def run(tmp_path):
    PAPERS.drop("position").write_csv(tmp_path / "papers.csv")

    def against(truth):
        if isinstance(truth, pl.DataFrame):
            truth.write_parquet(tmp_path / "labels.parquet")
            truth = tmp_path / "labels.parquet"
        return api.run("snd", tmp_path / "papers.csv", out=tmp_path / "out", settings={"evaluate.truth": truth})

    return against


@pytest.mark.parametrize("truth", ["source_author_id", LABELS], ids=["column", "table"])
def test_a_person_is_judged_across_blocks(run, truth):
    result = run(truth)
    assert result.metrics.items() >= (SCORES | {"by_name": SCORES, "pairwise_f1": 1, "names": 2}).items()
    bands = pl.read_parquet(result.out / "evaluate" / "confidence.parquet")
    assert bands["mentions"].sum() == 5
    assert (bands["mentions"] * bands["accuracy"]).sum() == pytest.approx(1, abs=1e-4)


def test_changed_labels_are_scored_again_also_where_no_name_has_a_pair(run):
    assert run(LABELS).metrics["split"] == 0.5
    metrics = run(LABELS.with_columns(label=pl.int_range(5))).metrics
    assert (metrics["split"], metrics["merged"], "pairwise_f1" in metrics) == (0, 0.4, False)


def test_a_mention_that_the_answer_lacks_stands_alone(run):
    result = run(LABELS.vstack(pl.DataFrame({"paper_id": "9", "position": 0, "label": "b"})))
    assert result.metrics["top_split"] == result.metrics["by_name"]["top_split"] == 2
    assert any("1 of 6 labelled mentions" in each and "paper 9" in each for each in result.warnings)


def test_labels_of_other_papers_are_refused(run):
    with pytest.raises(InputError, match=r"labels\.parquet: position 0 of paper x1: the answer has neither"):
        run(LABELS.with_columns(paper_id="x" + pl.col("paper_id")))


@pytest.mark.parametrize(("truth", "told"), [("gone.csv", "gone.csv: .*no such file"), ("orcids", "expected auto")])
def test_a_mistyped_truth_is_told_before_any_work(run, tmp_path, truth, told):
    with pytest.raises(InputError, match=told):
        run(truth)
    assert not (tmp_path / "out").exists()


def test_a_column_without_labels_scores_nothing(tmp_path):
    settings = {"evaluate.truth": "orcid"}
    assert api.run("snd", SAMPLE_FOLDER, out=tmp_path, model="builtin", settings=settings).metrics is None


def test_the_console_and_the_report_show_name_matching_too(run, tmp_path, cli, visit):
    printed = cli("run", "snd", "papers.csv", "--set=evaluate.truth=source_author_id", cwd=tmp_path).stdout
    assert "Whole collection: split 0.5000, merged 0.0000, top_split 1, top_merged 0, sure_wrong" in printed
    assert "Matching by name: split 0.5000, merged 0.0000, top_split 1, top_merged 0\n" in printed
    assert "Labels: on 5 of 5 mentions" in printed and "Namesakes:" not in printed
    cards = visit((tmp_path / "artifacts" / "report.html").as_uri()).locator("section")
    cells = cards.filter(has_text="The whole collection").locator("td").all_inner_texts()
    assert (cells[:3], cells[8:11]) == (["split", "0.5000", "0.5000"], ["top split", "1", "1"])
    assert cards.filter(has_text="people spread over profiles").locator("tbody tr").count() == 1


def test_the_console_and_the_report_show_the_namesakes_and_what_the_labels_cover(run, tmp_path, succeed, visit):
    LABELS.with_columns(label=pl.Series(["a", None, "a", "c", "d"])).write_csv(tmp_path / "labels.csv")
    printed = succeed("run", "snd", "papers.csv", "--set=evaluate.truth=labels.csv")
    assert "Namesakes: split 0.0000, merged 0.5000, sure_wrong " in printed
    card = visit((tmp_path / "artifacts" / "report.html").as_uri()).locator("section", has_text="The whole collection")
    assert card.locator("tr", has_text="namesake merged").locator("td").all_inner_texts()[1:3] == ["0.5000", "0.5000"]
    for text in (printed, card.inner_text()):
        assert "4 of 5 mentions" in text and "Of the 3 labelled people, 2 are namesakes, with 2 mentions." in text
