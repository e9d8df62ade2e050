name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  ci:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
          cache: pip
      - run: make .venv/.dev
      - name: Install torch's CPU build, since pip would take several GB of CUDA
        run: pipx run uv pip install --python .venv --torch-backend cpu --requirement .ci/torch.txt
      - run: bash .ci/run
