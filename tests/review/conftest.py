import importlib.util
import os
import shutil
import socket
import sqlite3
import threading
from contextlib import ExitStack, closing, contextmanager

import pytest

from and_pipeline.registry import open_registry
from and_pipeline.registry.updating.update import update_registry
from and_pipeline.review.views import Review
from and_pipeline.review.web.access import Access, issue_tokens
from and_pipeline.store.params.loading import load_params
from and_pipeline.store.params.schema import Params
from tests.review.library import HOSTILE_NAME, MARKUP, write_library


def needs(present, what):
    if not present:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")


def needs_package(name):
    needs(importlib.util.find_spec(name), name)


@pytest.fixture(scope="session")
def built_registry(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    params = load_params(None, {"data.input": [str(write_library(folder / "papers.csv"))]})
    update_registry(folder / "registry", params, author_ids=True)
    # The readers strip tags, and the page must be safe without their help.
    with closing(sqlite3.connect(folder / "registry" / "registry.sqlite")) as database, database:
        database.execute(
            "UPDATE papers SET title = ?1, venue = ?1, doi = '10.1/' || ?1 WHERE paper_id LIKE 'h%'", (MARKUP,)
        )
        database.execute("UPDATE mentions SET name = ?, org = ? WHERE mention_id LIKE 'h%'", (HOSTILE_NAME, MARKUP))
        database.execute("UPDATE names SET name = ? WHERE folded LIKE '%marker%'", (HOSTILE_NAME,))
    return folder / "registry"


@pytest.fixture
def registry(built_registry, tmp_path):
    return open_registry(shutil.copytree(built_registry, tmp_path / "registry"), wait=0.2)


@contextmanager
def _serving(registry, reviewers):
    import uvicorn

    from and_pipeline.review.web.app import make_app

    review = Review(registry, Params(), reviewers)
    access = Access("127.0.0.1", issue_tokens(review.database, list(reviewers)))
    server = uvicorn.Server(uvicorn.Config(make_app(review, access), log_config=None))
    with socket.create_server(("127.0.0.1", 0)) as listener:
        thread = threading.Thread(target=server.run, args=([listener],))
        links = access.links(listener.getsockname()[1])
        thread.start()
        try:
            yield list(links.values())
        finally:
            server.should_exit = True
            thread.join()


@pytest.fixture
def serve(registry):
    """Starts a server on the registry for these reviewers, and gives their links."""
    needs_package("fastapi")
    needs_package("uvicorn")
    with ExitStack() as servers:
        yield lambda *reviewers: servers.enter_context(_serving(registry, reviewers))


# Not for the session: Playwright keeps an event loop running, which would disturb other tests.
@pytest.fixture(scope="module")
def browser():
    needs_package("playwright")
    from playwright.sync_api import expect, sync_playwright

    expect.set_options(timeout=30_000)
    with sync_playwright() as playwright:
        found = filter(None, map(shutil.which, ("chromium-headless-shell", "chromium", "chromium-browser")))
        path = next(found, playwright.chromium.executable_path)
        needs(os.path.exists(path), "Chromium")
        yield playwright.chromium.launch(executable_path=path, args=["--disable-background-networking"])


@pytest.fixture
def visit(browser):
    """Opens an address as a new visitor. Any error in its console fails the test, but for the statuses `refused`."""
    errors, contexts = [], []

    def open_page(address, refused=()):
        def note(message):
            if message.type == "error" and not any(f"status of {status}" in message.text for status in refused):
                errors.append(message.text)

        contexts.append(browser.new_context(viewport={"width": 1366, "height": 768}))
        page = contexts[-1].new_page()
        page.on("console", note)
        page.on("pageerror", lambda error: errors.append(str(error)))
        page.goto(address)
        return page

    yield open_page
    seen = list(errors)
    for context in contexts:
        context.close()
    assert seen == []
