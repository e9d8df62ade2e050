from tests.review.conftest import browser, built_registry, registry, visit  # noqa: F401
