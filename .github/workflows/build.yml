# This workflow has not been run yet.
name: Build

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

env:
  # The version that Cargo.toml names as the oldest. A newer clippy brings new warnings.
  RUSTUP_TOOLCHAIN: "1.95"

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-24.04
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: >-
          rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile default --target
          x86_64-pc-windows-gnu,aarch64-unknown-linux-gnu,x86_64-apple-darwin,aarch64-apple-darwin
      - run: bash .ci/run
      - run: cargo xtask cross-test check

  test:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-latest, macos-latest, ubuntu-24.04-arm]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal
      # With CI set, the tests insist on ngspice and a display, which only the job above has.
      - run: env -u CI cargo xtask test rust

  package:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An older Ubuntu links to an older glibc, so the archive runs on more systems.
          - os: ubuntu-22.04
          - os: ubuntu-22.04-arm
          - os: windows-latest
          - os: macos-latest
            targets: --target x86_64-apple-darwin,aarch64-apple-darwin
            options: --universal
    runs-on: ${{ matrix.os }}
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal ${{ matrix.targets }}
      - run: cargo xtask package ${{ matrix.options }}
      - name: Run it on a bare Debian 12
        if: runner.os == 'Linux'
        run: >-
          docker run --rm --volume "$PWD/target/dist:/dist:ro" debian:12 sh -ec
          'tar -xf /dist/*.tar.gz; cd dashpot-*; ./dashpot-cli response --preset Gong;
          ldd Dashpot.clap > needs 2>&1; ! grep "not found" needs'
      - uses: actions/upload-artifact@v4
        with:
          name: dashpot-${{ matrix.os }}
          path: target/dist/*
          if-no-files-found: error

  release:
    if: github.ref_type == 'tag'
    needs: [linux, test, package]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - name: Check the archives, and that the tag is their version
        run: sha256sum --check dashpot-"${GITHUB_REF_NAME#v}"-*.sha256
      - name: Attach them to the tag's release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          gh release view "$GITHUB_REF_NAME" ||
            gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          gh release upload "$GITHUB_REF_NAME" dashpot-* --clobber
