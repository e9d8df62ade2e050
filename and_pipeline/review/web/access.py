"""Who may talk to the server: by which host name, from which page, and with which token."""

import ipaddress
import secrets
import socket
from dataclasses import dataclass
from urllib.parse import urlsplit

from and_pipeline.errors import InputError
from and_pipeline.registry.storage.stamps import login_name
from and_pipeline.review.database import ReviewDatabase

_EVERY_ADDRESS = ("0.0.0.0", "::")


@dataclass(frozen=True)
class Access:
    host: str
    """The address that the server listens on."""
    tokens: dict[str, str]
    """By reviewer. With none, whoever reaches the server is the person who started it."""
    url: str | None = None
    """Where a proxy offers the page."""

    def knows_host(self, header: str) -> bool:
        """A page from elsewhere can point its own domain at this machine, but cannot change the name in the request."""
        name = _host_name(f"//{header}")
        known = {"localhost", self.host.lower(), _host_name(self.url or "")}
        if self.host in _EVERY_ADDRESS:
            return _as_address(name) is not None or name in {*known, socket.gethostname().lower()} - {""}
        return is_loopback(name) or name in known - {""}

    def knows_origin(self, origin: str | None, host_header: str) -> bool:
        proxy = urlsplit(self.url or "")
        return origin in (None, f"http://{host_header}", self.url and f"{proxy.scheme}://{proxy.netloc}")

    def reviewer(self, authorization: str) -> str | None:
        if not self.tokens:
            return login_name()
        given = authorization.encode()
        matches = [
            name for name, token in self.tokens.items() if secrets.compare_digest(given, f"Bearer {token}".encode())
        ]
        return matches[0] if matches else None

    def links(self, port: int) -> dict[str, str]:
        """The address that each reviewer opens."""
        host = (
            socket.gethostname() if self.host in _EVERY_ADDRESS else f"[{self.host}]" if ":" in self.host else self.host
        )
        page = (self.url or f"http://{host}:{port}").rstrip("/") + "/"
        return {name: f"{page}#token={token}" for name, token in self.tokens.items()} or {login_name(): page}


def check_options(host: str, reviewers: list[str], url: str | None) -> None:
    if url and not (url.startswith(("http://", "https://")) and _host_name(url)):
        raise InputError(f"{url!r} is not an address such as https://review.example.org", "--url")
    if not reviewers and (url or not is_loopback(host)):
        cause = "others could reach this address, so everyone needs a token; add --reviewer NAME for each person"
        raise InputError(cause, "--url" if url else "--host")
    if len(set(reviewers)) < len(reviewers) or not all(name.strip() and name.isprintable() for name in reviewers):
        raise InputError("each reviewer needs a printable name of their own", "--reviewer")


def issue_tokens(review_database: ReviewDatabase, reviewers: list[str]) -> dict[str, str]:
    """A reviewer keeps their token from one start to the next. Starting with a team that leaves them out revokes it."""
    if not reviewers:
        return {}
    with review_database.transaction(write=True) as database:
        known = dict(database.execute("SELECT reviewer, token FROM tokens"))
        tokens = {name: known.get(name) or secrets.token_urlsafe(24) for name in reviewers}
        database.execute("DELETE FROM tokens")
        database.executemany("INSERT INTO tokens VALUES (?, ?)", tokens.items())
    return tokens


def is_loopback(host: str) -> bool:
    address = _as_address(host)
    return address.is_loopback if address else host.lower() == "localhost"


def _as_address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None


def _host_name(url: str) -> str:
    try:
        return urlsplit(url).hostname or ""
    except ValueError:
        return ""
