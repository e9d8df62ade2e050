"""Start the server."""

import importlib.util
import socket
from collections.abc import Callable
from contextlib import suppress

from and_pipeline.errors import InputError, install_advice
from and_pipeline.registry import open_registry
from and_pipeline.review.views import Review
from and_pipeline.review.web.access import Access, check_options, issue_tokens
from and_pipeline.store.params.schema import Params

# A reviewer would rather hear that an update is running than watch the page hang.
_WAIT_SECONDS = 2


def serve(
    folder: str,
    params: Params,
    *,
    host: str,
    port: int,
    reviewers: list[str],
    url: str | None,
    announce: Callable[[dict[str, str]], None],
) -> None:
    """Until interrupted. `announce` gets each reviewer's link once the port is open."""
    if not all(importlib.util.find_spec(package) for package in ("fastapi", "uvicorn")):
        raise InputError(f"the review page needs FastAPI and uvicorn: {install_advice('review')}")
    import uvicorn

    from and_pipeline.review.web.app import make_app

    check_options(host, reviewers, url)
    registry = open_registry(folder, min(params.registry.wait, _WAIT_SECONDS))
    with _listening(host, port) as listener:
        review = Review(registry, params, tuple(reviewers))
        access = Access(host, issue_tokens(review.database, reviewers), url)
        server = uvicorn.Server(uvicorn.Config(make_app(review, access), log_level="warning", server_header=False))
        announce(access.links(listener.getsockname()[1]))
        with suppress(KeyboardInterrupt):
            server.run([listener])


def _listening(host: str, port: int) -> socket.socket:
    try:
        listener = socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(
            f"cannot listen there ({error.strerror}); choose another --port or --host", f"{host}:{port}"
        ) from None
    # Connections inherit this. Without it, a short answer waits for the acknowledgement of its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
