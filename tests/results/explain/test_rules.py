import polars as pl

from and_pipeline.results.explain.rules import deciding_rules


def test_an_address_under_two_surnames_is_named_as_the_rule():
    old, new = (
        pl.DataFrame({"paper_id": form, "name": form, "form": form, "orcid": None, "email": "liesel@mail.example"})
        for form in ("oudekerk,liesel", "brannagh,liesel")
    )
    assert "liesel@mail.example, which shows a change of surname" in deciding_rules(old, new)[0]
    assert "cannot be one person's" in deciding_rules(old, new.with_columns(email=pl.lit("lb@mail.example")))[0]
