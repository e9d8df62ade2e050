"""The tables of readings and links say what `readings` and `compatible` say of one name or pair at a time."""

from itertools import product

import numpy as np
import polars as pl
from scipy.sparse.csgraph import connected_components

from and_pipeline.names.matching.compare import compatibility_matrix
from and_pipeline.names.matching.links import Weakness, find_links
from and_pipeline.names.matching.reading_table import as_readings, reading_table
from and_pipeline.names.matching.readings import readings
from and_pipeline.names.name import from_form
from and_pipeline.names.parsing.parse import parse_name
from tests.names.strategies import WORDS

FAMILIES = ["Wang", "Kim", "Lee", "Han", "Mueller", "Müller", "Ivanov", "Satoh", "John", "Garcia Lopez", "Lopez"]
TEXTS = [f"{family}, {word.title()}{more}" for family, word, more in product(FAMILIES, WORDS, ["", " J.", " Pierre"])]
FORMS = pl.Series(sorted({parse_name(text).form for text in [*TEXTS, *WORDS, "Sean O Brien", "?"]}))


def test_the_table_holds_the_readings_of_each_form():
    table = reading_table(FORMS).sort("form", "rank")
    assert as_readings(table) == [reading for form in FORMS for reading in readings(from_form(form))]


def test_links_join_what_is_compatible_and_list_every_pair_of_different_homes():
    table, place = reading_table(FORMS), {form: number for number, form in enumerate(FORMS)}
    homes = table.filter(rank=0).sort("form")["home"].rank("dense").to_numpy()
    at_home, fits = homes[:, None] == homes, compatibility_matrix(FORMS.to_list())
    linked = np.zeros_like(fits)
    # Any split by family name finds the same.
    for some in table.with_columns(side=pl.col("family") < "l").partition_by("side"):
        for left, right, weakness in find_links(some).iter_rows():
            assert (weakness == Weakness.SAME_HOME) == at_home[place[left], place[right]]
            linked[place[left], place[right]] = True
    assert np.array_equal(linked & ~at_home, np.triu(fits & ~at_home))
    found, expected = (connected_components(pairs & at_home, directed=False)[1] for pairs in (linked, fits))
    assert np.array_equal(found, expected)
