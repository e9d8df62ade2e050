import csv
import html
import json

import networkx as nx
import polars as pl
import pytest

from and_pipeline import InputError
from and_pipeline.results.exports.network.exporting import export_network, export_vosviewer
from tests.results.exports.given import given_run

ORCID = "0000-0009-0000-0015"
PAPERS = f"""id,title,year,authors,affiliations,orcids
1,Peat,2019,Ada Quill;Ben Roe;Wei Wang,Norvik;;,{ORCID};;
2,Moss,2022,A. Quill;Ben Roe,,
3,Fen,,Wei Wang,,
"""
ALL = {"max_authors": 100, "min_papers": 1}
READERS = {"a.graphml": nx.read_graphml, "a.gexf": nx.read_gexf}


@pytest.fixture
def answer(tmp_path):
    return given_run(tmp_path, {"a.csv": PAPERS}, "qrwqrx")


def rows(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


@pytest.mark.parametrize("name", READERS)
def test_a_graph_library_reads_people_and_weights(answer, tmp_path, name):
    export_network(answer, tmp_path / name, **ALL)
    graph = READERS[name](tmp_path / name)
    assert not graph.is_directed()
    assert dict(graph.nodes(data="label")) == {
        "q": "Ada Quill",
        "r": "Ben Roe",
        "w": "Wei Wang (w)",
        "x": "Wei Wang (x)",
    }
    known = {"name": "Ada Quill", "organisations": "Norvik", "orcid": ORCID, "papers": 2}
    assert graph.nodes["q"].items() >= (known | {"first_year": 2019, "last_year": 2022}).items()
    assert "first_year" not in graph.nodes["x"]
    weights = {
        "".join(sorted(ends)): (own["weight"], own["fractional_weight"]) for *ends, own in graph.edges(data=True)
    }
    assert weights == {"qr": (2, 1.5), "qw": (1, 0.5), "rw": (1, 0.5)}


def test_csv_is_a_table_of_links_and_one_of_people(answer, tmp_path):
    assert export_network(answer, tmp_path / "a.CSV", **ALL).published == ["a.CSV", "a.nodes.CSV"]
    first = rows(tmp_path / "a.CSV")[0]
    assert list(first.values()) == ["q", "r", "2", "1.5", "2019", "2022", "Undirected", "Ada Quill", "Ben Roe"]
    assert [(row["id"], row["orcid"]) for row in rows(tmp_path / "a.nodes.CSV")][::3] == [("q", ORCID), ("x", "")]


@pytest.mark.parametrize(("fractional", "strength"), [(False, 2), (True, 1.5)])
def test_vosviewer(answer, tmp_path, fractional, strength):
    export_vosviewer(answer, tmp_path / "a.json", fractional=fractional, **ALL)
    network = json.loads((tmp_path / "a.json").read_text())["network"]
    assert (network["links"][0], len(network["links"])) == ({"source_id": 1, "target_id": 2, "strength": strength}, 3)
    first, second, *_ = network["items"]
    assert "x" not in first
    assert first.items() >= {"id": 1, "label": "Ada Quill", "url": f"https://orcid.org/{ORCID}"}.items()
    assert (first["weights"], first["scores"]["Avg. pub. year"], "url" in second) == ({"Documents": 2}, 2020.5, False)


def test_a_map_without_links_gives_everybody_a_place(tmp_path):
    answer = given_run(tmp_path, {"a.csv": "title,authors\nPeat,Ada Quill\nMoss,Ben Roe\nFen,Wei Wang\n"}, "qrw")
    outcome = export_vosviewer(answer, tmp_path / "a.json", fractional=False, **ALL)
    items = json.loads((tmp_path / "a.json").read_text())["network"]["items"]
    assert len({(float(item["x"]), float(item["y"])) for item in items}) == 3
    assert "none of these people are linked" in outcome.warnings[0]


@pytest.mark.parametrize(("people", "advice"), [("qrwqrx", "lower --min-papers to 1"), ("qrqqrr", "`export network`")])
def test_no_map_is_written_of_fewer_than_three_people(tmp_path, people, advice):
    answer = given_run(tmp_path, {"a.csv": PAPERS}, people)
    with pytest.raises(InputError, match=f"fewer than 3 people, and this one would have 2; {advice}"):
        export_vosviewer(answer, tmp_path / "maps/a.json", max_authors=100, min_papers=2, fractional=False)
    assert not (tmp_path / "maps").exists()


def test_a_huge_paper_makes_no_links_and_is_told_of(tmp_path):
    crowd = ";".join(["Ada Quill", "Ben Roe", *["Wei Wang"] * 2998])
    answer = given_run(
        tmp_path, {"a.csv": f"id,authors\nbig,{crowd}\nsmall,Ada Quill;Ben Roe\n"}, map(str, [*range(3000), 0, 1])
    )
    outcome = export_network(answer, tmp_path / "a.csv", **ALL)
    assert outcome.facts["told"] == "3,000 people and 1 link."
    assert "1 paper has more authors than the cap of 100" in outcome.warnings[0]
    assert "big, with 3,000" in outcome.warnings[0]
    assert rows(tmp_path / "a.csv")[0]["weight"] == "1"


def test_the_cap_itself_is_allowed(answer, tmp_path):
    told = [export_network(answer, tmp_path / "a.gexf", max_authors=cap, min_papers=1) for cap in (3, 2)]
    assert [(each.facts["told"], len(each.warnings)) for each in told] == [
        ("4 people and 3 links.", 0),
        ("4 people and 1 link.", 1),
    ]


def test_text_stays_text(tmp_path):
    name, org, own_id = '=Ada "Q" & {label} Quill', "<script>x</script> ]]> \uffff", '-"<id>\n{}'
    table = pl.DataFrame({"title": "Peat", "name": [name, "Ben Roe", "Wei Wang"], "affiliation": [org, None, None]})
    answer = given_run(tmp_path, {"a.csv": table.write_csv()}, [own_id, "r", "w"])
    for file, read in READERS.items():
        export_network(answer, tmp_path / file, **ALL)
        graph = read(tmp_path / file)
        assert graph.has_edge(own_id, "r")
        assert (graph.nodes[own_id]["name"], graph.nodes[own_id]["organisations"]) == (name, org[:-1] + "\ufffd")
    export_network(answer, tmp_path / "a.csv", **ALL)
    assert rows(tmp_path / "a.csv")[0]["source"] == rows(tmp_path / "a.nodes.csv")[0]["id"] == f"'{own_id}"
    assert rows(tmp_path / "a.csv")[0]["source_name"] == f"'{name}"
    export_vosviewer(answer, tmp_path / "a.json", fractional=False, **ALL)
    item = json.loads((tmp_path / "a.json").read_text())["network"]["items"][0]
    assert item["label"] == name
    assert html.escape("<script>x</script>") in item["description"]
    assert "{" not in item["description"]


@pytest.mark.parametrize(
    ("to", "limits", "cause"),
    [
        ("a.net", {}, r"must end in one of \.graphml, \.gexf, \.csv"),
        ("in/a.csv", {}, "your own input"),
        ("out/profiles.csv", {}, "belongs to the run"),
        ("a.gexf", {"min_papers": 9}, "nobody has 9 or more papers"),
    ],
)
def test_refusals(answer, tmp_path, to, limits, cause):
    (tmp_path / "out/profiles.csv").touch()
    with pytest.raises(InputError, match=cause):
        export_network(answer, tmp_path / to, **ALL | limits)


def test_a_registry_is_drawn_with_its_corrections(tmp_path, cli):
    (tmp_path / "a.csv").write_text(
        "id,title,authors,author_id\n1,Peat,Ada Quill;Ben Roe,q;r\n2,Moss,Ada Fenn;Ben Roe,f;r\n"
    )
    cli("update", "a.csv", "--author-ids", "--registry", "library", cwd=tmp_path)
    cli("correct", "merge", "q", "f", "--registry", "library", cwd=tmp_path)
    cli("export", "network", "--registry", "library", "--to", "maps/a.graphml", cwd=tmp_path)
    assert list(nx.read_graphml(tmp_path / "maps/a.graphml").edges(data="weight")) == [("q", "r", 2)]
