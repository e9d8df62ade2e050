"""An ORCID or an e-mail address is judged by all the mentions that bear it, the registry's as well as the input's."""

import polars as pl

from and_pipeline.names.matching.name_changes import under_several_forms
from and_pipeline.registry.storage.database import AMONG, Database, frame, listed, overwrite
from and_pipeline.registry.storage.mentions import read_mentions
from and_pipeline.resolver.blocking.identifiers import screen_identifiers

# A mention has lost an address that was taken for an office's. Its paper's byline still has it.
_AS_WRITTEN = f"""
SELECT number, address.value FROM bylines, json_each(bylines.authors, '$.email') AS address
CROSS JOIN mentions ON mentions.paper = bylines.paper
    AND position = json_extract(bylines.authors, '$.position[' || address.key || ']')
WHERE instr(bylines.authors, '@') AND address.value {AMONG}
"""


def screen_in_registry(database: Database, authors: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """As `screen_identifiers`. Known mentions keep their ORCIDs, but lose an address that turns out to be shared."""
    known = _bearers(database, authors)
    screened, ignored = screen_identifiers(pl.concat([authors, known], how="diagonal"))
    judged = screened.join(known.drop_nulls("email"), on="number", how="semi")
    overwrite(database, "mentions", judged.select("number", "email"))
    ignored = ignored.join(known, on="mention_id", how="anti", maintain_order="left")
    return screened.filter(pl.col("number").is_null()).drop("number"), ignored


def _bearers(database: Database, authors: pl.DataFrame) -> pl.DataFrame:
    """For parsed `authors`, all mentions of the other papers that have one of their identifiers under another form."""
    addresses, kinds = authors["email"].drop_nulls().unique(), {"number": pl.Int64, "email": pl.String}
    written = frame(database, kinds, _AS_WRITTEN, listed(addresses)) if len(addresses) else pl.DataFrame(schema=kinds)
    columns = ("number", "paper_id", "form")
    bearers = {
        "orcid": read_mentions(database, (*columns, "orcid"), orcid=authors["orcid"].drop_nulls().unique()),
        "email": read_mentions(database, columns, number=written["number"]).join(written, on="number"),
    }
    for column, rows in bearers.items():
        both = pl.concat(each.select(column, "form") for each in (rows, authors.drop_nulls(column)))
        rows = rows.join(both.select(under_several_forms(column)), on=column, how="semi")
        bearers[column] = rows.join(authors, on="paper_id", how="anti")
    papers = pl.concat(rows["paper_id"] for rows in bearers.values())
    known = read_mentions(database, (*columns, "mention_id", "org", "year"), paper_id=papers)
    for column, rows in bearers.items():
        known = known.join(rows.select("number", column), on="number", how="left")
    # A task may list one mention under two names.
    return known.sort("number").unique("mention_id", keep="first")
