name: tests

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:
  schedule:
    - cron: "17 5 1 * *"

permissions:
  contents: read

jobs:
  pinned:
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
        python: ["3.11", "3.15"]
        include:
          - { os: ubuntu-24.04-arm, python: "3.12" }
          - { os: macos-15-intel, python: "3.13" }
          - { os: ubuntu-latest, python: "3.14" }
    env:
      # Elsewhere the browser tests skip, unless a Chrome is on PATH.
      LECTUREKIT_CHROMIUM: ${{ matrix.os == 'ubuntu-latest' && 'google-chrome' || '' }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: ${{ matrix.python }}
      - run: python start.py test

  floors:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      LECTUREKIT_CHROMIUM: google-chrome
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - run: pip install uv
      - name: Check that constraints.txt is current, and has wheels everywhere
        run: bash .ci/pin && git diff --exit-code constraints.txt
      - run: bash .ci/floors

  # Warns of a library's change, which a plain pip install meets before start.py does.
  newest:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-latest
    timeout-minutes: 60
    env:
      LECTUREKIT_CHROMIUM: google-chrome
      PYTEST_ADDOPTS: -k "not has_one_exact_version"  # this job has no pins to check
    steps:
      - uses: actions/checkout@v7
      - uses: actions/setup-python@v7
        with:
          python-version: "3.14"
      - name: Lift the pins, and the cap on PennyLane
        run: |
          : > constraints.txt
          sed -i -E 's/("pennylane>=[0-9.]+),<[0-9.]+/\1/' pyproject.toml
      - run: python start.py test
