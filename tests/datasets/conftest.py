from tests.datasets.mirror import mirror  # noqa: F401
