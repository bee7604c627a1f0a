name: Build the executables

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          # The oldest runner, since the result needs a glibc as new as its builder's.
          - os: ubuntu-22.04
            program: xvfb-run --auto-servernum dist/qtsp/qtsp
          - os: windows-latest
            program: dist/qtsp/qtsp-console.exe
          - os: macos-latest
            program: dist/QTSP.app/Contents/MacOS/qtsp
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - if: runner.os == 'Linux'
        run: sudo sh tools/system-libraries.sh binutils xz-utils xvfb xauth
      - run: python -m pip install --constraint constraints.txt --editable '.[app]'
      - run: python -m PyInstaller --noconfirm build.spec
      - run: ${{ matrix.program }} self-test --screenshot self-test.png
      - if: runner.os == 'Windows'
        name: Self-test the windowed program, which has no standard output
        shell: pwsh
        run: exit (Start-Process dist/qtsp/qtsp.exe self-test -Wait -PassThru).ExitCode
      - run: python -m tools.bundle.archive
      - uses: actions/upload-artifact@v4
        with:
          name: qtsp-${{ runner.os }}
          path: |
            dist/qtsp-*
            self-test.png
