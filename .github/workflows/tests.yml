name: Tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

jobs:
  everything:
    name: Lint, site and all tests, with every extra
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: sudo apt-get update -qq && sudo apt-get install -qq graphviz
      - run: bash .ci/run

  platforms:
    name: ${{ matrix.system }}, ${{ matrix.versions }} dependencies
    runs-on: ${{ matrix.system }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, ubuntu-24.04-arm, macos-latest, macos-15-intel, windows-latest]
        versions: [newest, oldest]
    defaults:
      run:
        shell: bash
    env:
      NUMBA_BOUNDSCHECK: "1"
      OMP_NUM_THREADS: "1"
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: ${{ matrix.versions == 'oldest' && '3.11' || '3.13' }}
      - run: python .ci/requirements.py ${{ matrix.versions }} office parquet > "$RUNNER_TEMP/requirements.txt"
      - run: python -m pip install --requirement "$RUNNER_TEMP/requirements.txt" pytest pytest-xdist --editable .
      - run: python -m pytest -n 2 --dist loadfile
