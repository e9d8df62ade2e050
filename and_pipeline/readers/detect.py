"""Tell a file's format from its content. A format's module, and its libraries, load only when it is met."""

import re
from collections.abc import Iterator
from importlib import import_module
from types import ModuleType
from typing import Any

from and_pipeline.readers.bytes.files import ZIP_MAGIC
from and_pipeline.readers.bytes.source import Source
from and_pipeline.readers.log import NotPapersError
from and_pipeline.readers.record import Paper
from and_pipeline.readers.syntax.delimited import open_delimited
from and_pipeline.readers.syntax.headers import header_key
from and_pipeline.readers.syntax.table import Table

Part = tuple[str, Iterator[Paper]]  # the name of a format, and the papers read as that

_OLD_EXCEL_MAGIC = b"\xd0\xcf\x11\xe0"
_OTHER_BINARY_MAGIC = (
    b"%PDF",
    b"\x89PNG",
    b"\xff\xd8\xff",
    b"\x80\x04",
    b"\x80\x05",
    b"\x28\xb5\x2f\xfd",
    b"7z\xbc",
    b"Rar!",
)
_JSON_START = re.compile(
    r'\s*+(?:\{\s*(?:["}]|$)|\[\s*(?:[\[{\]]|null\b|$)|[^\n]*+\n\{".*\}$)', re.MULTILINE
)  # the last: a broken first line
_XML_ROOT = re.compile(
    r"\s*(?>(?:<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(?:\[.*?\]\s*)?>)\s*)*+<(?:\w+:)?([\w-]+)", re.DOTALL
)
_XML_FORMATS = {
    **dict.fromkeys(("dblp", "dblpperson", "bht"), ("dblp-xml", "indexes.dblp")),
    **dict.fromkeys(("PubmedArticleSet", "PubmedArticle", "PubmedBookArticleSet"), ("pubmed-xml", "medical.pubmed")),
    "feed": ("arxiv-atom", "indexes.arxiv_xml"),
    "OAI-PMH": ("arxiv-oai", "indexes.arxiv_xml"),
}
_TAGGED_FORMATS = {
    ("ris", "managers.ris"): re.compile(r"^[ \t]*TY\s{1,2}[-–]\s", re.MULTILINE),
    ("medline", "medical.medline"): re.compile(r"^[ \t]*PMID[-–][ \xa0]*\d", re.MULTILINE),
    ("wos-plain", "databases.wos_tagged"): re.compile(r"^(?:FN .*\nVR \d|PT [A-Z] *\n+[A-Z][A-Z0-9] )", re.MULTILINE),
    ("bibtex", "managers.bibtex"): re.compile(r"^[ \t]*@[A-Za-z]+\s*[{(]", re.MULTILINE),
}
# Any one of these sets of header keys marks a database's own export.
_EXPORT_HEADERS = {
    ("wos", "databases.wos"): (
        "ti au",
        "ti af",
        "articletitle utuniquewosid",
        "articletitle authorfullnames sourcetitle",
    ),
    ("lens", "databases.lens"): ("lensid authors",),
    ("dimensions", "databases.dimensions"): ("authorsrawaffiliation", "dimensionsurl", "publicationid pubyear rank"),
    ("scopus", "databases.scopus"): (
        "authorswithaffiliations",
        "authorfullnames authorsid",
        *(f"authors sourcetitle {key}" for key in ("eid", "authorsid", "authorfullnames", "citedby link")),
    ),
    ("openalex", "indexes.openalex_csv"): (
        "authorshipsauthordisplayname",
        "authorshipsrawauthorname",
        "displayname authornames authororcids",
    ),
}
_WHOISWHO_AUTHOR_FIELDS = {"name", "org", "id", "org_id", "orgid"}
_JSON_SAMPLE = 200
_UNKNOWN = (
    "not a known format of papers; a table needs a header with columns such as title and authors, "
    "or their names in ingest.columns"
)


def open_papers(source: Source, keep_ids: bool = False) -> Iterator[Part]:
    """One part for most files, one per sheet for a workbook, and none for a file that is read along with another."""
    start = source.first_bytes()
    if start.startswith(b"PAR1"):
        from and_pipeline.readers.syntax.parquet import open_parquet

        yield _table_part(open_parquet(source), source)
    elif start.startswith((*ZIP_MAGIC, _OLD_EXCEL_MAGIC)):
        yield from _workbook_parts(source)
    elif start[257:262] == b"ustar":
        raise NotPapersError("tar archives are not read; unpack it, and name the folder", source.file.name)
    elif _is_binary(start):
        raise NotPapersError("a binary file, of no known format of papers", source.file.name)
    else:
        yield from _text_parts(source, keep_ids)


def _is_binary(start: bytes) -> bool:
    if start.startswith((b"\xff\xfe", b"\xfe\xff", b"\0\0\xfe\xff")):
        return False
    is_utf16 = max(start[::2].count(0), start[1::2].count(0)) > len(start) / 4
    has_control_bytes = len(re.findall(rb"[\0-\x08\x0e-\x19]", start)) > len(start) / 25
    return start.startswith(_OTHER_BINARY_MAGIC) or b"\0\0\0\0" in start or (has_control_bytes and not is_utf16)


