"""The routes. They serve the review page alone, and may change with it."""

import tempfile
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from functools import partial
from pathlib import Path
from typing import Annotated

import msgspec
from fastapi import Depends, FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from pydantic import BaseModel, Field

from and_pipeline.errors import InputError
from and_pipeline.registry import BusyError, StaleViewError
from and_pipeline.results.pages import STATIC
from and_pipeline.review import decisions, undoing
from and_pipeline.review.refusals import InTheWayError
from and_pipeline.review.views import Review
from and_pipeline.review.voting.outcomes import latest_outcomes
from and_pipeline.review.voting.progress import finished_blocks, progress
from and_pipeline.review.web.access import Access
from and_pipeline.review.web.exporting import Exporter
from and_pipeline.review.web.guard import guard, refusal
from and_pipeline.wording import sentence

_STATUS = {StaleViewError: 412, InTheWayError: 409, BusyError: 503}
_STALE = "Not saved: someone changed this name after it was shown to you. This is how it is now; try again if need be."
# The constraint also makes pydantic refuse half a surrogate pair, which JSON can spell and SQLite cannot store.
Text = Annotated[str, Field(min_length=1)]
Side = Annotated[list[Text], Field(min_length=1)]


class Seen(BaseModel):
    block: Text
    revision: Text
    guests: list[Text] = []


class Edit(Seen):
    operation: Text
    mentions: list[Text] = []
    profiles: list[Text] = []


class Answer(Seen):
    question: Text
    same: bool | None


class Finish(Seen):
    confirmed: bool = False


class Undo(BaseModel):
    decision: Text
    block: Text | None = None
    """The name on screen."""
    guests: list[Text] = []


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
        app.add_exception_handler(kind, partial(_refused, review))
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
        found = review.queue.page(reviewer, read_more=read_more)
        with review.database.transaction() as database:
            return _json(found | {"decided": latest_outcomes(database, review.registry) if read_more else []})

    @app.get("/api/names")
    def names(like: str, first: Annotated[int, Query(ge=1, le=1_000_000)] = 50) -> Response:
        return _json(review.search(like, first))

    @app.get("/api/name")
    def name(block: str, reviewer: Reviewer, guests: Annotated[list[str], Query(default_factory=list)]) -> Response:
        return _json(review.name(block, reviewer, guests))

    @app.get("/api/locate-profile")
    def locate_profile(profile: str, block: str | None = None) -> Response:
        return _json(review.locate_profile(profile, block))

    @app.get("/api/decisions")
    def history(reviewer: Reviewer, skip: Annotated[int, Query(ge=0)] = 0) -> Response:
        with review.database.transaction() as database:
            return _json(review.history.page(database, reviewer, skip))

    @app.get("/api/questions")
    def questions(block: str, reviewer: Reviewer, first: str | None = None, about: str | None = None) -> Response:
        return _json(review.questions(block, reviewer, first, about))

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
        with decisions.deciding(review, asked.block, reviewer, asked.revision, asked.guests) as turn:
            return saved(turn.edit(asked.operation, asked.mentions, asked.profiles))

    @app.post("/api/answer")
    def answer(asked: Answer, reviewer: Reviewer) -> Response:
        said = asked.question, asked.same
        return saved(decisions.answer(review, asked.block, reviewer, asked.revision, *said, asked.guests))

    @app.post("/api/undo")
    def undo(asked: Undo, reviewer: Reviewer) -> Response:
        return saved(undoing.undo(review, reviewer, asked.decision, asked.block, asked.guests))

    @app.post("/api/finish")
    def finish(asked: Finish, reviewer: Reviewer) -> Response:
        with decisions.deciding(review, asked.block, reviewer, asked.revision, asked.guests) as turn:
            return saved(turn.finish(confirmed=asked.confirmed))


def _json(content: object) -> Response:
    # FastAPI's own encoder takes longer over a large name than all the rest.
    return Response(msgspec.json.encode(content), media_type="application/json")


def _refused(review: Review, request: Request, error: Exception) -> Response:
    if isinstance(error, RequestValidationError):
        fault = error.errors()[0]
        return refusal(400, f"{'.'.join(map(str, fault['loc']))}: {fault['msg']}")
    if not isinstance(error, InputError):
        return refusal(500, f"Not saved: {error}")
    cause, in_the_way = _STALE if isinstance(error, StaleViewError) else sentence(error.cause), None
    if isinstance(error, InTheWayError):
        with review.database.transaction() as database:
            decision = review.history.find(database, request.state.reviewer, error.decision)
            in_the_way = review.history.told(database, decision)
    return refusal(_STATUS.get(type(error), 400), cause, in_the_way=in_the_way)
