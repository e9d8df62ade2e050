# Fails a change that scores lower on WhoIsWho v3 than the last accepted one. See docs/benchmarks.md.
name: Regression on WhoIsWho v3

on:
  push:
    branches: [main]
  pull_request:
  # GitHub drops a cache that goes unused for a week.
  schedule:
    - cron: "43 4 * * 1,4"
  workflow_dispatch:
    inputs:
      accept:
        description: Accept this score, even if it is lower
        type: boolean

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
      - run: make .venv/.plain
      - id: download
        uses: actions/cache/restore@v4
        with:
          path: data/v3
          key: whoiswho-v3
      - if: steps.download.outputs.cache-hit != 'true'
        run: .venv/bin/and-pipeline fetch v3
      - name: Keep the download, whatever the gate says
        if: steps.download.outputs.cache-hit != 'true'
        uses: actions/cache/save@v4
        with:
          path: data/v3
          key: whoiswho-v3
      - uses: actions/cache/restore@v4
        with:
          path: data/accepted.json
          key: v3-accepted-${{ github.run_id }}-${{ github.run_attempt }}
          restore-keys: v3-accepted-
      - name: Compare with the last accepted score
        run: .venv/bin/python -m benchmarks.accepted data/v3 data/accepted.json ${{ inputs.accept && '--accept' || '' }}
      - name: Keep the accepted score
        if: github.ref == 'refs/heads/main'
        uses: actions/cache/save@v4
        with:
          path: data/accepted.json
          key: v3-accepted-${{ github.run_id }}-${{ github.run_attempt }}
