# Weekly retraining of a registry. See docs/registry.md.
#
# A registry is a folder, so it must lie on the machine that runs the job. Set these repository variables:
#   REGISTRY         the registry's folder
#   REGISTRY_RUNNER  the label of the self-hosted runner that holds it
#   LABELS           optional: a WhoIsWho folder, or a file or folder of labelled papers, on that machine
# Without REGISTRY, the job rehearses on a registry of the sample.
name: retrain

on:
  schedule:
    - cron: "17 3 * * 0"
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: retrain

jobs:
  retrain:
    runs-on: ${{ vars.REGISTRY_RUNNER || 'ubuntu-latest' }}
    timeout-minutes: 180
    defaults:
      run:
        shell: bash
    env:
      REGISTRY: ${{ vars.REGISTRY || 'sample-registry' }}
      LABELS: ${{ vars.LABELS || (!vars.REGISTRY && 'data/sample') || '' }}
    steps:
      - uses: actions/checkout@v4
        with:
          persist-credentials: false
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python -m pip install .
      - name: Make a registry of the sample
        if: ${{ !vars.REGISTRY }}
        run: and-pipeline update data/sample --registry "$REGISTRY"
      - name: Retrain, and promote the new model if it is better
        run: and-pipeline retrain ${LABELS:+"$LABELS"} --registry "$REGISTRY" | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        with:
          name: retraining
          path: ${{ env.REGISTRY }}/retraining.csv
