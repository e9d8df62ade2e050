"""The table of OpenAlex's website."""

from and_pipeline.readers.syntax.table import Row, cell
from and_pipeline.results.exports.records.record_authors import RecordAuthors
from and_pipeline.results.exports.records.styles import Field, Given

_AUTHORS = Field("OpenAlex authors", given=Given.FULL)


def cells(row: Row, byline: RecordAuthors) -> Row:
    names = [author.name for author in byline.paper.authors]
    return {"author": byline.in_list(row["author"], names, _AUTHORS)} if cell(row, "author") else {}
