"""Fictional people with valid ORCIDs, and their records in ORCID's two layouts."""

import json

import numpy as np
import polars as pl

from scripts.synthetic.corpus import draw_blocks


def orcid(number):
    digits, total = f"00000009{number:07}", 0
    for digit in digits:
        total = (total + int(digit)) * 2
    digits += "0123456789X"[(12 - total % 11) % 11]
    return "-".join(digits[start : start + 4] for start in range(0, 16, 4))


def library():
    """A row per mention. The people under eight ambiguous names carry their ORCID, and everyone a source's id."""
    corpus = draw_blocks(np.random.default_rng(1), [24] * 8, 6)
    number = pl.when(pl.col("name_key").is_not_null()).then(pl.col("author_id").rank("dense"))
    rows = corpus.mentions.with_columns(orcid=number.map_elements(orcid, pl.String))
    papers = corpus.papers.select("paper_id", "title", "venue", "year")
    return rows.drop("position", "name_key").join(papers, on="paper_id", maintain_order="left")


def as_json(number, given, family, dois, relationship="self"):
    ids = [
        {"external-id-type": "doi", "external-id-value": doi, "external-id-relationship": relationship} for doi in dois
    ]
    groups = [{"work-summary": [{"external-ids": {"external-id": [found]}}, {"external-ids": None}]} for found in ids]
    return json.dumps(
        {
            "orcid-identifier": {"uri": f"https://orcid.org/{orcid(number)}", "path": orcid(number)},
            "person": {"name": given and {"given-names": {"value": given}, "family-name": {"value": family}}},
            "activities-summary": {"works": {"group": groups}},
        }
    )


def as_xml(number, given, family, dois, relationship="self"):
    spaces = ("record", "common", "person", "personal-details", "activities", "work")
    declared = " ".join(f'xmlns:{space}="http://www.orcid.org/ns/{space}"' for space in spaces)
    groups = "".join(
        "<activities:group><work:work-summary><common:external-ids><common:external-id>"
        f"<common:external-id-type>doi</common:external-id-type><common:external-id-value>{doi}"
        f"</common:external-id-value><common:external-id-relationship>{relationship}</common:external-id-relationship>"
        "</common:external-id></common:external-ids></work:work-summary></activities:group>"
        for doi in dois
    )
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<record:record {declared}>
<common:orcid-identifier><common:path>{orcid(number)}</common:path></common:orcid-identifier>
<person:person><person:name><personal-details:given-names>{given}</personal-details:given-names>
<personal-details:family-name>{family}</personal-details:family-name></person:name></person:person>
<activities:activities-summary><activities:works>{groups}</activities:works></activities:activities-summary>
</record:record>"""
