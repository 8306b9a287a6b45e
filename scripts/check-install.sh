#!/usr/bin/env bash
# Installs the program from the checkout, from its git history and from its package, and runs each
# copy elsewhere. The last two see only what is committed or packaged.
set -euo pipefail
cd "$(dirname "$0")/.."
checkout=$PWD
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
# One build directory, so that the dependencies are compiled once.
export CARGO_TARGET_DIR=${CARGO_TARGET_DIR:-$checkout/target}

install_and_run() {
    local root=$scratch/$1
    shift
    PATH=$root/bin:$PATH cargo install --quiet --locked --root "$root" "$@"
    (cd "$scratch" && "$root/bin/galois" bench --offline --runs 1 | grep '^Files:')
}

install_and_run path --path .
install_and_run git --git "file://$checkout"
cargo package --quiet --locked --no-verify --allow-dirty
version=$("$scratch/path/bin/galois" --version | cut -d ' ' -f 2)
tar -xzf "$CARGO_TARGET_DIR/package/galois-words-$version.crate" -C "$scratch"
install_and_run package --path "$scratch/galois-words-$version"
