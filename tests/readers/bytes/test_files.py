import bz2
import gzip
import io
import lzma
import tarfile
import zipfile

import fsspec
import pytest

from and_pipeline import decoding
from and_pipeline.errors import InputError
from and_pipeline.readers.bytes import source
from and_pipeline.stages.ingesting.corpus import read_corpus
from and_pipeline.store.params.ingest import IngestParams

TABLE = b"title,authors\nTides,Ada Quill\n"


def zipped(**members):
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return file.getvalue()


@pytest.mark.parametrize(
    "pack", [gzip.compress, bz2.compress, lzma.compress, lambda data: zipped(a=gzip.compress(data))]
)
def test_compressed_files(read, pack):
    assert read(pack(TABLE)).names == ["Ada Quill"]
    with pytest.raises(InputError, match="cut short"):
        read(pack(TABLE)[:-12])


def test_folders_are_sorted_and_strays_are_warnings(read, tmp_path):
    (tmp_path / "a").mkdir()
    (tmp_path / "a" / "up").symlink_to(tmp_path)
    (tmp_path / "a" / "z.csv").write_bytes(TABLE)
    (tmp_path / "b.csv").write_text("title,authors\nSalt,Ben Roe\n")
    (tmp_path / ".hidden.csv").write_text("title,authors\nHidden,Ida Fenn\n")
    (tmp_path / "README").write_text("These are our papers.\nEach has a title, and authors.\n")
    (tmp_path / "settings.json").write_text('{"colour": "red"}')
    corpus = read(tmp_path)
    assert corpus.names == ["Ada Quill", "Ben Roe"]
    assert [warning.endswith("(skipped)") for warning in corpus.warnings] == [True, True]


def test_missing_input_and_empty_folder(read, tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="no papers found"):
        read(tmp_path)


def test_urls(tmp_path):
    fsspec.filesystem("memory").pipe("/readers/a.csv.gz", gzip.compress(TABLE))
    corpus = read_corpus(["memory://readers"], IngestParams(), tmp_path)
    assert corpus.files == [("memory:///readers/a.csv.gz", "csv", 1)]


def test_a_code_page_is_told_in_a_warning_or_named_by_the_user(read):
    czech, chinese = 'title,authors\nT,"Dvořák, Jiří"\n'.encode("cp1250"), "title,authors\nT,壳拌感\n".encode("gbk")
    corpus = read(gzip.compress(czech))
    assert corpus.names == ["Dvořák, Jiří"]
    assert ["was read as cp1250" in warning for warning in corpus.warnings] == [True]
    with pytest.raises(InputError, match=r"code page is unclear.*ingest\.encoding"):
        read(chinese)
    corpus = read(chinese, "title,authors\nU,Zoé Müller\n", encoding="gbk")
    assert (sorted(corpus.names), corpus.warnings) == (["Zoé Müller", "壳拌感"], [])


@pytest.mark.parametrize("file", ["dblp.xml", "papers.bib", "papers.csv", "whoiswho.json", "wos.txt"])
def test_block_boundaries_do_not_matter(read, samples, monkeypatch, file):
    text = (samples / file).read_text(encoding="utf-8")
    expected = read(text).mentions
    monkeypatch.setattr(source.Source, "head", lambda _: text)
    monkeypatch.setattr(decoding, "BLOCK_BYTES", 47)
    for encoding in ("utf-8", "utf-16", "cp1252"):
        assert read(text.replace("\n", "\r\n").encode(encoding)).mentions.equals(expected), encoding


def tar_of(members, mode="w"):
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode=mode) as archive:
        for name, content in members.items():
            member = tarfile.TarInfo(name)
            if isinstance(content, str):
                member.type, member.linkname, content = tarfile.SYMTYPE, content, b""
            member.size = len(content)
            archive.addfile(member, io.BytesIO(content))
    return packed.getvalue()


@pytest.mark.parametrize("mode", ["w", "w:gz", "w:xz"])
def test_tar_archives_are_read_in_place(read, tmp_path, mode):
    (tmp_path / "outside.csv").write_text("title,authors\nWind,Ida Fenn\n")
    members = {
        "./b/salt.csv.gz": gzip.compress(b"title,authors\nSalt,Ben Roe\n"),
        "../a.csv": b"title,authors\nTides,Ada Quill\n",
        "./b/._salt.csv": b"\0\5",
        "link.csv": str(tmp_path / "outside.csv"),
    }
    corpus = read(tar_of(members, mode))
    assert (corpus.names, corpus.warnings) == (["Ada Quill", "Ben Roe"], [])


@pytest.mark.parametrize("kept", [530, 1024, 1100])
def test_a_tar_archive_cut_short_is_refused(read, kept):
    with pytest.raises(InputError, match="tar archive is cut short"):
        read(tar_of(dict.fromkeys(("a.csv", "b.csv"), b"title,authors\nTides,Ada Quill\n"))[:kept])


def test_many_skipped_files_are_summed_up(read):
    warnings = read(
        tar_of({"a.csv": b"title,authors\nT,Ben Roe\n"} | {f"{n}.pdf": b"%PDF" for n in range(50)})
    ).warnings
    assert len(warnings) == 21 and warnings[-1].startswith("30 more files hold no papers")
