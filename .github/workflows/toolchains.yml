# rustc's dumps are no stable interface. This tells of a change before it reaches stable.
name: Beta and nightly

on:
  schedule:
    - cron: "17 4 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  agreement:
    runs-on: ubuntu-latest
    timeout-minutes: 40
    strategy:
      fail-fast: false
      matrix:
        toolchain: [beta, nightly]
    env:
      RUSTUP_TOOLCHAIN: ${{ matrix.toolchain }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      # The snapshots are left out, since rustc's own words change from version to version.
      - run: cargo test --test suite agreement
      - run: cargo run --release --example corpus regex-syntax serde_json itertools
