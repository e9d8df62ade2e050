from tests.evaluation.datasets.mirror import mirror  # noqa: F401
