"""bibliometrix needs R, so `read_by_bibliometrix` does to the exported text what its readers do."""

import csv
import io
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from and_pipeline.results.exports.records.exporting import export_records
from and_pipeline.results.exports.records.formats.bibtex import with_latex_accents
from and_pipeline.results.exports.records.styles import bare, dotted
from tests.results.exports.given import exported, given_run, read_back


def file_of(kind, names):
    """A paper for each name, which is `Family, Given` or a single one."""
    records = []
    for number, name in enumerate(names, 1):
        family, _, given = name.partition(", ")
        given, suffix = given.removesuffix(" Jr"), " Jr" * given.endswith(" Jr")
        title, short = f"{kind} {number}", f"{family} {bare(given)}".strip()
        entry = f"@article{{{kind}{number},\n author = {{{name.removesuffix(suffix)}}},\n title = {{{title}}}\n}}\n"
        tagged = f"AU {family}{', ' * bool(given)}{bare(given)}\nAF {name}\nTI {title}"
        record = {
            "bib": f"% é\n{entry}",
            "latex.bib": with_latex_accents(entry),
            "csv": f'{family} {dotted(given)},"{name}",{title},Bogs,2-s2.0-{number}\n',
            "txt": f"PT J\n{tagged}\nER\n\n",
            "nbib": f"PMID- {number}\nTI  - {title}\nFAU - {name}\nAU  - {short}{suffix}\nSO  - Bogs\n\n",
        }
        records.append(record[kind])
    return "Authors,Author full names,Title,Source title,EID\n" * (kind == "csv") + "".join(records)


def read_by_bibliometrix(path):
    text = path.read_text("utf-8")
    if path.suffix == ".bib":
        names = [re.sub("},|[{}]", "", name) for name in re.findall("author = {(.*)", text)]
        names = [f"{re.sub(',.*', '', name)} {re.sub('.*,|[^A-Z]', '', name)}" for name in names]
    elif path.suffix == ".csv":
        names = [row["Authors"].replace(".", "") for row in csv.DictReader(io.StringIO(text))]
    else:
        names = re.findall("(?m)^AU (?: - )?(.*)", text)
    return [" ".join(name.replace(",", " ").upper().split()) for name in names]


def merged(name):
    first, *others = name.split()
    return (first, *(word[0] for word in others))


def counted(folder, files, people):
    """`files` has the names in each kind of file, in the order of the alphabet."""
    texts = {f"a.{kind}": file_of(kind, names) for kind, names in files.items()}
    assert export_records(given_run(folder, texts, people), folder / "new").warnings == []
    assert len(read_back(folder / "new")[1]) == len(people)
    return [name for file in texts for name in read_by_bibliometrix(folder / "new" / file)]


@pytest.mark.parametrize(
    ("files", "people", "expected"),
    [
        ({"bib": ["Demir, Özge", "Demir, Şule"]}, "ab", ["DEMIR", "DEMIR-B"]),
        ({"bib": ["Roe, Paul", "Roe, Émile Paul"]}, "ab", ["ROE P", "ROE-B P"]),
        ({"bib": ["Орлов, Пётр", "Орлов, Иван"]}, "ab", ["ОРЛОВ", "ОРЛОВ-B"]),
        ({"csv": ["Demir, Özge", "Demir, Şule"]}, "ab", ["DEMIR Ö", "DEMIR Ş"]),
        ({"csv": ["de Roe, Al", "de Roe, Al", "de Rye, Al"]}, "abc", ["DE ROE A", "DE ROE-B A", "DE RYE A"]),
        ({"csv": ["de Roe, Al", "de Roe, Al"], "txt": ["de Rye, Al"]}, "abc", ["DE ROE A", "DE-ROE-B A", "DE-RYE A"]),
        ({"bib": ["Demir, Özge"], "csv": ["Demir, Özge"]}, "aa", ["DEMIR O"] * 2),
        ({"bib": ["Орлов, Пётр"], "txt": ["Орлов, Пётр"]}, "aa", ["ORLOV P"] * 2),
        ({"bib": ["Suharto"], "txt": ["Suharto"]}, "aa", ["SUHARTO"] * 2),
        ({"bib": ["Roe, Ⅵ"], "txt": ["Roe, Ⅵ"]}, "aa", ["ROE V"] * 2),
        ({"bib": ["Kalé, Al"], "latex.bib": ["Kalé, Al"]}, "aa", ["KALÉ A"] * 2),
        ({"csv": ["Gao, Si-Ping", "Hu, Yi-Chung"], "txt": ["Gao, Si-Ping"]}, "aba", ["GAO SP", "HU Y-C", "GAO SP"]),
        ({"csv": ["王 伟", "李 娜", "Roe, Al"], "txt": ["Roe, Al"]}, "abcc", ["王 伟", "李 娜", "ROE A", "ROE A"]),
        ({"csv": ["St. Roe, Al"], "nbib": ["St. Roe, Al Jr"]}, "aa", ["ST ROE A"] * 2),
    ],
)
def test_names_change_only_as_far_as_the_count_needs(tmp_path, files, people, expected):
    assert counted(tmp_path, files, people) == expected


FAMILIES = st.sampled_from(["de Roe", "de Rye", "de-Roe", "Roe", "Roe Jones", "Kalé", "St. Roe", "Орлов"])
GIVENS = st.sampled_from(["Al", "Al Jr", "Özge", "Émile Al", "Xiao-Ming", "Xiao-ming", "JoAnn", "JUERGEN", "Иван"])
NAMES = st.builds("{}, {}".format, FAMILIES, GIVENS) | st.sampled_from(["Roe", "王 伟", "王 伟明"])
KINDS = ("bib", "csv", "latex.bib", "nbib", "txt")


@settings(max_examples=15)
@given(st.lists(NAMES, min_size=10, max_size=10), st.lists(st.integers(0, 9), min_size=25, max_size=25))
def test_it_counts_our_people_in_any_files_and_after_merging_them(tmp_path_factory, names, people):
    files = {kind: [names[person] for person in people[5 * at : 5 * at + 5]] for at, kind in enumerate(KINDS)}
    found = counted(tmp_path_factory.mktemp("any"), files, list(map(str, people)))
    for theirs in (found, list(map(merged, found))):
        assert len(set(theirs)) == len(set(people)) == len(set(zip(theirs, people, strict=True)))


def test_no_name_in_bibtex_runs_over_the_end_of_a_line(tmp_path):
    entry = "@article{{a,\nauthor = {{{}Quill, Ada and\n  Roe, Ben{}Carl}},\ntitle = {{Peat}}}}\n"
    assert exported(tmp_path, "a.bib", entry.format("\n  ", "\n  "), "qr") == entry.format("", " ")


@pytest.mark.parametrize(
    "names",
    [
        ["Quill A.", "Roe B.", "Fenn I.-M."],
        ["Quill, A.", "Lim, M.S.C.", "de Roe, B."],
        ["Quill A.", "Heart Lung and Blood Study Group", "Roe B."],
    ],
)
def test_an_older_scopus_list_gets_semicolons(tmp_path, names):
    table = 'Authors,Title,Source title,EID\n"{}",Peat,Bogs,2-s2.0-1\n'
    people = [name for name in names if "Group" not in name]
    assert exported(tmp_path, "a.csv", table.format(", ".join(names)), people) == table.format("; ".join(names))
    before, after = (read_back(tmp_path / folder)[1].select("position", "name") for folder in ("in", "new"))
    assert before.equals(after)
