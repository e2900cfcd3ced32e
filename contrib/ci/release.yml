# Builds git-ifc's own packages, tries each on its real system, and drafts a release for a tag.
# To use it, copy it to .github/workflows/. It is valid by the workflow schema, and has never been run.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    runs-on: ubuntu-24.04
    container: debian:12
    steps:
      - run: apt-get update && apt-get install --yes ca-certificates git make
      - uses: actions/checkout@v4
      - run: make dist
      - name: Record what the native program makes of the fixtures
        run: tests/cross/record.sh build/native "$PWD/build/git-ifc"
      - uses: actions/upload-artifact@v4
        with:
          name: dist
          path: build/dist
      - uses: actions/upload-artifact@v4
        with:
          name: native
          path: build/native

  try:
    needs: build
    strategy:
      fail-fast: false
      matrix:
        system: [windows-2025, macos-15, macos-15-intel, ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: build
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - name: Install the wheel
        run: python -m pip install --no-index --find-links build/dist git-ifc
      - name: Compare with the native bytes
        run: tests/cross/record.sh build/here git-ifc && diff -r build/native build/here
      - name: Diff and merge through Git
        run: tests/install/through-git.sh
      - name: Run the installer in place of the wheel
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          python -m pip uninstall --yes git-ifc
          Start-Process -Wait (Get-Item build/dist/*-setup.exe).FullName '/S /IFCMERGE'
          $folder = "$env:LOCALAPPDATA\Programs\git-ifc"
          if ([Environment]::GetEnvironmentVariable('Path', 'User').Split(';') -notcontains $folder) { exit 1 }
          Add-Content $env:GITHUB_PATH $folder
      - name: Diff and merge through Git with what it installed
        if: runner.os == 'Windows'
        run: tests/install/through-git.sh && ifcmerge --help
      - name: Uninstall
        if: runner.os == 'Windows'
        shell: pwsh
        run: |
          $folder = "$env:LOCALAPPDATA\Programs\git-ifc"
          Start-Process -Wait "$folder\uninstall.exe" /S
          if (Test-Path $folder) { exit 1 }

  draft:
    needs: try
    if: github.ref_type == 'tag'
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          name: dist
      - run: gh release create "$GITHUB_REF_NAME" --draft --repo "$GITHUB_REPOSITORY" SHA256SUMS git?ifc*
        env:
          GH_TOKEN: ${{ github.token }}
