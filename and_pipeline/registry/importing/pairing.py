"""Choose among ranked pairs, so that nothing on either side is taken twice."""

import polars as pl


def one_to_one(pairs: pl.DataFrame) -> pl.DataFrame:
    """For rows of two columns. The first come first."""
    taken, found = set(), {}
    for left, right in pairs.iter_rows():
        if left not in found and right not in taken:
            found[left] = right
            taken.add(right)
    return pl.DataFrame(list(found.items()), pairs.schema, orient="row")
