# On a version tag: publishes the page, and builds wheels and binaries. It has never been run.
name: release
on:
  push:
    tags: ["v*"]

jobs:
  page:
    runs-on: ubuntu-latest
    environment: github-pages
    permissions: {contents: read, pages: write, id-token: write}
    steps:
      - uses: actions/checkout@v4
      - run: make web
      - uses: actions/upload-pages-artifact@v3
        with: {path: build/web}
      - uses: actions/deploy-pages@v4

  command:
    strategy:
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - uses: PyO3/maturin-action@v1
        with: {args: --locked --release --out dist, manylinux: auto}
      - run: python -m zipfile -e dist/*.whl unpacked
        shell: bash
      - uses: actions/upload-artifact@v4
        with:
          name: hd44780-hdl-${{ matrix.os }}
          path: |
            dist/*.whl
            unpacked/*.data/scripts/*
