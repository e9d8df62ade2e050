import http.client
import importlib.util
import json
import socket
import sqlite3
from contextlib import closing
from urllib.parse import urlsplit

import polars as pl
import pytest

from and_pipeline.errors import InputError
from and_pipeline.review.database import FILE, ReviewDatabase
from and_pipeline.review.web import serving
from and_pipeline.review.web.access import Access, check_options, issue_tokens
from and_pipeline.review.web.exporting import Exporter
from and_pipeline.store.params.schema import Params
from tests.review.library import START, mentions, people

JSON = {"Content-Type": "application/json"}


def ask(link, path, body=None, headers=()):
    with closing(http.client.HTTPConnection(urlsplit(link).netloc)) as connection:
        sent = None if body is None else json.dumps(body)
        connection.request("GET" if body is None else "POST", path, sent, JSON | dict(headers))
        response = connection.getresponse()
        return response.status, response.read().decode(), response.headers


def an_edit(link, headers=()):
    revision = json.loads(ask(link, "/api/name?block=lin_wei", headers=headers)[1])["state"]["revision"]
    return {"block": "lin_wei", "revision": revision, "operation": "separate", "mentions": mentions("p")}


def test_other_hosts_pages_and_forms_change_nothing(serve, registry):
    [link] = serve()
    edit = an_edit(link)
    for headers, status in (
        ({"Host": "other.example"}, 403),
        ({"Host": "127.0.0.1.example"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "http://127.0.0.1:1"}, 403),
        ({"Origin": "null"}, 403),
        ({"Content-Type": "text/plain"}, 415),
    ):
        assert ask(link, "/api/edit", edit, headers)[0] == status, headers
    assert ask(link, "/api/queue", headers={"Host": "other.example"})[0] == 403
    assert people(registry) == START
    assert ask(link, "/api/edit", edit, {"Origin": link.rstrip("/")})[0] == 200


def test_every_response_has_the_policy_and_only_static_files_are_served(serve):
    [link] = serve()
    for path, expected in (("/", 200), ("/static/dom.js", 200), ("/static/../__init__.py", 404), ("/docs", 404)):
        status, _, headers = ask(link, path)
        assert status == expected
        assert "default-src 'none'" in headers["Content-Security-Policy"]


def test_a_token_says_who_decided(serve, registry):
    _, link = serve("ann", "bo")
    for route in ("queue", "names?like=lin", "name?block=lin_wei", "questions?block=lin_wei", "progress", "labels"):
        for token in ("", "Bearer ", "Bearer wrong", "Bearer é"):
            assert ask(link, f"/api/{route}", headers={"Authorization": token})[0] == 401
    own = {"Authorization": f"Bearer {link.partition('#token=')[2]}"}
    edit = an_edit(link, own)
    assert ask(link, "/api/edit", edit)[0] == 401
    assert ask(link, "/api/edit", edit, own)[0] == 200
    assert [entry.made_by for entry in registry.log()] == ["bo"]


def test_bad_requests_are_told_why(serve, registry):
    [link] = serve()
    edit = an_edit(link)
    for change, cause in (
        ({"block": "'; DROP TABLE mentions --"}, "no block"),
        ({"mentions": ["o0-1"]}, "no mention"),
        ({"mentions": ["\ud800"]}, "mentions"),
        ({"mentions": "p0-0"}, "mentions"),
        ({"mentions": []}, "one or more mentions"),
        ({"operation": "shred"}, "cannot shred"),
        ({"operation": "assign", "profiles": ["ada"]}, "no profile"),
    ):
        status, body, _ = ask(link, "/api/edit", edit | change)
        assert (status, cause in json.loads(body)["error"]) == (400, True), body
    with registry.writing("an update"):
        status, body, _ = ask(link, "/api/edit", edit)
    assert (status, "an update" in body) == (503, True)
    assert people(registry) == START


@pytest.mark.parametrize(
    ("host", "reviewers", "url", "cause"),
    [
        ("0.0.0.0", [], None, "needs a token"),
        ("review.example", [], None, "needs a token"),
        ("", [], None, "needs a token"),
        ("127.0.0.1", [], "https://review.example", "needs a token"),
        ("127.0.0.1", ["ann"], "review.example", "not an address"),
        ("127.0.0.1", ["ann", "ann"], None, "name of their own"),
    ],
)
def test_unsafe_options_are_refused(host, reviewers, url, cause):
    with pytest.raises(InputError, match=cause):
        check_options(host, reviewers, url)


def test_a_shared_server_goes_by_its_addresses_and_its_proxy():
    access = Access("0.0.0.0", {"ann": "secret"}, "https://review.example/people")
    assert all(map(access.knows_host, ("192.0.2.7:8765", "review.example", socket.gethostname())))
    assert not any(map(access.knows_host, ("other.example", "", "[")))
    assert access.knows_origin("https://review.example", "127.0.0.1:8765")
    assert access.links(8765) == {"ann": "https://review.example/people/#token=secret"}


def test_tokens_last_until_their_reviewer_is_left_out(tmp_path):
    first = issue_tokens(ReviewDatabase(tmp_path), ["ann", "bo"])
    assert issue_tokens(ReviewDatabase(tmp_path), ["ann"]) == {"ann": first["ann"]}
    assert issue_tokens(ReviewDatabase(tmp_path), ["ann", "bo"])["bo"] != first["bo"]


def test_a_newer_or_damaged_database_is_refused(tmp_path):
    with closing(sqlite3.connect(tmp_path / FILE)) as database:
        database.execute("PRAGMA user_version = 99")
    with pytest.raises(InputError, match="newer"):
        ReviewDatabase(tmp_path)
    (tmp_path / FILE).write_text("not a database, and long enough to show it")
    with pytest.raises(InputError, match=FILE):
        ReviewDatabase(tmp_path)


def start(registry, port=0):
    serving.serve(str(registry.folder), Params(), host="127.0.0.1", port=port, reviewers=[], url=None, announce=print)


def test_without_the_extra_the_command_says_what_to_install(registry, monkeypatch):
    monkeypatch.setattr(importlib.util, "find_spec", lambda name: None)
    with pytest.raises(InputError, match=r"pip install \"\.\[review\]\""):
        start(registry)


@pytest.mark.usefixtures("serve")
def test_a_taken_port_is_the_users_to_fix(registry):
    with socket.create_server(("127.0.0.1", 0)) as taken, pytest.raises(InputError, match="another --port"):
        start(registry, taken.getsockname()[1])


def test_the_files_are_current_once_the_server_stops(serve, registry):
    [link] = serve()
    ask(link, "/api/edit", an_edit(link))
    exporter = Exporter(registry)
    exporter.soon()
    exporter.close()
    assert pl.read_parquet(registry.folder / "profiles.parquet").filter(profile_id="genes")["papers"].item() == 5
