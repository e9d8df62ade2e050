import polars as pl
import pytest

from and_pipeline.errors import InputError
from and_pipeline.readers.whoiswho.layout import require_file
from and_pipeline.readers.whoiswho.task import read_json
from scripts.synthetic import SAMPLE_FOLDER, write_block, write_sample, write_table
from scripts.synthetic.fields import FIELDS
from scripts.synthetic.scopus_export import write_scopus_export
from tests.paths import ROOT


def read(stem, folder=SAMPLE_FOLDER):
    return read_json(require_file(folder, f"{stem}.json"), object)


def contents(folder):
    return {path.name: read(path.name.partition(".")[0], folder) for path in folder.glob("*.json*")}


def papers_by_author(truth):
    return {author: papers for authors in truth.values() for author, papers in authors.items()}


def test_the_committed_export_is_what_the_generator_writes(tmp_path):
    write_scopus_export(tmp_path / "scopus.csv")
    assert (tmp_path / "scopus.csv").read_bytes() == (ROOT / "data/scopus.csv").read_bytes()


def test_the_committed_sample_is_what_the_generator_writes(tmp_path):
    write_sample(tmp_path)
    assert contents(tmp_path) == contents(SAMPLE_FOLDER), "run: python -m scripts.synthetic"
    assert sum(path.stat().st_size for path in SAMPLE_FOLDER.iterdir()) < 400_000


def test_a_name_key_means_one_author_of_each_paper():
    papers = read("sna_valid_pub")
    assert not read("sna_valid_raw").keys() & read("train_author").keys()
    for name_key, paper_ids in read("sna_valid_raw").items():
        for paper_id in paper_ids:
            families = [author["name"].split()[-1].lower() for author in papers[paper_id]["authors"]]
            assert families.count(name_key.split("_")[1]) == 1


def test_rnd_files_split_the_valid_papers_and_include_nil():
    profiles, new_papers = read("whole_author_profiles"), read("cna_valid_unass_pub")
    truth, whole = papers_by_author(read("cna_valid_ground_truth")), papers_by_author(read("sna_valid_ground_truth"))
    assert {mention.split("-")[0] for mention in read("cna_valid_unass")} == set(new_papers)
    assert read("whole_author_profiles_pub") | new_papers == read("sna_valid_pub")
    assert set(truth) <= set(profiles) < set(whole)
    for author, profile in profiles.items():
        assert sorted(profile["pubs"] + truth.get(author, [])) == whole[author]


def test_ind_outliers_are_papers_of_namesakes():
    whole, audited = papers_by_author(read("sna_valid_ground_truth")), read("ind_valid_author")
    assert {paper for profile in audited.values() for paper in profile["papers"]} == set(read("pid_to_info_all"))
    for author, truth in read("ind_valid_ground_truth").items():
        assert set() < set(truth["outliers"]) <= set(read("sna_valid_raw")[truth["name"]]) - set(whole[author])
        assert audited[author]["papers"] == sorted(whole[author] + truth["outliers"])


@pytest.mark.parametrize(("name", "reader"), [("a.csv", pl.read_csv), ("a.parquet", pl.read_parquet)])
@pytest.mark.parametrize("mentions", [1, 777])
def test_a_table_has_the_mentions_asked_for(tmp_path, name, reader, mentions):
    write_table(tmp_path / name, mentions)
    table = reader(tmp_path / name)
    assert table.height == mentions
    assert " ".join(table.columns) == "paper_id name affiliation author_id title abstract keywords venue year"


def test_a_table_is_seeded_and_as_uneven_as_real_records(tmp_path):
    tables = []
    for seed in (0, 0, 1):
        write_table(tmp_path / "a.parquet", 20_000, seed)
        tables.append(pl.read_parquet(tmp_path / "a.parquet"))
    table = tables[0]
    assert table.equals(tables[1]) and not table.equals(tables[2])
    assert table.select("paper_id", "author_id").is_unique().all()
    sizes = table["author_id"].unique_counts()
    assert sizes.max() > 15 * sizes.median()
    assert table.group_by("name").agg(pl.col("author_id").n_unique())["author_id"].max() > 2
    assert all(0 < table[column].null_count() < 10_000 for column in ("affiliation", "abstract", "venue", "year"))


def test_a_block_has_one_name_and_the_size_asked_for(tmp_path):
    write_block(tmp_path, 1400)
    (paper_ids,) = read("sna_valid_raw", tmp_path).values()
    assert paper_ids == list(read("sna_valid_pub", tmp_path))
    assert (len(paper_ids), len(papers_by_author(read("sna_valid_ground_truth", tmp_path)))) == (1400, 100)


def test_bad_requests_are_refused(tmp_path):
    with pytest.raises(InputError, match="must end in"):
        write_table(tmp_path / "a.txt", 10)
    with pytest.raises(InputError, match="at least one"):
        write_block(tmp_path, 0)


def test_every_field_has_equally_many_terms():
    assert len({tuple((kind, terms.count(",")) for kind, terms in field.items()) for field in FIELDS}) == 1


def test_with_a_pool_of_names_for_each_country_a_name_does_not_grow_with_the_corpus(tmp_path):
    def commonest(mentions, countries):
        write_table(tmp_path / "a.parquet", mentions, countries=countries)
        people = pl.read_parquet(tmp_path / "a.parquet").unique("author_id")
        return people["name"].str.extract(r"(\S+)$").value_counts()["count"].max()

    assert commonest(60_000, 10) < 2 * commonest(6_000, 1) < commonest(60_000, 1) / 2
