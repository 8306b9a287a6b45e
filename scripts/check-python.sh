#!/usr/bin/env bash
# Lints the Python binding, installs it in each of four ways outside the checkout, and tests the wheel.
# Needs Python 3.11 or later, and makes its own environment with the pinned tools.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# One build directory, so that the dependencies are compiled once.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}
cargo build --quiet --locked
export GALOIS=$CARGO_TARGET_DIR/debug/galois
python3 -m venv "$scratch/tools"
PATH=$scratch/tools/bin:$PATH
export PIP_DISABLE_PIP_VERSION_CHECK=1
pip install --quiet --requirement python/requirements.txt

export PYO3_PYTHON=$scratch/tools/bin/python
cargo fmt --manifest-path python/Cargo.toml --check
cargo clippy --manifest-path python/Cargo.toml --locked --all-targets -- -D warnings
ruff check .
ruff format --check python scripts

install_and_run() {
    pip install --quiet --no-build-isolation --no-cache-dir --force-reinstall "$1"
    (cd "$scratch" && python -c 'import galois_words; assert galois_words.rotate("aab") == "aba"')
    echo "installed from $1"
}

maturin build --quiet --out "$scratch/dist"
maturin sdist --out "$scratch/dist"
install_and_run "$checkout"
install_and_run "git+file://$checkout"
install_and_run "$scratch"/dist/*.tar.gz
install_and_run "$scratch"/dist/*-cp311-abi3-*.whl

mypy
(cd "$scratch" && python -m mypy.stubtest galois_words)
pytest --quiet
