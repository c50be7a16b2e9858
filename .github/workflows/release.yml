# A push to main publishes the page. A tag such as v0.1.0 makes a Release. docs/releasing.md has the owner's steps.
# It is linted against GitHub's schema, and has never been run.
name: release
on:
  push:
    branches: [main]
    tags: ["v*"]

permissions:
  contents: read

jobs:
  page:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - run: rustup update stable --no-self-update
      - run: make web
      - if: github.ref_type == 'branch'
        uses: actions/upload-pages-artifact@v5
        with:
          path: build/web
      - if: github.ref_type == 'tag'
        run: cp build/web/index.html hd44780-hdl.html
      - if: github.ref_type == 'tag'
        uses: actions/upload-artifact@v7
        with:
          name: release-page
          path: hd44780-hdl.html
          if-no-files-found: error

  # GitHub lets only the default branch deploy to this environment.
  publish:
    if: github.ref_type == 'branch'
    needs: page
    runs-on: ubuntu-latest
    concurrency: pages
    permissions:
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deployment.outputs.page_url }}
    steps:
      - id: deployment
        uses: actions/deploy-pages@v5

  command:
    if: github.ref_type == 'tag'
    strategy:
      matrix:
        os: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.13"
      - uses: PyO3/maturin-action@v1
        with:
          args: --locked --release --out wheels
          manylinux: auto
          rust-toolchain: stable
      - run: python python/release_files.py wheels dist
      - uses: actions/upload-artifact@v7
        with:
          name: release-${{ matrix.os }}
          path: dist
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [page, command]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v8
        with:
          pattern: release-*
          merge-multiple: true
          path: dist
      - run: gh release create "$GITHUB_REF_NAME" dist/* --verify-tag --generate-notes
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
