"""A value is read whole, or is past a stated limit."""

import pytest

from and_pipeline.errors import InputError
from and_pipeline.readers import limits

MORE = " and so on" * 1100


def test_no_format_cuts_a_title_a_venue_or_an_affiliation(read, samples, tmp_path):
    values = {"title": "of the inner sea", "venue": "Shores", "org": "de Norvale"}
    for sample in samples.iterdir():
        text = sample.read_text("utf-8")
        for value in values.values():
            text = text.replace(value, f"{value}{MORE} end")
        (tmp_path / sample.name).write_text(text, "utf-8")
    short, long = (read(folder, merge_duplicates=False) for folder in (samples, tmp_path))
    for table, column in (("papers", "title"), ("papers", "venue"), ("mentions", "org")):
        before, after = (getattr(corpus, table)[column] for corpus in (short, long))
        assert after.str.replace(f"{MORE} end", "", literal=True).to_list() == before.to_list()
        assert after.str.contains(MORE).sum() > 10


def test_openalex_lists_of_affiliations(read):
    header = "display_name,authorships.raw_author_name,authorships.raw_affiliation_strings\n"
    corpus = read(f'{header}T,Ada Quill,"[\'North{MORE}\', ""King\'s""]"\n')
    assert corpus.mentions["org"].to_list() == [f"North{MORE}; King's"]


def test_a_bibtex_macro_is_read_whole(read):
    names = [f"Quill{chr(97 + n % 26)}{chr(97 + n // 26 % 26)}{chr(97 + n // 676)}, Ada" for n in range(1000)]
    text = f'@string{{team = "{" and ".join(names)}"}}\n@article{{a, title = {{T}}, author = team # " and Roe, Ben"}}'
    assert read(text).names == [*names, "Roe, Ben"]


def doubling(times):
    return '@string{m0 = "0123456789"}\n' + "".join(f"@string{{m{n + 1} = m{n} # m{n}}}\n" for n in range(times))


def test_macros_past_their_limits(read, monkeypatch):
    with pytest.raises(InputError, match=r"line 18: @string m17: .* limit of 1,000,000 characters"):
        read(doubling(60))
    corpus = read(doubling(16) + "@article{a, title = m16 # m16}\n@article{b, title = {T}, author = {Roe, Ben}}")
    assert corpus.names == ["Roe, Ben"]
    assert "limit of 1,000,000 characters" in corpus.rejects["cause"].item()
    monkeypatch.setattr(limits, "EXPANSION_ALLOWANCE", 2 * limits.MEGABYTE)
    with pytest.raises(InputError, match="macros expand the file to more than 250 times its size"):
        read(doubling(16) + "@string{again = m16}\n" * 3)
