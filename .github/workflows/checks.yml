name: Checks

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

jobs:
  checks:
    runs-on: ubuntu-latest # comes with Chrome and Node.js
    timeout-minutes: 40
    env:
      INCKPP_DATA_DIR: /tmp/data-sets
    steps:
      - uses: actions/checkout@v7
        with:
          persist-credentials: false
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
          cache: pip
          cache-dependency-path: |
            pyproject.toml
            requirements.txt
      - name: Keep Biome
        uses: actions/cache@v6
        with:
          path: ~/.npm
          key: npm-${{ hashFiles('Makefile') }}
      - name: Keep the data sets, to spare their hosts
        uses: actions/cache@v6
        with:
          path: ${{ env.INCKPP_DATA_DIR }}
          key: data-sets-${{ hashFiles('inckpp/datasets/sources.csv') }}
          restore-keys: data-sets-
      - run: make lint
      - name: Download the data sets that are missing
        run: .venv/bin/python -c 'from inckpp import datasets; [datasets.load(name) for name in datasets.names()]'
      # The real-world files of INCKPP_TEST_DATA are not ours to publish, so their tests may skip here.
      - run: CI=false make test
      - name: The wheel and the library on the oldest dependencies
        run: make check-wheel
