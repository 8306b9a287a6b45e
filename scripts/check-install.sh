#!/usr/bin/env bash
# Installs the program from its packages and from its git history, and runs each copy elsewhere. These see only what
# is packaged or committed. Then uses the library from a new crate.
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

cargo package --quiet --locked --no-verify --allow-dirty --package galois-words --package galois
version=$(cargo pkgid --package galois | sed 's/.*[#@]//')
for package in galois galois-words; do
    tar -xzf "$CARGO_TARGET_DIR/package/$package-$version.crate" -C "$scratch"
done
# The packaged program asks the registry for its library, so point it to the packaged library.
patch="patch.crates-io.galois-words.path='$scratch/galois-words-$version'"
cargo update --quiet --manifest-path "$scratch/galois-$version/Cargo.toml" --config "$patch" galois-words
install_and_run package --path "$scratch/galois-$version" --config "$patch"

# With the flags of the checkout, the dependencies are not compiled again. Our own crates were optimized once above.
install_and_run git --git "file://$checkout" --config "$checkout/.cargo/config.toml" \
    --config profile.release.package.galois.opt-level=0 --config profile.release.package.galois-words.opt-level=0

cargo new --quiet --vcs none "$scratch/user"
cd "$scratch/user"
cargo add --quiet --git "file://$checkout" galois-words
echo 'fn main() { assert!(galois_words::galois::is_galois(b"aba")); }' >src/main.rs
cargo run --quiet
