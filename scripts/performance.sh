#!/usr/bin/env bash
# Prints the tables of docs/performance.md, and redraws its plot. Name parts to run only those:
#
#   scripts/performance.sh [scan] [process] [scaling] [records] [bwt] [memory]
#
# Needs hyperfine, jq, python3, GNU time, an idle machine and 6 GB in TMPDIR.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --quiet --locked --release
PATH=$PWD/target/release:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Prints the median time of each command in ms, and its ratio to the first.
compare() {
    hyperfine --shell=none --warmup 2 --runs "$1" --export-json "$scratch/times.json" "${@:2}" >/dev/null 2>&1
    jq -r '.results | .[0].median as $first
        | map("\(.median * 1000 | round) ms, \(.median / $first * 100 | round / 100) ×") | join(" | ")' "$scratch/times.json"
}

peak_kib() {
    command time --format %M --output "$scratch/peak" "$@" >/dev/null
    cat "$scratch/peak"
}

manuals() {
    find "$(rustc --print sysroot)/share/doc" -name '*.html' -print0 | LC_ALL=C sort -z | xargs -0 cat 2>/dev/null
}

# As in the benchmarks: the toolchain's manuals, and random DNA. Both are written by `cat`, because
# the size of the writes decides how the page cache holds a file, and so what mapping it costs.
make_inputs() {
    head -c "$1" <(manuals) | cat >"$scratch/HTML"
    if [ "$(wc -c <"$scratch/HTML")" -lt "$1" ]; then
        echo "too little text: run \`rustup component add rust-docs\`" >&2
        exit 2
    fi
    galois generate random --alphabet ACGT --seed 1 --length "$1" | cat >"$scratch/DNA"
}

scan() {
    cargo bench --quiet --locked --bench scan | tee "$scratch/scan.md"
    python3 scripts/plot-speeds.py <"$scratch/scan.md" >docs/speeds.svg
}

process() {
    make_inputs $((256 << 20))
    echo "| input | wc -l | factor | rotate --offset | factor, 1 thread | rotate --offset, 1 thread |"
    echo "| --- | ---: | ---: | ---: | ---: | ---: |"
    for input in HTML DNA; do
        file=$scratch/$input
        echo "| $input | $(compare 21 "wc -l $file" "galois factor $file" "galois rotate --offset $file" \
            "galois factor --threads 1 $file" "galois rotate --offset --threads 1 $file") |"
    done
}

scaling() {
    cargo bench --quiet --locked --bench scan -- --scaling
    galois generate random --alphabet ACGT --seed 1 --length 5GiB -o "$scratch/large"
    (ulimit -d 65536 && cd "$scratch" && galois factor large && galois rotate --offset large)
    rm "$scratch/large"
}

records() {
    galois generate random --alphabet ACGT --length 30MB | fold -w 30 >"$scratch/lines"
    galois factor --lines --format jsonl "$scratch/lines" -o "$scratch/rows"
    echo "jq -c . | galois factor --lines --format jsonl, on a million lines"
    compare 3 "jq -c . $scratch/rows" "galois factor --lines --format jsonl $scratch/lines"
    for count in 10000 1000000; do
        head -n "$count" "$scratch/lines" >"$scratch/some"
        echo "$count lines: $(peak_kib galois factor --lines --format jsonl "$scratch/some") KiB at the peak"
    done
}

bwt() {
    cargo bench --quiet --locked --bench bwt
}

memory() {
    local length=$((32 << 20))
    make_inputs $length
    head -c $length /dev/urandom >"$scratch/random bytes"
    echo "| input | Lyndon | Galois | Lyndon, bijective | Galois, bijective |"
    echo "| --- | ---: | ---: | ---: | ---: |"
    for input in HTML DNA "random bytes"; do
        printf '| %s |' "$input"
        for variant in "--kind lyndon" "" "--kind lyndon --bijective" --bijective; do
            # shellcheck disable=SC2086 # A variant is several words.
            printf ' %.1f |' "$(jq -n "$(peak_kib galois bwt $variant "$scratch/$input") * 1024 / $length")"
        done
        echo
    done
}

[ $# -gt 0 ] || set -- scan process scaling records bwt memory
for part; do
    printf '\n## %s\n\n' "$part"
    "$part"
done
