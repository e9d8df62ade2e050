"""Download one JSON file over HTTP so that it arrives whole or not at all, resuming where an earlier try stopped."""

import re
from collections.abc import Callable
from http import HTTPStatus
from http.client import HTTPException, HTTPResponse
from pathlib import Path
from urllib.error import HTTPError
from urllib.request import Request, urlopen

import msgspec

from and_pipeline.errors import InputError

OnBytes = Callable[[int, int | None], None]

TIMEOUT_SECONDS = 60
CHUNK_BYTES = 1 << 18
ATTEMPTS = 3


class NotOffered(InputError):
    """The server answers, but will not give this file."""


class _CutShort(Exception):
    pass


class _Unfinished:
    """The bytes so far, and the version of the remote file that they came from."""

    def __init__(self, target: Path) -> None:
        self.data = target.with_name(f".{target.name}.part")
        self.version_file = target.with_name(f".{target.name}.version")

    @property
    def size(self) -> int:
        return self.data.stat().st_size if self.data.exists() else 0

    @property
    def version(self) -> str:
        return self.version_file.read_text(encoding="utf-8") if self.version_file.exists() else ""

    def restart(self, version: str) -> None:
        self.data.write_bytes(b"")  # first, so that a kill never leaves old bytes under the new version
        self.version_file.write_text(version, encoding="utf-8")

    def discard(self) -> None:
        self.data.unlink(missing_ok=True)
        self.version_file.unlink(missing_ok=True)


def download_json(url: str, target: Path, on_bytes: OnBytes) -> None:
    """`on_bytes` is told the bytes so far and the total, if the server gives one."""
    unfinished = _Unfinished(target)
    for _ in range(ATTEMPTS):
        try:
            _transfer(url, unfinished, on_bytes)
            break
        except _CutShort:
            continue
    else:
        raise InputError(f"the download was cut short {ATTEMPTS} times; run the command again to go on", url)
    unfinished.data.replace(target)
    unfinished.discard()


def _transfer(url: str, unfinished: _Unfinished, on_bytes: OnBytes) -> None:
    response, total = _open(url, unfinished)
    with response, unfinished.data.open("ab") as file:
        on_bytes(file.tell(), total)
        while chunk := _read(response):
            file.write(chunk)
            on_bytes(file.tell(), total)
    if total is not None and unfinished.size != total:
        raise _CutShort
    with unfinished.data.open("rb") as file:
        opening = file.read(1024).lstrip(b"\xef\xbb\xbf \t\r\n")
    if not opening.startswith((b"{", b"[")):
        unfinished.discard()
        raise InputError("the server sent something other than JSON, perhaps a login or error page", url)
    if total is None and not _is_whole_json(unfinished.data):
        raise _CutShort


def _open(url: str, unfinished: _Unfinished) -> tuple[HTTPResponse, int | None]:
    """A response whose body continues `unfinished`, which is emptied if need be, and the size of the whole file."""
    response = None
    # Without a version there is no telling whether the file has changed, so the bytes so far cannot be trusted.
    if unfinished.size and unfinished.version:
        response = _request(url, {"Range": f"bytes={unfinished.size}-", "If-Range": unfinished.version})
    if response is not None and response.status == HTTPStatus.PARTIAL_CONTENT:
        span = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", response.headers.get("Content-Range", ""))
        # Some servers honour Range but not If-Range.
        if span and int(span[1]) == unfinished.size and _version(response) == unfinished.version:
            return response, int(span[2])
        response.close()
        response = None
    if response is None:
        response = _request(url, {})
    if response is None or response.status != HTTPStatus.OK:
        raise InputError("the server did not answer with the whole file", url)
    unfinished.restart(_version(response))
    return response, response.length


def _request(url: str, headers: dict[str, str]) -> HTTPResponse | None:
    """None if the range asked for lies beyond the end of the file."""
    try:
        return urlopen(Request(url, headers={"User-Agent": "and-pipeline", **headers}), timeout=TIMEOUT_SECONDS)
    except HTTPError as error:
        error.close()
        if error.code == HTTPStatus.REQUESTED_RANGE_NOT_SATISFIABLE:
            return None
        # Object stores answer 403 for a file that they do not have.
        kind = NotOffered if error.code in (HTTPStatus.NOT_FOUND, HTTPStatus.FORBIDDEN) else InputError
        raise kind(f"the server answered {error.code} {error.reason}", url) from error
    except (OSError, HTTPException, ValueError) as error:
        reason = getattr(error, "reason", error)
        advice = "check that you are online and run the command again, or name a mirror with --url"
        raise InputError(f"cannot reach the server ({reason}); {advice}", url) from error


def _read(response: HTTPResponse) -> bytes:
    try:
        return response.read1(CHUNK_BYTES)
    except (OSError, HTTPException) as error:
        raise _CutShort from error


def _version(response: HTTPResponse) -> str:
    tag = response.headers.get("ETag", "")
    # If-Range does not accept a weak tag.
    return tag if tag and not tag.startswith("W/") else response.headers.get("Last-Modified", "")


def _is_whole_json(path: Path) -> bool:
    try:
        msgspec.json.decode(path.read_bytes(), type=msgspec.Raw)  # checks the syntax and builds nothing
    except msgspec.DecodeError:
        return False
    return True
