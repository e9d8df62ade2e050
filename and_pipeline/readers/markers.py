"""What marks each format, and which reader it has: `folder.module` under `formats`, and its function unless `read`."""

from collections.abc import Callable
from typing import Any, NamedTuple


class Format(NamedTuple):
    name: str
    reader: str


def _inside(pattern: str) -> str:
    return rf"<(?:[\w-]+:)?(?:{pattern})[\s>]"


XML_ROOTS = {
    **dict.fromkeys(("dblp", "dblpperson", "bht"), Format("dblp-xml", "indexes.dblp")),
    **dict.fromkeys(
        ("PubmedArticleSet", "PubmedArticle", "PubmedBookArticleSet"), Format("pubmed-xml", "medical.pubmed")
    ),
    "feed": Format("arxiv-atom", "indexes.arxiv_xml"),
}
# These come in envelopes of many kinds, such as those of OAI-PMH and SRU. The mark that comes first decides.
XML_ELEMENTS = {
    Format("arxiv-oai", "indexes.arxiv_xml"): _inside("arXiv"),
    Format("marc-xml", "libraries.marc"): _inside("datafield"),
    Format("mods-xml", "libraries.mods"): _inside("mods"),
    Format("datacite-xml", "libraries.datacite:read_xml"): _inside("creatorName"),
    Format("jats-xml", "libraries.jats"): _inside("article-meta"),
    Format("dublincore-xml", "libraries.dublin_core:read_xml"): _inside("dc"),
    Format("europepmc-xml", "medical.europe_pmc:read_xml"): _inside(r"resultList>\s*<result"),
    Format("endnote-xml", "managers.endnote:read_xml"): _inside(r"ref-type|rec-number|contributors>\s*<authors"),
}
TAGGED = {
    Format("ris", "managers.ris"): r"^[ \t]*TY\s{1,2}[-–]\s",
    Format("medline", "medical.medline"): r"^[ \t]*PMID[-–][ \xa0]*\d",
    Format("openalex-plain", "databases.wos_tagged"): r"^FN OpenAlex",
    Format("wos-plain", "databases.wos_tagged"): r"^(?:FN (?!OpenAlex).*\nVR \d|PT [A-Z] *\n+[A-Z][A-Z0-9] )",
    Format("bibtex", "managers.bibtex"): r"^[ \t]*@[A-Za-z]+\s*[{(]",
    Format("endnote", "managers.endnote"): r"^[ \t]*%[0AT]\s.*\n\s*%[0-9A-Z+]\s.*\n\s*%\S\s",
    Format("refworks", "managers.refworks"): r"^RT [A-Z].*\n+[A-Z][A-Z0-9] ",
    Format("cnki-noteexpress", "databases.cnki:read_note_express"): r"^[ \t]*\{(?:Reference Type|Title)\}:",
    Format("cnki-text", "databases.cnki:read_text"): r"^[ \t]*(?:SrcDatabase-来源库|Title-题名)[:：]",
}
# Any one of these sets of header keys marks a database's own table. The first format that fits is taken.
HEADERS = {
    Format("ovid", "databases.ovid"): ("ti au orn", "ti au vn", "ti au yr", "ti au ui"),
    Format("wos", "databases.wos"): (
        "ti au",
        "ti af",
        "articletitle utuniquewosid",
        "articletitle authorfullnames sourcetitle",
    ),
    Format("lens", "databases.lens"): ("lensid authors",),
    Format("dimensions", "databases.dimensions"): (
        "authorsrawaffiliation",
        "dimensionsurl",
        "publicationid pubyear rank",
    ),
    Format("scopus", "databases.scopus"): (
        "authorswithaffiliations",
        "authorfullnames authorsid",
        *(f"authors sourcetitle {key}" for key in ("eid", "authorsid", "authorfullnames", "citedby link")),
    ),
    Format("openalex", "indexes.openalex_csv"): (
        "authorshipsauthordisplayname",
        "authorshipsrawauthorname",
        "displayname authornames authororcids",
    ),
    Format("openalex", "indexes.openalex:read_table"): ("authorships",),
    Format("pubmed", "medical.pubmed_csv"): ("pmid title authors journalbook",),
    Format("cnki", "databases.cnki"): ("title题名 author作者",),
}
OPENALEX_WEB = Format("openalex-web", "indexes.openalex_csv")
DSPACE = Format("dspace", "libraries.dublin_core")
DSPACE_AUTHORS = ("dccontributorauthor", "dccreator", "dctermscreator")


class JsonSample(NamedTuple):
    records: list[dict[str, Any]]
    fields: set[str]
    is_keyed: bool

    def inside(self, field: str) -> set[str]:
        """The keys of the objects that this field holds."""
        values = [record.get(field) for record in self.records]
        items = [item for value in values for item in (value if isinstance(value, list) else [value])]
        return {key for item in items if isinstance(item, dict) for key in item}


def _is_crossref(sample: JsonSample) -> bool:
    return "DOI" in sample.fields and any(
        isinstance(each.get("title"), list) or "member" in each for each in sample.records
    )


def _is_csl(sample: JsonSample) -> bool:
    has_names = "year" not in sample.fields and sample.inside("author") & {"family", "literal"}
    return "authors" not in sample.fields and bool(sample.fields & {"issued", "container-title"} or has_names)


def _is_semantic_scholar(sample: JsonSample) -> bool:
    has_its_authors = "authorId" in sample.inside("authors") and sample.fields & {"paperId", "corpusId", "corpusid"}
    return bool(has_its_authors or sample.fields & {"citingPaper", "citedPaper"})


# The first that fits is taken. `{}` stands for `json` or `jsonl`.
JSON: dict[Format, Callable[[JsonSample], object]] = {
    Format("openalex-{}", "indexes.openalex"): lambda found: "authorships" in found.fields,
    Format("arxiv-{}", "indexes.arxiv"): lambda found: (
        "authors_parsed" in found.fields or found.fields >= {"submitter", "categories"}
    ),
    Format("lens-{}", "databases.lens:read_json"): lambda found: "lens_id" in found.fields,
    Format("dimensions-{}", "databases.dimensions:read_json"): lambda found: (
        found.inside("authors") >= {"last_name", "researcher_id"}
    ),
    Format("europepmc-{}", "medical.europe_pmc"): lambda found: found.fields >= {"authorString", "source"},
    Format("inspire-{}", "indexes.inspire"): lambda found: (
        "control_number" in found.fields or found.inside("metadata") & {"control_number", "titles"}
    ),
    Format("semanticscholar-{}", "indexes.semantic_scholar"): _is_semantic_scholar,
    Format("datacite-{}", "libraries.datacite"): lambda found: (
        "creators" in found.inside("attributes") or found.fields >= {"creators", "titles"}
    ),
    Format("crossref-{}", "managers.csl"): _is_crossref,
    Format("csl-json", "managers.csl"): _is_csl,
    Format("s2and", "benchmarks.s2and"): lambda found: (
        found.is_keyed and found.inside("authors") >= {"author_name", "position"}
    ),
}
