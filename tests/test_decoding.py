import codecs
import io
import subprocess
import sys

import pytest

from and_pipeline import decoding
from and_pipeline.decoding import TextFile
from and_pipeline.errors import InputError
from and_pipeline.readers.labels import read_labels
from and_pipeline.registry.applying.files import read_files
from and_pipeline.store.params.loading import load_params

PLAIN_ROW = 'Tides of the inner sea and the salt of its marshes,"Quill, Ada; Roe, Ben"\n'
WESTERN = [
    *("Müller, Jürgen", "Muñoz, Iñigo", "Ibáñez, Raúl", "Sørensen, Bjørn", "Bækgaard, Per", "Åström, Björn"),
    *("Lefèvre, François", "Hélène Côté", "João Gonçalves", "Nicolò Cantù", "Zoë Brontë", "Guðmundsson, Jón"),
    *(
        "Ó Súilleabháin, Seán",
        "Zola, É.",
        "25 °C",
        "25°C",
        "10µmol",
        "±SD",
        "3×4",
        "12–19",
        "5±1",
        "5 µm",
        "© 2019",
        "the cell’s “wall”",
        "van\xa0Roe",
    ),
]
OTHERS = [
    ("cp1250", "Nowak, Łukasz"),
    ("cp1250", "Dvořák, Jiří"),
    ("cp1250", "Petrović, Ivan"),
    ("cp1250", "Erdős, Pál"),
    ("cp1251", "Шевченко, Олег"),
    ("cp1253", "Παπαδόπουλος, Γιώργος"),
    ("cp1254", "Yılmaz, Ayşe; Öztürk, Gül; Doğan, Işık"),
    ("cp1257", "Bērziņš, Jānis"),
    ("gbk", "王伟"),
    ("big5", "林美玲; 王建國"),
    ("shift_jis", "山田太郎"),
    ("euc_kr", "이영희; 박철수"),
    ("mac_roman", "Lefèvre, François"),
]


def decoded(data, code_page=None):
    return TextFile.of("a.csv", data, code_page).whole()


def table(authors, plain_rows=0):
    return f'title,authors\n{PLAIN_ROW * plain_rows}Salt,"{authors}"\n'


@pytest.mark.parametrize("plain_rows", [0, 200, 4000])
def test_one_name_tells_its_code_page_wherever_it_stands(plain_rows):
    for encoding, authors in [*(("cp1252", name) for name in [*WESTERN, "; ".join(WESTERN)]), *OTHERS]:
        text = table(authors, plain_rows)
        assert decoded(text.encode(encoding)) == text, authors


@pytest.mark.parametrize(
    ("encoding", "authors"),
    [("cp1250", "Wałęsa, Michał; Dąbrowska, Małgorzata"), ("cp1250", "Dvořák, Jiří; Němec, Přemysl; Řezáč, Zdeněk")],
)
def test_foreign_coauthors_and_english_punctuation_do_not_drown_a_few_names(encoding, authors):
    words = PLAIN_ROW.replace('"', " ").split()
    abstracts = "".join(f"“{word}” and the {word}’s {word}–{word},Ada Quill\n" for word in words)
    guests = table("Müller, Jürgen; García, José; Côté, René; Gonçalves, Inácio; Rodríguez, Raúl; Schäfer, Jörg")
    text = guests + abstracts + table(authors)
    assert decoded(text.encode(encoding)) == text


def test_a_sign_that_every_code_page_has_does_not_decide_for_the_rest():
    text = f"title,authors\n© Tides,Ada Quill\n{PLAIN_ROW * 4000}Salt,Michał Wałęsa\n"
    assert decoded(text.encode("cp1250")) == text


def test_characters_of_several_bytes_are_not_cut_before_they_are_judged(monkeypatch):
    text = "{Title}: 潮汐研究的方法 © 2019\n{Author}: 王晓军;刘䶮\n" * 9
    for size in range(60, 70):
        monkeypatch.setattr(decoding, "BLOCK_BYTES", size)
        assert decoded(text.encode("gb18030")) == text


