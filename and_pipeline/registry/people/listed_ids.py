"""The author ids that the staff list gives in Scopus and other catalogues, and the mentions that carry them."""

import re
from collections.abc import Iterable
from decimal import Decimal
from urllib.parse import unquote

import polars as pl

from and_pipeline.errors import InputError
from and_pipeline.readers.syntax.headers import header_key
from and_pipeline.registry.people.staff_cells import read_cells
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed

_CATALOGUES = "scopus|wos|webofscience|publons|researcherid|openalex|dimensions|dblp|semanticscholar|inspire"
_FILLERS = "ids?|identifiers?|authors?|au|researchers?|profiles?|urls?|links?|no|numbers?|pid|bai|other|[0-9]"
_HEADER = re.compile(f"(?:{_FILLERS})*(?:{_CATALOGUES})(?:{_CATALOGUES}|{_FILLERS})*")
# Those of Scopus, Web of Science, OpenAlex and Dimensions, which no count or staff number is likely to look like.
_UNMISTAKABLE = re.compile(r"\d{10,11}|[a-z]{1,3}-\d{4}-\d{4}|a\d{8,}|ur\.[\d.]+")
_IN_A_LINK = re.compile(
    r"(?:authorid=|researcher=|/pid/|/rid/|/author_id/|/authors?/(?:record/|[^/]+/(?=\d))?|openalex\.org/(?=a\d))"
    r"([\w./-]+?)(?:\.html|/)?(?:[&?#]|$)"
)
# As spreadsheets show a long number: 57,190,000,001 or 57190000001.00 or 5.7190000001E+10.
_GROUPED = re.compile(r"(?<!\d)\d{1,2}([,.'’\s])\d{3}(?:\1\d{3}){2}(?!\d)")
_NO_FRACTION = re.compile(r"(?<![\w.])(\d+)[.,]0{1,2}(?!\d)")
_SCIENTIFIC = re.compile(r"(?<!\w)\d[.,]?(\d*)e\+?(\d\d?)(?!\w)")
_SHOWN_DECIMALS = 5
_BETWEEN_IDS = re.compile(r"[\s;,|()\[\]'\"]+|(?<=\d{4})/(?=\d{10})")
_PREFIX = re.compile(r"^(?:\w+:|9-s2\.0-)")

_CARRYING = f"""
SELECT mentions.number, lower(ids.value) FROM bylines CROSS JOIN json_each(authors, '$.source_author_id') AS ids
CROSS JOIN mentions ON mentions.paper = bylines.paper
WHERE lower(ids.value) {AMONG} AND position = json_extract(authors, '$.position[' || ids.key || ']') AND +absent IS NULL
"""
_IN_BLOCKS = f" AND +block {AMONG} AND bylines.paper IN (SELECT paper FROM mentions WHERE block {AMONG})"


def by_listed_ids(database: Database, blocks: Iterable[str] | None = None) -> pl.DataFrame:
    """`number`, `person`: the mentions, of these blocks or of all, whose author id the list gives for one profile."""
    ids = listed_ids(read_cells(database), "profile_id").select(person="profile_id", id=pl.col("id").str.to_lowercase())
    ids = ids.unique().unique("id", keep="none")
    found = pl.DataFrame(schema={"number": pl.Int64, "id": pl.String})
    if len(ids):
        query, among = (_CARRYING, []) if blocks is None else (_CARRYING + _IN_BLOCKS, [listed(blocks)] * 2)
        found = frame(database, found.schema, query, listed(ids["id"]), *among)
    return found.join(ids, on="id").select("number", "person").sort("number")


def listed_ids(cells: pl.DataFrame, owner: str) -> pl.DataFrame:
    """The column `owner`, and each `id` in its cells. The list's own `author_id` may be a catalogue's too."""
    own = cells.select(who=owner, id=pl.col("author_id").str.to_lowercase())
    found = [(who, each) for who, each in own.iter_rows() if _UNMISTAKABLE.fullmatch(each)]
    for who, header, value in cells.drop_nulls("value").select(owner, "header", "value").iter_rows():
        found += [(who, each) for each in ids_in(header, value)]
    # In the case in which their catalogues write them.
    is_in_capitals = pl.col("id").str.contains(r"^(?:[a-z]+-\d+-|a)\d+$")
    ids = pl.DataFrame(found, {owner: pl.String, "id": pl.String}, orient="row")
    return ids.with_columns(id=pl.when(is_in_capitals).then(pl.col("id").str.to_uppercase()).otherwise("id")).unique()


def ids_in(header: str, text: str) -> list[str]:
    """In lower case. There are none unless the header names a catalogue's ids."""
    if not _HEADER.fullmatch(key := header_key(header)):
        return []
    # Under a bare "Scopus" may stand a count of papers, and a "Researcher ID" may be the institution's own.
    is_certain = "id" in key.removeprefix("researcherid")
    found = []
    for piece in _BETWEEN_IDS.split(_with_plain_numbers(header, text.lower())):
        if linked := _IN_A_LINK.search(unquote(piece)):
            found.append(linked[1])
        elif "://" not in piece and re.search(r"\d", piece := _PREFIX.sub("", piece).rstrip(".")):
            found += [piece] * bool(is_certain or _UNMISTAKABLE.fullmatch(piece))
    return found


def _with_plain_numbers(header: str, text: str) -> str:
    def written_out(number: re.Match[str]) -> str:
        if len(number[1]) <= _SHOWN_DECIMALS < int(number[2]):
            cause = f"a spreadsheet has cut the digits off the id {number[0].upper()} under {header!r}"
            raise InputError(
                f"{cause}; give the workbook itself, or format that column as text and enter the ids again"
            )
        return f"{Decimal(number[0].replace(',', '.')):.0f}"

    text = _SCIENTIFIC.sub(written_out, text)
    return _NO_FRACTION.sub(r"\1", _GROUPED.sub(lambda number: number[0].replace(number[1], ""), text))
