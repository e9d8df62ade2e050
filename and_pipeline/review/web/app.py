"""The routes. They serve the review page alone, and may change with it."""

import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Annotated

import msgspec
from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel, Field

from and_pipeline.errors import InputError
from and_pipeline.pages import STATIC
from and_pipeline.registry import BusyError, ContradictionError, StaleViewError
from and_pipeline.review import decisions
from and_pipeline.review.views import Review
from and_pipeline.review.voting.progress import finished_blocks, progress
from and_pipeline.review.web.access import Access
from and_pipeline.review.web.exporting import Exporter
from and_pipeline.review.web.guard import guard, refusal

_STATUS = {StaleViewError: 412, ContradictionError: 409, BusyError: 503}
_STALE = "Not saved: someone changed this name after it was shown to you. This is how it is now; try again if need be."
# The constraint also makes pydantic refuse half a surrogate pair, which JSON can spell and SQLite cannot store.
Text = Annotated[str, Field(min_length=1)]
Side = Annotated[list[Text], Field(min_length=1)]


class Seen(BaseModel):
    block: Text
    revision: Text


class Edit(Seen):
    operation: Text
    mentions: list[Text] = []
    profiles: list[Text] = []


class Answer(Seen):
    question: Text
    same: bool | None


class Comparison(BaseModel):
    block: Text
    sides: tuple[Side, Side]


async def _reviewer(request: Request) -> str:
    return str(request.state.reviewer)


Reviewer = Annotated[str, Depends(_reviewer)]


def make_app(review: Review, access: Access) -> FastAPI:
    exporter = Exporter(review.registry)

    @asynccontextmanager
    async def lifespan(_: FastAPI) -> AsyncIterator[None]:
        decisions.count_complete_steps(review)
        yield
        exporter.close()

    app = FastAPI(lifespan=lifespan, openapi_url=None)
    app.middleware("http")(guard(access))
    for kind in (InputError, OSError, RequestValidationError):
        app.add_exception_handler(kind, _refused)
    app.mount("/static", StaticFiles(directory=STATIC))
    _add_views(app, review)
    _add_decisions(app, review, exporter)
    return app


def _add_views(app: FastAPI, review: Review) -> None:
    @app.get("/")
    def page() -> Response:
        return Response((STATIC / "review" / "index.html").read_bytes(), media_type="text/html")

    @app.get("/api/reviewer")
    def who(reviewer: Reviewer) -> Response:
        return _json({"reviewer": reviewer})

    @app.get("/api/queue")
    def queue(reviewer: Reviewer, read_more: bool = True) -> Response:
        return _json(review.queue.page(reviewer, read_more=read_more))

    @app.get("/api/names")
    def names(like: str) -> Response:
        return _json(review.search(like))

    @app.get("/api/name")
    def name(block: str, reviewer: Reviewer) -> Response:
        return _json(review.name(block, reviewer))

    @app.get("/api/questions")
    def questions(block: str, reviewer: Reviewer, first: str | None = None) -> Response:
        return _json(review.questions(block, reviewer, first))

    @app.post("/api/why")
    def why(comparison: Comparison) -> Response:
        return _json(review.why(comparison.block, *comparison.sides))

    @app.get("/api/progress")
    def so_far() -> Response:
        with review.database.transaction() as database:
            return _json(progress(database, review.registry, review.team))

    @app.get("/api/labels")
    def labels() -> Response:
        with review.database.transaction() as database, tempfile.TemporaryDirectory() as folder:
            file = Path(folder) / "labels.parquet"
            review.registry.export_labels(file, finished_blocks(database, review.registry))
            return Response(file.read_bytes(), media_type="application/vnd.apache.parquet")


def _add_decisions(app: FastAPI, review: Review, exporter: Exporter) -> None:
    def saved(outcome: decisions.Outcome) -> Response:
        exporter.soon()
        return _json(outcome)

    @app.post("/api/edit")
    def edit(asked: Edit, reviewer: Reviewer) -> Response:
        with decisions.deciding(review, asked.block, reviewer, asked.revision) as turn:
            return saved(turn.edit(asked.operation, asked.mentions, asked.profiles))

    @app.post("/api/answer")
    def answer(asked: Answer, reviewer: Reviewer) -> Response:
        return saved(decisions.answer(review, asked.block, reviewer, asked.revision, asked.question, asked.same))

    @app.post("/api/undo")
    def undo(seen: Seen, reviewer: Reviewer) -> Response:
        with decisions.deciding(review, seen.block, reviewer, seen.revision) as turn:
            return saved(turn.undo())

    @app.post("/api/finish")
    def finish(seen: Seen, reviewer: Reviewer) -> Response:
        with decisions.deciding(review, seen.block, reviewer, seen.revision) as turn:
            return saved(turn.finish())


def _json(content: object) -> Response:
    # FastAPI's own encoder takes longer over a large name than all the rest.
    return Response(msgspec.json.encode(content), media_type="application/json")


def _refused(_: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        fault = error.errors()[0]
        return refusal(400, f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}")
    if not isinstance(error, InputError):
        return refusal(500, f"Not saved: {error}")
    cause = _STALE if isinstance(error, StaleViewError) else f"{error.cause[:1].upper()}{error.cause[1:]}."
    return refusal(_STATUS.get(type(error), 400), cause)
