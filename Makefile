PYTHON ?= python3
COMPRESSOR ?= lzma
BIN := .venv/bin
INSTALL := $(BIN)/python -m pip install --quiet --constraint constraints.txt

.PHONY: run test test-lowest lint bench screenshots app test-app app-windows test-windows test-under-wine wine system-libraries

run: .venv/runnable system-libraries
	$(BIN)/qtsp $(FILE)

test: .venv/testable system-libraries
	$(BIN)/python -m solver.solving.warm_up
	$(BIN)/python -m pytest --numprocesses auto --maxprocesses 4

test-lowest: system-libraries
	$(PYTHON) -m venv --clear build/lowest
	$(PYTHON) tools/lowest_versions.py >build/lowest/constraints.txt
	build/lowest/bin/python -m pip install --quiet --constraint build/lowest/constraints.txt .
	QT_QPA_PLATFORM=offscreen build/lowest/bin/qtsp self-test

lint: .venv/testable
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: .venv/testable .venv-peers/installed system-libraries
	$(BIN)/python -m tests.benchmarks $(ONLY)

screenshots: .venv/runnable system-libraries
	$(BIN)/python -m tools.screenshots $(ONLY)

app: .venv/buildable
	@sh tools/system-libraries.sh binutils xz-utils
	$(BIN)/python -m PyInstaller --noconfirm --log-level WARN build.spec
	$(BIN)/python -m tools.bundle.archive

test-app: .venv/testable
	@sh tools/system-libraries.sh xvfb xdotool xclip
	$(BIN)/python -m pytest tests/bundle/test_executable.py --bundle

app-windows: .venv/buildable wine
	$(BIN)/python -m tools.windows build $(COMPRESSOR)

test-windows: .venv/testable .venv/buildable wine
	@sh tools/system-libraries.sh xdotool
	$(BIN)/python -m pytest tests/bundle/test_windows.py --windows

# A dialog of the system would wait for ever, so a test that hangs is ended.
test-under-wine: .venv/buildable wine
	$(BIN)/python -m tools.windows python -m solver.solving.warm_up
	$(BIN)/python -m tools.windows python -m pytest --numprocesses 2 -o cache_dir=build/windows/pytest \
	    -o faulthandler_timeout=600 -o faulthandler_exit_on_timeout=true $(ONLY)

wine:
	@sh tools/system-libraries.sh wine wine64 nsis xvfb binutils

system-libraries:
	@sh tools/system-libraries.sh

.venv-peers/installed: tests/benchmarks/peers.txt
	$(PYTHON) -m venv .venv-peers
	.venv-peers/bin/python -m pip install --quiet --no-deps --requirement $<
	@touch $@

$(BIN)/python:
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("QTSP needs Python 3.11 or later. Name one with: make PYTHON=python3.11")'
	@$(PYTHON) -c 'import ensurepip' 2>/dev/null || { echo "Python's venv module is missing. On Debian or Ubuntu run: sudo apt-get install python3-venv"; exit 1; }
	$(PYTHON) -m venv .venv

.venv/runnable: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing QTSP and its packages into .venv ..."
	$(INSTALL) --editable .
	@touch $@

.venv/testable: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing QTSP and its test tools into .venv ..."
	$(INSTALL) --editable '.[dev]'
	@touch $@ .venv/runnable

.venv/buildable: pyproject.toml constraints.txt | $(BIN)/python
	@echo "Installing QTSP and PyInstaller into .venv ..."
	$(INSTALL) --editable '.[app]'
	@touch $@ .venv/runnable
