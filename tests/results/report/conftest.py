from tests.review.conftest import browser, built_registry, registry, serve, visit  # noqa: F401
