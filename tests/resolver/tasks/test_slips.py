import pytest

import and_pipeline
from tests.resolver.profiles.careers import ids, papers_of, write_table


def suspects(tmp_path, usual, odd):
    table = write_table(tmp_path / "papers.csv", papers_of("reef", range(8), "R", name=usual) + odd)
    return sorted(and_pipeline.run("ind", table, out=tmp_path / "out").suspects["paper_id"])


SLIPS = [
    ("Haldun, Mamun", "Haldun, Manum"),
    ("Tan, Kok Leong", "Leong, Tan Kok"),
    ("Moss, A.", "Ada, M."),
    ("Farrante, U.", "Farrante, Y."),
]


@pytest.mark.parametrize(("usual", "slip"), SLIPS)
def test_a_slip_is_the_owners_only_among_their_coauthors(tmp_path, usual, slip):
    assert suspects(tmp_path, usual, papers_of("reef", [8], "R", name=slip)) == []
    assert suspects(tmp_path, usual, papers_of("heart", [0], "R", name=slip)) == ["heart0"]


@pytest.mark.parametrize(
    ("usual", "other", "papers"),
    [
        ("Farrante, Mario", "Farrante, Maria", 2),
        ("Wang, Xiaoming", "Wang, Xiaoling", 2),
        ("Farrante, U.", "Farrante, Y.", 2),
        ("Farrante, Kasimir", "Farrante, Konstanze", 1),
        ("Farrante, Ugo, Sr.", "Farrante, Ugo, Jr.", 1),
    ],
)
def test_a_relative_in_the_same_team_is_no_slip(tmp_path, usual, other, papers):
    theirs = papers_of("reef", range(8, 8 + papers), "R", name=other)
    assert suspects(tmp_path, usual, theirs) == ids(theirs)
