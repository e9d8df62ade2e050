"""The dumps and APIs of open indexes."""
