from tests.review.conftest import built_registry, registry  # noqa: F401
