name: CI

on: [push, pull_request]

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
        with:
          # The guard compares with the last release.
          fetch-depth: 0
      - run: .ci/run
      - run: scripts/release
      - uses: actions/upload-artifact@v4
        with:
          name: release-files
          path: target/dist
