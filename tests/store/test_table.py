import polars as pl
import pytest

from and_pipeline.errors import InputError
from and_pipeline.store.table import Table

TABLE = Table("things", 1, {"number": pl.Int32, "words": pl.List(pl.String)})


def things(count):
    return pl.select(number=pl.int_range(count, dtype=pl.Int32)).with_columns(
        words=pl.concat_list(pl.col("number").cast(pl.String))
    )


def test_any_part_of_a_table_can_be_read(folder):
    rows, file = things(60_000), folder / "things.parquet"
    TABLE.write(file, rows)
    assert TABLE.read(file).equals(rows)
    for first, count in ((0, 0), (0, 10), (24_990, 30_000), (25_000, 1), (59_999, 5)):
        part = TABLE.read(file, ["words", "number"], (first, count))
        assert part.equals(rows.select("words", "number").slice(first, count))
        assert part.schema["words"] == pl.List(pl.String)


def test_columns_that_an_older_file_lacks_are_null(folder):
    later = Table("things", 2, {**TABLE.columns, "size": pl.Int64}, added=("size",))
    TABLE.write(file := folder / "things.parquet", things(3))
    assert later.read(file).schema == later.columns
    assert later.read(file, ["size", "number"], (1, 2)).rows() == [(None, 1), (None, 2)]
    assert later.read(file, ["size"])["size"].to_list() == [None] * 3


def test_a_column_of_an_empty_table_keeps_its_type(folder):
    TABLE.write(folder / "none.parquet", TABLE.empty())
    assert TABLE.read(folder / "none.parquet", ["number"]).schema == {"number": pl.Int32}


@pytest.mark.parametrize("columns", [None, ["number"]])
def test_a_wrong_file_is_told(folder, columns):
    Table("others", 1, TABLE.columns).write(folder / "other", things(1))
    Table("things", 2, TABLE.columns).write(folder / "later", things(1))
    (folder / "cut").write_bytes((folder / "other").read_bytes()[:-20])
    for name, cause in {"other": "not a things", "later": "newer", "cut": "damaged", "absent": "no such file"}.items():
        with pytest.raises(InputError, match=f"{name}: .*{cause}"):
            TABLE.read(folder / name, columns)
