"""A collection is resolved in shards: sets of blocks that could share a person. A small one is a single shard."""
