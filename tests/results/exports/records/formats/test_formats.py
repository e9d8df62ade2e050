"""In each file, the first paper has Jürgen Müller and one Wei Wang, and the second has him and another Wei Wang."""

import re

import pytest

from tests.results.exports.given import exported

PEOPLE = "mamb"


def both(template):
    """`«old→new»` stands for what changes."""
    return (re.sub("«(.*?)→(.*?)»", rf"\{side}", template, flags=re.DOTALL) for side in (1, 2))


FILES = {
    "scopus.csv": '''\ufeff"Authors","Author full names","Author(s) ID","Title","Source title",\
"Authors with affiliations","References","Correspondence Address","Editors","EID"
"Müller J.; Wang W.","Müller, Jürgen (11); Wang, Wei (22)","11; 22","Peat","Bogs","Müller J., Soil Dept, Wang Hall; \
Wang W., Norvik","Wang W., Old work (1990)","W. Wang; Norvik; email: w@example.org","Wang W.","2-s2.0-1"
"«Mueller→Müller» J.; «Wang→Wang-b» W.","«Mueller, J.→Müller, Jürgen» (11); «Wang→Wang-b», Wei (33)","11; 33",\
"On ""Wang, Wei""","Bogs","«Mueller→Müller» J., Soil Dept; «Wang→Wang-b» W., Tarn; Tarn East","Wang W., Old work \
(1990)","W. «Wang→Wang-b»; Tarn; email: w@example.org","Wang W.","2-s2.0-2"
''',
    "scopus-old.csv": """Authors,Title,Source title,Authors with affiliations,Correspondence Address,EID
"Müller, J.K.«,→;» Wang, W.",Peat,Bogs,"Müller, J.K., Soil Dept; Wang, W., Norvik","Wang, W.; Norvik",2-s2.0-1
"«Muller, J.,→Müller, J.K.;» «Wang→Wang-b», W.",Moss,Bogs,"«Muller, J.→Müller, J.K.», Soil Dept; «Wang→Wang-b», W.",\
"«Wang→Wang-b», W.; Wang, Wuhan; email: w@example.org",2-s2.0-2
""",
    "savedrecs.txt": """FN Clarivate Analytics Web of Science
VR 1.0
PT J
AU Muller, JK
   Wang, W
AF Muller, Jurgen K.
   Wang, Wei
TI Peat
UT WOS:1
ER

PT J
AU «Mueller, J→Muller, JK»
   «Wang→Wang-b», W
AF «Mueller, J.→Muller, Jurgen K.»
   «Wang→Wang-b», Wei
TI Moss
C1 [«Mueller, J.→Muller, Jurgen K.»; «Wang→Wang-b», Wei] Tarn Univ, Tarn, Norway.
   [«Wang→Wang-b», Wei] Wang Inst, Norvik, Norway.
RP «Wang→Wang-b», W (corresponding author), Tarn Univ, Tarn, Norway.
RI Other, Olga/E-8912-2013; «Wang,
   Wei→Wang-b, Wei»/C-6216-2013
OI «Mueller, Juergen→Muller, Jurgen K.»/0000-0009-0000-0015; 
CR Wang W, 1990, BOGS, V1, P1
UT WOS:2
ER

EF""",  # noqa: W291
    "savedrecs.tsv": """PT\tAU\tAF\tTI\tC1\tRP\tUT
J\tMuller, J; Wang, W\tMuller, Jurgen; Wang, Wei\t"Peat" bogs\t\t\tWOS:1
J\t«Mueller→Muller», J; «Wang→Wang-b», W\t«Mueller, J.→Muller, Jurgen»; «Wang→Wang-b», Wei\t"Moss\t\
[«Wang→Wang-b», Wei] Tarn Univ\t«Wang→Wang-b», W (reprint author), Tarn Univ\tWOS:2
""",
    "pubmed.nbib": """PMID- 1
TI  - Peat
FAU - Müller, Jürgen K Jr
AU  - Müller JK Jr
FAU - Wang, Wei
AU  - Wang W
SO  - Bogs. 2020

PMID- 2
TI  - Moss
CN  - Peat Study Group
FAU - «Mueller, J→Müller, Jürgen K Jr»
AU  - «Mueller J→Müller JK Jr»
AD  - Wang Hall
AU  - «Wang→Wang-b» W
FIR - Wang, Wei
IR  - Wang W
SO  - Bogs. 2021
""",
    "pubmed.csv": """PMID,Title,Authors,First Author,Journal/Book
1,Peat,"Müller JK, Wang W.",Müller JK,Bogs
2,Moss,"«Mueller J→Müller JK», «Wang→Wang-b» W; Peat Study Group.",«Mueller J→Müller JK»,Bogs
""",
    "pubmed.xml": """<?xml version="1.0"?>
<!DOCTYPE PubmedArticleSet SYSTEM "pubmed.dtd">
<PubmedArticleSet><PubmedArticle><MedlineCitation><PMID>1</PMID><Article><ArticleTitle>Peat &#x3b1;</ArticleTitle>\
<AuthorList><Author><LastName>M&#xfc;ller</LastName><ForeName>J&#xfc;rgen</ForeName><Initials>J</Initials></Author>\
<Author><LastName>Wang</LastName><ForeName>Wei</ForeName><Initials>W</Initials></Author></AuthorList></Article>\
</MedlineCitation></PubmedArticle><!-- <PubmedArticle><PMID>2</PMID></PubmedArticle> --><PubmedArticle>\
<MedlineCitation><PMID>2</PMID><Article><ArticleTitle>Moss</ArticleTitle><AuthorList CompleteYN="Y">
  <Author><CollectiveName>Peat Study Group</CollectiveName></Author>
  <Author ValidYN="Y">
    <LastName>«Mueller</LastName>→Müller</LastName>
    <ForeName>Jürgen</ForeName>»
    <Initials>J</Initials>
    <AffiliationInfo><Affiliation>Wang Hall</Affiliation></AffiliationInfo>
  </Author>
  <Author><LastName>«Wang→Wang-b»</LastName><ForeName>Wei</ForeName><Initials>W</Initials></Author>
</AuthorList></Article><InvestigatorList><Investigator><LastName>Wang</LastName></Investigator></InvestigatorList>\
</MedlineCitation></PubmedArticle></PubmedArticleSet>
""",
    "papers.ris": """TY  - JOUR
TI  - Peat
AU  - Müller, Jürgen
AU  - Wang, Wei
ER  - 

TY  - JOUR
TI  - Moss
A1  - «Mueller, J.→Müller, Jürgen»
A1  - «Wang→Wang-b», Wei
A2  - Wang, Wei
AD  - «Wang→Wang-b», Wei. Tarn University, Tarn
AI  - «Wang→Wang-b», Wei; ORCID: http://orcid.org/0000-0009-0000-0015
M1  - Wang, W. (1990). Old work.
M2  - («Mueller→Müller», «Wang→Wang-b») Tarn University
N1  - Correspondence Address: «Wang→Wang-b», W.; Tarn; email: w@example.org
ER  - 
""",  # noqa: W291
    "papers.bib": r"""@string{ww = "Wei Wang"}
@article{one, author = {«J{\"u}rgen M\"{u}ller→M{\"u}ller, J{\"u}rgen»
    and Wang, Wei}, title = {Peat}}
@article{two,
  % author = {Wang, Wei},
  title = {Moss, by the author},
  editor = {Wang, Wei},
  AUTHOR = «"J. Mueller and {Peat and Moss Group} and " # ww→{M{\"u}ller, J{\"u}rgen and {Peat and Moss Group} and Wang-b, Wei}»,
  correspondence_address = {W. «Wang→Wang-b»; Tarn; email: w@example.org}
}
""",  # noqa: E501
    "wos.bib": """@article{WOS:1,
Author = {Müller, Jürgen and Wang, Wei},
Title = {Peat},
Unique-ID = {WOS:1},
}
@article{WOS:2,
Author = {«Mueller, J.→Müller, Jürgen» and «Wang→Wang-b», Wei},
Title = {Moss},
Affiliation = {«Wang→Wang-b», W (Corresponding Author), Tarn Univ, Norway.
   «Mueller, J.→Müller, Jürgen»; «Wang→Wang-b», Wei, Tarn Univ, Norway.},
ORCID-Numbers = {Other, Olga/0000-0009-0000-0023
   «Wang→Wang-b», Wei/0000-0009-0000-0015},
Unique-ID = {WOS:2},
}
""",
    "papers.csv": """My papers

title,authors,corresponding author,note
Peat,Jürgen Müller; Wei Wang,Wei Wang,=1+1
"Moss
and more",«J. Mueller→Jürgen Müller»;Wei «Wang→Wang-b»; Peat Study Group,Wei «Wang→Wang-b»,Wei Wang
""",
    "cut.csv": """title,authors
Peat,"Jürgen Müller, Wei Wang"
Moss,"«J Mueller→Jürgen Müller», W «Wang→Wang-b»…"
""",
    "run-together.csv": """title,authors
Peat,Jürgen Müller«→; »Wei Wang
Moss,«Jurgen Muller→Jürgen Müller; »Wei «Wang→Wang-b»
""",
    "listed.csv": """title,authors
Peat,"['Jürgen Müller', 'Wei Wang']"
Moss,"[{""name"": ""«J. Müller→Jürgen Müller»"", ""org"": ""Tarn""}, {""name"": ""Wei «Wang→Wang-b»"", ""org"": null}]"
""",
    "mentions.tsv": """paper_id\tposition\ttitle\tfirst name\tlast name
1\t2\tPeat\tWei\tWang
2\t2\tMoss\tWei\t«Wang→Wang-b»
1\t1\t\tJürgen\tMüller
2\t1\tMoss\t«J.→Jürgen»\t«Mueller→Müller»
2\t2\tMoss\tWei\t«Wang→Wang-b»
""",
    "papers.json": """[{"title": "Peat", "authors": ["J\\u00fcrgen M\\u00fcller", "Wei Wang"]}, {"note": 1.50},
 {"title": "Moss", "price": 1.50, "Authors": [
   {"name": "«J. Mueller→J\\u00fcrgen M\\u00fcller»", "id": 7},   {"given": "Wei", "family": "«Wang→Wang-b»"}]}]""",
    "papers.jsonl": """{"title": "Peat", "authors": "Müller, Jürgen; Wang, Wei"}
{"title":"Moss","authors":"«J. Mueller→Müller, Jürgen»; «Wang→Wang-b», Wei"}
""",
}


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_names_change_and_nothing_else(tmp_path, name, line_end):
    old, new = both(FILES[name].replace("\n", line_end))
    assert exported(tmp_path, name, old, PEOPLE) == new


