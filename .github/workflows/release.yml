name: Build the executables

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash -el {0} # a login shell, in which micromamba's environment is active

jobs:
  linux:
    runs-on: ubuntu-latest
    # The result needs a glibc as new as its builder's, and this one has 2.35.
    container: ubuntu:22.04
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - name: Install Qt's libraries, and those that this Python links to
        run: >-
          sh tools/system-libraries.sh binutils xz-utils xvfb xauth ca-certificates
          libsqlite3-0 libreadline8 libexpat1 libffi8
      - uses: actions/setup-python@v6
        env:
          # An empty cache, since the runner's holds a Python that needs the runner's glibc.
          AGENT_TOOLSDIRECTORY: /opt/hostedtoolcache
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint constraints.txt --editable '.[app]'
      - run: python -m PyInstaller --noconfirm build.spec
      - run: xvfb-run --auto-servernum dist/qtsp/qtsp self-test --screenshot self-test.png
      - run: python -m tools.bundle.archive
      - uses: actions/upload-artifact@v6
        with:
          name: qtsp-Linux
          path: |
            dist/qtsp-*
            self-test.png

  windows:
    runs-on: windows-latest
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      # The Python of `make app-windows`, whose packages bring the licences of their DLLs.
      - uses: mamba-org/setup-micromamba@v3
        with:
          environment-name: qtsp
          create-args: --channel conda-forge python=3.11.16 ucrt=10.0.26100.0
      - run: choco install nsis --no-progress
      - run: python -m pip install --constraint constraints.txt --editable '.[app]'
      - run: python -m PyInstaller --noconfirm build.spec
      - run: python -m tools.bundle.archive
      - run: PATH="$PATH:/c/Program Files (x86)/NSIS" python -m tools.bundle.installer
      - name: Install it, and self-test both programs
        shell: pwsh
        run: |
          Start-Process (Get-Item dist/qtsp-*-setup.exe) /S -Wait
          $folder = "$env:LOCALAPPDATA/Programs/QTSP"
          & "$folder/qtsp-console.exe" self-test --screenshot self-test.png
          if ($LASTEXITCODE) { exit $LASTEXITCODE }
          exit (Start-Process "$folder/qtsp.exe" self-test -Wait -PassThru).ExitCode
      - uses: actions/upload-artifact@v6
        with:
          name: qtsp-Windows
          path: |
            dist/qtsp-*
            self-test.png

  macos:
    runs-on: macos-latest
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - run: python -m pip install --constraint constraints.txt --editable '.[app]'
      - run: python -m PyInstaller --noconfirm build.spec
      - run: dist/QTSP.app/Contents/MacOS/qtsp self-test --screenshot self-test.png
      - run: python -m tools.bundle.archive
      - uses: actions/upload-artifact@v6
        with:
          name: qtsp-macOS
          path: |
            dist/qtsp-*
            self-test.png
