"""An explanation as lines for a terminal."""

from collections.abc import Iterator

from and_pipeline.results.answer.printable import printable
from and_pipeline.results.explain.explanation import Section
from and_pipeline.results.explain.reasons import NEGLIGIBLE, Reason, Weighing


def as_text(sections: list[Section]) -> str:
    told = [sections[0], *(section for section in sections[1:] if section.lines or section.weighing)]
    text = "\n\n".join("\n".join(map(printable, _lines(section))) for section in told)
    if any(section.weighing and section.weighing.score is not None for section in told):
        text += "\n\nWeights are the model's SHAP values, in log-odds: each +0.7 doubles the odds of one person."
    return text


def _lines(section: Section) -> Iterator[str]:
    score = section.weighing.score if section.weighing else None
    yield (
        section.heading if score is None else f"{section.heading}: {min(max(score, 0.01), 0.99):.0%} likely one person"
    )
    yield from (f"  {line}" for line in section.lines)
    if section.weighing:
        yield from _reasons(section.weighing)


def _reasons(weighing: Weighing) -> Iterator[str]:
    if weighing.start is None:
        yield from [f"  {reason.heading}: {reason.evidence}" for reason in weighing.reasons] or ["  nothing in common"]
        return
    weighed = [(reason.weight or 0.0, reason) for reason in weighing.reasons]
    # What two papers share is worth seeing even where the model had enough without it.
    told = [
        (weight, reason) for weight, reason in weighed if abs(weight) >= NEGLIGIBLE or (reason.terms and weight > 0)
    ]
    yield from (_reason("for", weight, reason) for weight, reason in told if weight > 0)
    yield from (_reason("against", weight, reason) for weight, reason in told[::-1] if weight < 0)
    rest = weighing.start + sum(weight for weight, _ in weighed) - sum(weight for weight, _ in told)
    yield f"  {'':7} {rest:+5.1f}  the starting odds, and all smaller weights"


def _reason(side: str, weight: float, reason: Reason) -> str:
    return f"  {side:7} {weight:+5.1f}  {reason.heading}" + (f": {reason.evidence}" if reason.evidence else "")
