import polars as pl
import pytest

from and_pipeline.names.orcid import BAD_CHECKSUM, MALFORMED, OTHER_NAME, TWICE_ON_PAPER, clean_orcid
from and_pipeline.names.parsing.parse import parse_name
from and_pipeline.resolver.blocking.identifiers import screen_identifiers

GOOD = "0000-0002-1825-0097"


@pytest.mark.parametrize(
    ("text", "orcid"),
    [
        (f"https://orcid.org/{GOOD}/", GOOD),
        ("0000000218250097", GOOD),
        ("ORCID: 0000 0002 1825 0097", GOOD),
        ("0000-0002-1694-233x", "0000-0002-1694-233X"),
        ("0000-0002-1825-0098", "0000-0002-1825-0098"),
        ("0000-0002-1825", None),
        (f"{GOOD}1", None),
        (None, None),
    ],
)
def test_clean_orcid(text, orcid):
    assert clean_orcid(text) == orcid


def causes(rows):
    """The cause for each (paper, name, orcid), checked to be the same in reverse order."""
    mentions = pl.DataFrame(
        [(f"m{n:03}", paper, orcid, parse_name(name).form) for n, (paper, name, orcid) in enumerate(rows)],
        schema=dict.fromkeys(["mention_id", "paper_id", "orcid", "form"], pl.String),
        orient="row",
    )
    found = screen_identifiers(mentions)[1]
    assert found.equals(screen_identifiers(mentions.reverse())[1])
    by_mention = dict(found.select("mention_id", "cause").rows())
    return [by_mention.get(mention) for mention in mentions["mention_id"]]


def test_ids_that_are_wrong_in_themselves():
    ids = [GOOD, "0000-0002-1694-233X", "0000-0002-1825-0098", "n/a", None]
    assert causes([(str(n), "Eva Lind", orcid) for n, orcid in enumerate(ids)]) == [
        None,
        None,
        BAD_CHECKSUM,
        MALFORMED,
        None,
    ]
    assert causes([]) == []


def test_twice_on_one_paper():
    rows = [("a", "Eva Lind", GOOD), ("a", "Ida Holm", GOOD), ("b", "Eva Lind", GOOD)]
    assert causes(rows) == [TWICE_ON_PAPER, TWICE_ON_PAPER, None]


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        (["Eva Lind", "E. Lind", "Tom Holm"], [None, None, OTHER_NAME]),
        (["Eva Lind", "Eva Lind", "Tom Lind"], [None, None, OTHER_NAME]),
        (["Eva Lind", "Tom Holm"], [OTHER_NAME, OTHER_NAME]),
        (["Eva Lind", "Eva Holm", "E. Holm-Berg"], [None, None, None]),
        (["Eva A. Lind", "Eva B. Lind", "Lind Eva", "Lind"], [None] * 4),
        (["Kate Lind", "Katherine Holm"], [None, None]),
    ],
)
def test_an_id_on_several_names(names, expected):
    assert causes([(str(n), name, GOOD) for n, name in enumerate(names)]) == expected
