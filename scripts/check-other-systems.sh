#!/usr/bin/env bash
# From Linux, type-checks the program for macOS and Windows, and runs the Windows build under Wine.
#
#   scripts/check-other-systems.sh DATA_DIR
#
# DATA_DIR holds the corpora of `galois corpus fetch paper`. On Debian 12 it needs:
#
#   apt-get install rustc-web cargo-web rust-web-src gcc-mingw-w64-x86-64 wine wine64
#
# That Rust comes with the sources of its standard library, which is built here for both targets.
set -euo pipefail
corpora=$(realpath "${1:?name the directory of the corpora}")
cd "$(dirname "$0")/.."
built=$PWD/target/other-systems
scratch=$(mktemp -d)
trap 'wineserver --kill 2>/dev/null || true; rm -rf "$scratch"' EXIT
export WINEPREFIX=$scratch/wine WINEDEBUG=-all WINEDLLOVERRIDES='mscoree,mshtml='
mkdir -p "$built"

# Runs a command of cargo for a target. A warning is an error.
cross() {
    RUSTC=/usr/bin/rustc RUSTC_BOOTSTRAP=1 RUSTFLAGS='-D warnings' \
        /usr/bin/cargo "$1" --quiet --locked -Zbuild-std --target "$2" --target-dir "$built"
}

# A type check links nothing, so for macOS a C compiler that writes empty objects will do.
cat >"$built/empty-cc" <<'END'
#!/bin/sh
while [ $# -gt 1 ] && [ "$1" != -o ]; do shift; done
[ "$1" = -o ] && : >"$2"
END
chmod +x "$built/empty-cc"
CC_aarch64_apple_darwin=$built/empty-cc AR_aarch64_apple_darwin=ar cross check aarch64-apple-darwin
echo "macOS: the types check, without a warning"
cross build x86_64-pc-windows-gnu
echo "Windows: it builds, without a warning"

cp "$built/x86_64-pc-windows-gnu/debug/galois.exe" "$scratch"
cp -r "$corpora"/{calgary,canterbury} "$scratch"
chmod -R u+w "$scratch"
cd "$scratch"

# Wine 8 lacks the library from which Rust takes its random numbers.
x86_64-w64-mingw32-gcc -shared -o bcryptprimitives.dll -x c - -ladvapi32 <<'END'
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T length) {
    return RtlGenRandom(bytes, length);
}
END
wineboot --init 2>/dev/null

galois() {
    wine galois.exe "$@"
}

# Holds what was found against what is expected.
expect() {
    if [ "$2" != "$3" ]; then
        printf 'Wine, %s: expected "%s", found "%s"\n' "$1" "$3" "$2" >&2
        exit 1
    fi
    echo "Wine, $1: right"
}

expect "the paper's table" "$(galois bench paper --offline --data-dir . --runs 1 | grep '^Files:')" \
    "Files: 20 of 20 match."

for form in "" --bijective; do
    galois bwt $form calgary/book1 -o whole
    galois bwt $form calgary/book1 --memory 1MiB -o stored 2>notes
    galois unbwt stored --memory 1MiB -o restored 2>>notes
    cmp whole stored
    cmp restored calgary/book1
    expect "a round trip in external memory${form:+, bijective}" "$(grep -c 'using external memory' notes)" 2
done

galois index calgary/book1 -o book.idx 2>/dev/null
expect "a search" "$(galois search book.idx --locate --format csv Bathsheba | tail -n 1 | cut -d , -f 3)" \
    "$(grep -abo Bathsheba calgary/book1 | cut -d : -f 1 | xargs)"

expect "a wildcard" "$(galois factor --format csv 'calgary/paper*' | cut -d , -f 1 | tr '\\' / | xargs)" \
    "$(echo file calgary/paper[1-6])"

touch x
expect "a pattern that looks like one" "$(galois search book.idx --format csv '?' | tail -n 1)" \
    "?,$(tr -cd '?' <calgary/book1 | wc -c)"

expect "a pipe" "$(printf aab | galois rotate)" aba

expect "output to NUL" "$(galois rotate calgary/bib -o NUL 2>&1 && echo done)" "done"

# The guess of 2 GiB would send this one to external memory. It is a power, and so takes no time.
head -c 300M /dev/zero >zeros
expect "the free memory" "$(galois bwt zeros --memory 32GiB -o NUL 2>&1 && echo done)" "done"