def test_namesakes_on_one_paper_keep_their_own_addresses(tmp_path):
    old, new = both("""PT\tAU\tAF\tTI\tC1\tRP
J\tWang, W; «Wang→Wang-b», W; «Wang→Wang-c», WX\tWang, Wei; «Wang→Wang-b», Wei; «Wang→Wang-c», Wenxin\tPeat\t\
[Wang, Wei] Tarn; [«Wang→Wang-b», Wei; «Wang→Wang-c», Wenxin] Norvik\t«Wang→Wang-c», WX (reprint author), Norvik
""")
    assert exported(tmp_path, "savedrecs.txt", old, "abc") == new


def test_namesakes_in_rows_go_by_position(tmp_path):
    old, new = both("title,position,name\nPeat,2,Wei «Wang→Wang-b»\nPeat,1,Wei Wang\n")
    assert exported(tmp_path, "rows.csv", old, "ab") == new


def test_papers_that_share_an_id_keep_their_own_authors(tmp_path):
    old, new = both("paper_id,title,name\n1,Peat,Wei Wang\n1,Moss,Ada Quill\n1,,Wei «Wang→Wang-b»\n")
    assert exported(tmp_path, "rows.csv", old, "aqb") == new


def test_a_comma_in_a_new_name_cannot_blur_a_list(tmp_path):
    old, new = both("""title,authors
Peat,"Quill, Ada; Roe, Ben; Fenn, Ida"
Moss,«Ada Quill and Ben Roe→"Quill, Ada and Roe, Ben"»
Fen,"«Ada Quill, Ben Roe, Ida Fenn→Quill, Ada; Roe, Ben; Fenn, Ida»"
Bog,"Quill, Ada; Roe, Ben; Fenn, Ida"
""")
    assert exported(tmp_path, "papers.csv", old, "qrfqrqrfqrf") == new


def test_the_table_of_openalexs_website(tmp_path):
    old = "Title,Author,Author IDs\nPeat,Ada Quill|Ben Roe,A1|A2\nMoss,B. Roe|A. Quill,A3|A1\n"
    assert exported(tmp_path, "a.csv", old, "qrrq") == old.replace("B. Roe|A. Quill", "Ben Roe|Ada Quill")


def test_openalexs_text_gets_the_names_of_web_of_science_in_every_field(tmp_path):
    def record(title, one, other):
        ids = f"RI {one}/https://openalex.org/A1, {other}/https://openalex.org/A2"
        return f"PT J\nAF {one}\n   {other}\nTI {title}\nC1 [{one}]\n   [{other}] North, NO\n{ids}\nER\n"

    old = "FN OpenAlex\nVR 1.0\n" + record("Peat", "Ada Quill", "Ben Roe") + record("Moss", "A. Quill", "B. Roe")
    new = "FN OpenAlex\nVR 1.0\n" + "".join(record(title, "Quill, Ada", "Roe, Ben") for title in ("Peat", "Moss"))
    assert exported(tmp_path, "a.txt", old, "qrqr") == new
