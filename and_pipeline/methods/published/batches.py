"""Feed a partition to an SND method in batches of bounded size, so that it may compare all with all."""

from collections.abc import Iterator

import numpy as np
import polars as pl

from and_pipeline.methods.interface import SndMethod
from and_pipeline.methods.published.answers import checked_answer
from and_pipeline.resolver.evidence.arrays import Floats, Ints

MAX_BATCH = 3_000
# Small blocks share a batch of about this size, which spreads Python's overhead over many of them.
_SHARED_BATCH = 300


def block_slices(records: pl.DataFrame) -> list[slice]:
    sizes = records["block"].rle().struct["len"]
    return [slice(end - size, end) for end, size in zip(sizes.cum_sum(), sizes, strict=True)]


def batches(records: pl.DataFrame) -> Iterator[pl.DataFrame]:
    """Consecutive whole blocks."""
    start = held = 0
    for size in records["block"].rle().struct["len"]:
        if held and held + size > _SHARED_BATCH:
            yield records.slice(start, held)
            start, held = start + held, 0
        held += size
    if held:
        yield records.slice(start, held)


def cluster_partition(method: SndMethod, records: pl.DataFrame) -> pl.DataFrame:
    """`profile`, numbered within the partition, and `confidence`, a row per record."""
    records = records.with_columns(author_id=pl.lit(None, pl.String))
    ambiguous = records["block"].is_duplicated()
    profile, confidence = np.zeros(len(records), np.int64), np.ones(len(records))
    answers = [
        _cluster(method, batch) if len(batch) <= MAX_BATCH else _cluster_in_steps(method, batch)
        for batch in batches(records.filter(ambiguous))
    ]
    if answers:
        rows = ambiguous.to_numpy()
        profile[rows], confidence[rows] = (np.concatenate(parts) for parts in zip(*answers, strict=True))
    answer = records.select("block", profile=profile, confidence=confidence)
    return answer.select("confidence", profile=pl.struct("block", "profile").rank("dense") - 1)


def _cluster(method: SndMethod, batch: pl.DataFrame) -> tuple[Ints, Floats]:
    answer = checked_answer(method, method.cluster(batch), len(batch), "profile")
    # A record without a profile is alone.
    number = answer.select(pl.col("profile").rank("dense").fill_null(pl.len() + 1 + pl.int_range(pl.len())))
    return number.to_series().to_numpy().astype(np.int64), answer["confidence"].to_numpy()


def _cluster_in_steps(method: SndMethod, block: pl.DataFrame) -> tuple[Ints, Floats]:
    """Each step clusters further records beside a sample of those already placed, and follows that sample's lead."""
    order = block.with_row_index().sort("org", "venue", "mention_id", nulls_last=True)["index"].to_numpy()
    profile, confidence = np.zeros(len(block), np.int64), np.zeros(len(block))
    done = 0
    while done < len(block):
        guides = _guides(order[:done], profile, MAX_BATCH // 3)
        fresh = order[done : done + MAX_BATCH - len(guides)]
        found, sureness = _cluster(method, block[np.concatenate([fresh, guides])])
        votes = pl.DataFrame({"found": found[len(fresh) :], "profile": profile[guides]})
        lead = votes.group_by("found").agg(pl.col("profile").mode().min())
        renumbered = np.arange(found.max() + 1) + profile.max() + 1
        renumbered[lead["found"].to_numpy()] = lead["profile"].to_numpy()
        profile[fresh], confidence[fresh] = renumbered[found[: len(fresh)]], sureness[: len(fresh)]
        done += len(fresh)
    return profile, confidence


def _guides(placed: Ints, profile: Ints, count: int) -> Ints:
    """Evenly spaced along the profiles, so that each is drawn in proportion to its size."""
    by_profile = placed[np.argsort(profile[placed], kind="stable")]
    return by_profile[np.linspace(0, len(placed) - 1, min(count, len(placed))).astype(np.int64)]
