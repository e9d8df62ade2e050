"""Ways to damage a file."""

import gzip
import io
import re
import tarfile
import zipfile
from random import Random

# What means something to at least one of the parsers.
_TOKENS = [
    *(bytes([byte]) for byte in b"\"'\\{}[]()<>,;:|#@%&/=$-. \t\n\r\x00\x81\xe9\xff"),
    *b"null NaN true -1 1e999 99999999999999999999 \\ud800 \\u0000".split(),
    *b"&#0; &#xD800; &nbsp; <![CDATA[ <!-- \\' \\frac".split(),
    *(b" and ", b" et al.", b", Jr., ", b"\nER  -\n", b"\nTY  - X\n", b"\nER\n", b"\nPT J\n", b"\nPMID- 1\n"),
    *(b"||", b"::", b";;", b"\n\n", b"\n%T ", b"crossref={a},", b"<DeleteCitation>", "…".encode()),
    *(b"@string{", b"a@b.org", b"(corresponding author)", b"['", b"\xef\xbb\xbf", "王١²\u202e".encode()),
]
_JSON_VALUES = [b"null", b"[]", b"{}", b"[null]", b"[[]]", b"[{}]", b'""', b"0", b"-1", b"1.5", b"true", b"9" * 30]
_JSON_SCALAR = re.compile(rb'(?<=: )(?:"[^"]*"|\d+|\[[^\[\]]*\]|\{[^{}]*\})')


def mutate(data: bytes, donor: bytes, random: Random) -> bytes:
    for _ in range(random.choice((1, 1, 2, 4))):
        data = _mutate_once(data, donor, random)
    if random.random() < 0.05:
        data = _packed(data, random)
        return _mutate_once(data, donor, random) if random.random() < 0.7 else data
    return data


def _mutate_once(data: bytes, donor: bytes, random: Random) -> bytes:
    start = random.randrange(len(data) + 1)
    end = start + random.choice((0, 1, 1, 3, 20, 200))
    match random.randrange(8):
        case 0:
            return data[:start] + data[end:]
        case 1:
            return data[:start] if random.random() < 0.3 else data[:start] + random.randbytes(1) + data[start + 1 :]
        case 2:
            return data[:end] + data[start:end] * random.choice((1, 2, 300)) + data[end:]
        case 3:
            return data[:start] + donor[random.randrange(len(donor)) :][:60] + data[end:]
        case 4:
            lines = data.split(b"\n")
            lines.insert(random.randrange(len(lines)), lines.pop(random.randrange(len(lines))))
            return b"\n".join(lines)
        case 5 | 6 if values := list(_JSON_SCALAR.finditer(data)):  # still valid JSON, with another type
            value = random.choice(values)
            return data[: value.start()] + random.choice(_JSON_VALUES) + data[value.end() :]
        case _:
            return data[:start] + random.choice(_TOKENS) + data[random.choice((start, end)) :]


def _packed(data: bytes, random: Random) -> bytes:
    match random.randrange(4):
        case 0:
            return gzip.compress(data, mtime=0)
        case 1:
            return data.decode(errors="replace").encode("utf-16")
        case 2:
            buffer, member = io.BytesIO(), tarfile.TarInfo("papers")
            member.size = len(data)
            with tarfile.open(fileobj=buffer, mode="w") as packed:
                packed.addfile(member, io.BytesIO(data))
            # Without most of its padding, so that damage falls where it matters.
            return buffer.getvalue()[: len(data) + 3 * tarfile.BLOCKSIZE]
        case _:
            buffer = io.BytesIO()
            with zipfile.ZipFile(buffer, "w") as archive:
                archive.writestr(zipfile.ZipInfo("papers"), data, zipfile.ZIP_DEFLATED)
            return buffer.getvalue()
