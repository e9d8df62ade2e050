"""The edge-feature graph network of WhoIsWho's annotation framework."""
