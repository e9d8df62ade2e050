"""The resolver for a collection that no task can hold: blocks that could share a person form a shard."""

from and_pipeline.methods.default.shards.steps import resolve_in_shards

__all__ = ["resolve_in_shards"]
