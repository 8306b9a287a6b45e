#!/usr/bin/env bash
# Builds one wheel from the source distribution, then lints the Python binding and tests that wheel.
# Needs Python 3.11 or later, and makes its own environment with the pinned tools.
# The tests compare with the program that `cargo test` has just built, or with the one that GALOIS names.
set -euo pipefail
cd "$(dirname "$0")/.."
scratch=$(mktemp -d)
trap 'wait; rm -rf "$scratch"' EXIT

# One build directory, so that the dependencies are compiled once.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$PWD/target}
if [ -z "${GALOIS:-}" ]; then
    export GALOIS=$CARGO_TARGET_DIR/debug/galois
    [ -x "$GALOIS" ] || cargo build --quiet --locked
fi

python3 -m venv "$scratch/tools"
PATH=$scratch/tools/bin:$PATH
export PYO3_PYTHON=$scratch/tools/bin/python PIP_DISABLE_PIP_VERSION_CHECK=1
pip install --quiet --constraint python/requirements.txt maturin
# The other packages are installed while the compiler runs.
pip install --quiet --no-compile --requirement python/requirements.txt &
installation=$!

# `tar -m` gives the files the present time. With the archive's fixed time, Cargo would reuse an older build.
maturin sdist --out "$scratch"
tar -xmzf "$scratch"/galois_words-*.tar.gz -C "$scratch"
(cd "$scratch"/galois_words-*/ && maturin build --quiet --out "$scratch")
wait "$installation"
pip install --quiet "$scratch"/galois_words-*-cp311-abi3-*.whl

# The linters run beside the tests, which use one core.
lint() {
    cargo fmt --manifest-path python/Cargo.toml --check
    # In the wheel's profile, Clippy reuses the wheel's macros and build scripts.
    cargo clippy --quiet --manifest-path python/Cargo.toml --locked --profile python -- -D warnings
    ruff check .
    ruff format --check python scripts
    mypy
    (cd "$scratch" && python -m mypy.stubtest galois_words)
}
lint &
linting=$!
# Idle OpenMP threads of pydivsufsort would spin on the other core.
OMP_NUM_THREADS=1 pytest --quiet
wait "$linting"
