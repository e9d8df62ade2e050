name: Regression on WhoIsWho v3

on:
  push:
    branches: [main]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  v3:
    runs-on: ubuntu-latest
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - uses: actions/cache@v4
        with:
          path: data/v3
          key: whoiswho-v3
      - run: make .venv/.plain
      - run: .venv/bin/and-pipeline fetch v3
      - run: make regression DATA=data
