from tests.review.conftest import browser, visit  # noqa: F401
