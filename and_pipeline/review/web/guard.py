"""What every request passes first, and the headers that every response gets."""

from collections.abc import Awaitable, Callable

from fastapi import Request, Response
from fastapi.responses import JSONResponse

from and_pipeline.review.web.access import Access

_MAX_BODY = 8_000_000
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src data:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}
Handler = Callable[[Request], Awaitable[Response]]


def refusal(status: int, cause: str, **details: object) -> Response:
    return JSONResponse({"error": cause, **details}, status)


def guard(access: Access) -> Callable[[Request, Handler], Awaitable[Response]]:
    async def guarded(request: Request, handle: Handler) -> Response:
        response = _refuse(access, request) or await handle(request)
        response.headers.update(_HEADERS)
        return response

    return guarded


def _refuse(access: Access, request: Request) -> Response | None:
    headers = request.headers
    if not access.knows_host(headers.get("host", "")):
        return refusal(403, "This server does not go by that name. Open the address that it printed, or give --url.")
    if not access.knows_origin(headers.get("origin"), headers["host"]):
        return refusal(403, "Requests from other pages are refused.")
    path = request.scope["path"]
    if request.method == "GET" and (path == "/" or path.startswith("/static/")):
        return None
    request.state.reviewer = access.reviewer(headers.get("authorization", ""))
    if request.state.reviewer is None:
        return refusal(401, "Open your own link, with its token. The server printed it when it started.")
    if request.method == "POST":
        # A form on another site can post text without asking, but never JSON.
        if headers.get("content-type", "").partition(";")[0] != "application/json":
            return refusal(415, "Send application/json.")
        length = headers.get("content-length", "")
        if not length.isdecimal() or int(length) > _MAX_BODY:
            return refusal(413, f"Give the request's length, which may be {_MAX_BODY:,} bytes at most.")
    return None
