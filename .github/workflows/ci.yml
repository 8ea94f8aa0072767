name: CI

on:
  push:
    branches: [main]
  pull_request:
  workflow_call:

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-latest
    timeout-minutes: 20
    strategy:
      matrix:
        node: [20, 24]
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      # The variable names a tarball of the corpus that docs/contributing.md describes.
      - if: vars.PURL_CORPUS_URL != ''
        env:
          CORPUS_URL: ${{ vars.PURL_CORPUS_URL }}
        run: |
          mkdir -p ../shared/obo
          curl -fsSL "$CORPUS_URL" | tar -xz -C ../shared/obo
          .ci/run
      # A fork has no corpus, and skips the suites that need it.
      - if: vars.PURL_CORPUS_URL == ''
        run: |
          npm ci
          npm run lint
          npm run typecheck
          npm run bundle -- --check
          npm test