def _module(name: str) -> ModuleType:
    return import_module(f"and_pipeline.readers.formats.{name}")


def _text_parts(source: Source, keep_ids: bool) -> Iterator[Part]:
    head = source.head()
    if not head.strip():
        raise NotPapersError("the file is empty", source.file.name)
    if _JSON_START.match(head):
        yield from _json_parts(source, keep_ids)
        return
    root = _XML_ROOT.match(head)
    if root and root[1] in _XML_FORMATS:
        name, module = _XML_FORMATS[root[1]]
        yield name, _module(module).read(source)
        return
    # A cell of a table may quote a tagged record, and the other way round: what starts first decides.
    tagged = [(match.start(), found) for found, pattern in _TAGGED_FORMATS.items() if (match := pattern.search(head))]
    table = open_delimited(source, head[: min(tagged)[0]] if tagged else head)
    if table and (not tagged or len(table.keys) > 2):
        yield _table_part(table, source)
    elif tagged:
        name, module = min(tagged)[1]
        yield name, _module(module).read(source)
    else:
        cause = f"XML with the root <{root[1]}> is not a known format of papers" if root else _UNKNOWN
        if re.match(r"\s*+(?:```|//|#)[^\n]*+\s*[\[{]", head):
            cause = "line 1: a comment or code fence stands above the JSON; remove it"
        raise NotPapersError(cause, source.file.name)


def _workbook_parts(source: Source) -> Iterator[Part]:
    from and_pipeline.readers.syntax.workbook import open_sheets

    skipped, has_papers = {}, False
    for sheet, table in open_sheets(source):
        try:
            if table is None:
                raise NotPapersError(_UNKNOWN)
            part = _table_part(table, source)
        except NotPapersError as error:
            skipped[sheet] = error.cause
        else:
            has_papers = True
            yield part
    if not has_papers:
        raise NotPapersError(next(iter(skipped.values()), "the workbook is empty"), source.file.name)
    for sheet in skipped:
        source.log.warn(f"sheet {sheet!r} holds no papers (skipped)")


def _table_part(table: Table, source: Source) -> Part:
    keys = set(table.keys)
    chosen = {header_key(header) for header in source.params.columns.values()}
    # A table that has all the columns the user maps is theirs, whatever else it resembles.
    if not (chosen and keys >= chosen):
        for (vendor, module), signs in _EXPORT_HEADERS.items():
            if any(keys.issuperset(sign.split()) for sign in signs):
                container = "tab" if (vendor, table.container) == ("wos", "tsv") else table.container
                return f"{vendor}-{container}", _module(module).read(table, source)
    return table.container, _module("plain").read(table, source)


def _json_parts(source: Source, keep_ids: bool) -> Iterator[Part]:
    from and_pipeline.readers.syntax.json_records import as_table, sample_records

    sample = sample_records(source, _JSON_SAMPLE)
    records = [record for _, record in sample]
    layout = "jsonl" if any(place.is_line for place, _ in sample) else "json"
    is_keyed = any(place.key is not None for place, _ in sample)
    fields = {field for record in records for field in record}
    author_fields = _inner_fields(records, "authors")
    has_csl_names = "year" not in fields and _inner_fields(records, "author") & {"family", "literal"}
    if not fields:  # any reader will reject each record with its cause
        yield layout, _module("benchmarks.whoiswho").read(source)
    elif "author_info" in fields:
        _module("benchmarks.s2and").check_signatures_have_papers(source)
    elif "authorships" in fields:
        yield f"openalex-{layout}", _module("indexes.openalex").read(source)
    elif "authors_parsed" in fields or fields >= {"submitter", "categories"}:
        yield f"arxiv-{layout}", _module("indexes.arxiv").read(source)
    elif "lens_id" in fields:
        yield f"lens-{layout}", _module("databases.lens").read_json(source)
    elif author_fields >= {"last_name", "researcher_id"}:
        yield f"dimensions-{layout}", _module("databases.dimensions").read_json(source)
    elif "DOI" in fields and any(isinstance(record.get("title"), list) or "member" in record for record in records):
        yield f"crossref-{layout}", _module("managers.csl").read(source)
    elif "authors" not in fields and (fields & {"issued", "container-title"} or has_csl_names):
        yield "csl-json", _module("managers.csl").read(source)
    elif is_keyed and author_fields >= {"author_name", "position"}:
        yield "s2and", _module("benchmarks.s2and").read(source)
    elif is_keyed and (keep_ids or {"name"} <= author_fields <= _WHOISWHO_AUTHOR_FIELDS):
        yield "whoiswho", _module("benchmarks.whoiswho").read(source)
    else:
        yield _table_part(as_table(source, layout, fields), source)


def _inner_fields(records: list[dict[str, Any]], field: str) -> set[str]:
    lists = [record[field] for record in records if isinstance(record.get(field), list)]
    return {key for items in lists for item in items if isinstance(item, dict) for key in item}
