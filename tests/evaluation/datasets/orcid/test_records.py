import tarfile
from contextlib import ExitStack

import pytest

from and_pipeline.errors import InputError
from and_pipeline.evaluation.datasets.orcid.records import holds_orcid_records, read_orcid_records
from and_pipeline.readers.bytes.files import find_files
from tests.evaluation.datasets.orcid.fictional import as_json, as_xml, orcid

ANA, BO = (1, "Ána", "Torvel", ["10.5555/a", "10.5555/b"]), (2, "Bo", "Quist", ["10.5555/c"])
BOTH = [(orcid(person[0]), *person[1:]) for person in (ANA, BO)]


def read(path):
    with ExitStack() as archives:
        (file,) = find_files(str(path), path.parent, archives, leave_packed=holds_orcid_records)
        assert holds_orcid_records(file)
        return list(read_orcid_records(file))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (as_xml(*ANA), BOTH[:1]),
        ("\ufeff" + as_xml(*ANA), BOTH[:1]),
        ("\ufeff" + as_json(*ANA), BOTH[:1]),
        (f"[{as_json(*ANA)}, {as_json(*BO)}]", BOTH),
        (f"{as_json(*ANA)}\n{as_json(*BO)}\n", BOTH),
        (as_json(*ANA, "SELF"), BOTH[:1]),
        (as_json(*BO, "part-of"), [(orcid(2), "Bo", "Quist", [])]),
        (as_xml(*BO, "part-of"), [(orcid(2), "Bo", "Quist", [])]),
        (as_json(3, None, None, []), [(orcid(3), None, None, [])]),
    ],
    ids=["xml", "xml-bom", "json-bom", "array", "lines", "v2", "json-book", "xml-book", "private"],
)
def test_reads_each_layout(tmp_path, text, expected):
    (tmp_path / "records").write_text(text, "utf-8")
    assert read(tmp_path / "records") == expected


def test_reads_the_public_data_file(tmp_path):
    locked = '<error:error xmlns:error="http://www.orcid.org/ns/error"/>'
    (tmp_path / "summaries").mkdir()
    for name, text in (("a.xml", locked), ("b.xml", as_xml(*ANA)), ("c.xml", as_xml(*BO))):
        (tmp_path / "summaries" / name).write_text(text, "utf-8")
    with tarfile.open(tmp_path / "dump.tar.gz", "w:gz") as archive:
        archive.add(tmp_path / "summaries", "summaries")
    assert read(tmp_path / "dump.tar.gz") == BOTH


@pytest.mark.parametrize(
    ("text", "told"), [(as_xml(*ANA), "line 6: broken XML"), (as_json(*ANA), "broken JSON")], ids=["xml", "json"]
)
def test_a_record_cut_short_is_named(tmp_path, text, told):
    (tmp_path / "cut").write_text(text[:-60], "utf-8")
    with pytest.raises(InputError, match=f"cut: {told}"):
        read(tmp_path / "cut")


def test_no_entity_is_expanded(tmp_path):
    (tmp_path / "note.txt").write_text("private")
    declared = f'?><!DOCTYPE r [<!ENTITY e SYSTEM "{(tmp_path / "note.txt").as_uri()}">]>'
    (tmp_path / "record.xml").write_text(as_xml(1, "&e;", "Torvel", []).replace("?>", declared))
    assert not read(tmp_path / "record.xml")[0].given


def test_a_paper_about_orcid_is_no_record(tmp_path):
    (tmp_path / "papers.json").write_text('[{"title": "The orcid-identifier element", "authors": "Ana Torvel"}]')
    with ExitStack() as archives:
        assert not holds_orcid_records(*find_files(str(tmp_path), tmp_path, archives))
