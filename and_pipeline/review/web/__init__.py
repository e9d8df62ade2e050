"""The review page's server. Only `app` and `serving` need the `review` extra."""
