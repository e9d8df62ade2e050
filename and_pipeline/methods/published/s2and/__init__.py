"""The reference system of the S2AND paper."""
