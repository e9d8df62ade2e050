"""A WhoIsWho mirror on loopback that can misbehave in the ways real servers do."""

import json
import threading
import zlib
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from and_pipeline.evaluation.datasets.fetch import OPTIONAL_FILES, REQUIRED_FILES


class Mirror(HTTPServer):
    def __init__(self):
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}"
        self.files = {name: json.dumps({name: list(range(300))}).encode() for name in REQUIRED_FILES + OPTIONAL_FILES}
        self.requests = []
        self.honours_range = self.honours_if_range = self.sends_length = self.sends_tag = True
        self.cut_after = self.fails_with = None


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        mirror, name = self.server, self.path.removeprefix("/na-v3/")
        mirror.requests.append((name, self.headers["Range"]))
        if mirror.fails_with or name not in mirror.files:
            return self.send_error(mirror.fails_with or 404)
        body, start = mirror.files[name], 0
        tag = f'"{zlib.crc32(body)}"'
        unchanged = self.headers["If-Range"] == tag or not mirror.honours_if_range
        if self.headers["Range"] and mirror.honours_range and unchanged:
            start = int(self.headers["Range"].removeprefix("bytes=").rstrip("-"))
        if start >= len(body):
            return self.send_error(416)
        self.send_response(206 if start else 200)
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(body) - 1}/{len(body)}")
        if mirror.sends_length:
            self.send_header("Content-Length", str(len(body) - start))
        if mirror.sends_tag:
            self.send_header("ETag", tag)
        self.end_headers()
        self.wfile.write(body[start:][: mirror.cut_after])

    def log_message(self, *_):
        pass


@pytest.fixture
def mirror(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with Mirror() as server:
        monkeypatch.setattr("and_pipeline.evaluation.datasets.fetch.BASE_URL", server.url)
        threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        yield server
        server.shutdown()