@pytest.mark.parametrize(
    ("encoding", "authors"),
    [
        ("cp1250", "Čapek, Karel"),
        ("cp1254", "Şahin, Çağla"),
        ("koi8-r", "Шевченко, Олег; Петров, Иван"),
    ],
)
def test_an_unclear_code_page_must_be_named(encoding, authors):
    data = table(authors).encode(encoding)
    with pytest.raises(InputError, match=rf"a\.csv: .*unclear \(perhaps .*{encoding}.*ingest\.encoding"):
        decoded(data)
    assert decoded(data, encoding) == table(authors)


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_is_read_whatever_code_page_is_named(encoding, mark):
    for text in (table("Ada Quill"), table("Łukasz; 王伟"), table("Zoé", 4000), table("Zoé\0")):
        assert decoded((mark + text.replace("\n", "\r\n")).encode(encoding), "cp1251") == text


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252"])
def test_blocks_may_end_anywhere(monkeypatch, encoding):
    for size in range(3, 20):
        monkeypatch.setattr(decoding, "BLOCK_BYTES", size)
        assert decoded("a\r\nb\rRené\r\nJosé".encode(encoding), "cp1252") == "a\nb\nRené\nJosé"


@pytest.mark.parametrize(("declared", "saved"), [("ISO-8859-2", "iso8859-2"), ("ISO-8859-1", "utf-8")])
def test_xml_is_in_what_it_declares_unless_it_was_saved_again_as_unicode(declared, saved):
    text = f'<?xml version="1.0" encoding="{declared}"?><a>{PLAIN_ROW * 4000}Čapek</a>'
    assert decoded(text.encode(saved), "cp1251") == text


@pytest.mark.parametrize(
    ("data", "line"),
    [
        ("a\nMüller\n".encode() + "García\n".encode("cp1252"), 3),
        ("a\rGarcía\r".encode("cp1252") + "Müller\r".encode(), 2),
        (table("Müller").encode() + table("García", 4000).encode("cp1252"), 4004),
        ("Müller\nJosé".encode()[:-1], 2),
        (codecs.BOM_UTF16_LE + "Müller\nJosé".encode("utf-16-le")[:-1], 2),
    ],
    ids=["code page last", "code page first", "far apart", "cut", "cut UTF-16"],
)
def test_a_mixed_or_cut_file_is_refused_with_its_line(data, line):
    with pytest.raises(InputError, match=rf"line {line}: .*cut short or in another encoding"):
        decoded(data)


def test_utf8_is_streamed_and_needs_no_detector():
    data, opened = (table("Zoé") + PLAIN_ROW * 20_000).encode(), []
    file = TextFile("a.csv", lambda: opened.append(io.BytesIO(data)) or opened[-1])
    texts = file.texts()
    assert next(texts).startswith(table("Zoé"))
    assert opened[0].tell() == decoding.BLOCK_BYTES
    program = (
        "import sys; from and_pipeline.decoding import TextFile as T; T.of('', b'Zo\\xc3\\xa9', None).whole(); "
        "sys.exit('chardet' in sys.modules)"
    )
    subprocess.run([sys.executable, "-c", program], check=True)


def test_params_labels_and_corrections_are_decoded_as_papers_are(tmp_path):
    file = tmp_path / "file.csv"
    file.write_text("ingest:\n  columns: {authors: Autoři}\n", "cp1250")
    assert load_params(file).ingest.columns == {"authors": "Autoři"}
    file.write_text("paper_id,position,label\np,0,Čapek\n", "cp1250")
    assert read_labels(file, "cp1250")["author_id"].to_list() == ["Čapek"]
    file.write_text("action,profiles,note\nmerge,a|b,Jiří Dvořák\n", "cp1250")
    assert [each.note for each in read_files([file]).corrections] == ["Jiří Dvořák"]
