import polars as pl
import pytest

from and_pipeline.errors import InputError
from and_pipeline.readers.labels import read_answer, read_labels

HEADER = "paper_id,position,label\n"


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "007,0,a\n-x,1,b\n",
        "\ufeffLabel; Position ;paper_id;note\r\na;0.0;007;\r\n\r\nb;1; -x ;\r\n",
        "paper_id\tposition\tlabel\n007\t0\ta\n007\t0\ta\n007\t1\t\n'-x\t1\tb\n",
        "sep=;\rLabels, checked\r\rPaper ID;Position;Label\r007;0;a\r-x;1;b\r",
        HEADER + "007,0,a\n007,1,NA\n007,2,#N/A\n-x,0,NULL\n-x,1,b\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le"])
def test_labels_are_read_as_people_save_them(tmp_path, text, encoding):
    (tmp_path / "labels.csv").write_bytes(text.encode(encoding))
    assert read_labels(tmp_path / "labels.csv").rows() == [("007", 0, "a"), ("-x", 1, "b")]


def test_numbers_serve_as_ids(tmp_path):
    pl.DataFrame({"paper_id": [5, 6], "position": [0, 1], "label": [7, None]}).write_parquet(tmp_path / "l.parquet")
    assert read_labels(tmp_path / "l.parquet").rows() == [("5", 0, "7")]


@pytest.mark.parametrize(
    ("text", "told"),
    [
        ("", "cannot be read as CSV"),
        (HEADER + "p,0,a,b\n", "cannot be read as CSV"),
        (HEADER + "p,0,\n", "no row has a label"),
        ("paper_id,label\np,a\n", "header: no column position"),
        (HEADER + "p,0,a\n,1,a\n", "row 2: the paper_id is missing"),
        (HEADER + "p,nan,a\n", "row 1: the position is missing"),
        *(
            (HEADER + f"p,{bad},a\n", f"row 1: .* whole number from 0, not {bad}")
            for bad in ("x", -1, 0.5, "inf", 2**40)
        ),
        (HEADER + "p,0,a\nq,0,a\np,0,b\n", "row 3: position 0 of paper p has another label"),
    ],
)
def test_a_bad_csv_file_is_told_with_its_place(tmp_path, text, told):
    (tmp_path / "labels.csv").write_text(text)
    with pytest.raises(InputError, match=rf"labels\.csv: {told}"):
        read_labels(tmp_path / "labels.csv")


def test_a_bad_parquet_file_is_told(tmp_path):
    file = tmp_path / "labels.parquet"
    with pytest.raises(InputError, match="no such file"):
        read_labels(file)
    pl.DataFrame({"paper_id": ["p"], "position": [0], "label": [["a"]]}).write_parquet(file)
    with pytest.raises(InputError, match="column label: expected text or numbers"):
        read_labels(file)
    file.write_bytes(file.read_bytes()[:-20])
    with pytest.raises(InputError, match="cannot be read as Parquet"):
        read_labels(file)


def test_a_confidence_of_nan_is_an_empty_cell(tmp_path):
    (tmp_path / "answer.csv").write_text("paper_id,position,profile_id,confidence\np,0,x,nan\np,1,y,0.5\n")
    assert read_answer(tmp_path / "answer.csv")["confidence"].to_list() == [None, 0.5]


@pytest.mark.parametrize("confidence", ["high", "95", "inf"])
def test_a_confidence_is_a_share(tmp_path, confidence):
    (tmp_path / "answer.csv").write_text(f"paper_id,position,profile_id,confidence\np,0,x,\np,1,y,{confidence}\n")
    with pytest.raises(InputError, match=f"row 2: the confidence must be a number from 0 to 1, not {confidence}"):
        read_answer(tmp_path / "answer.csv")
