#!/usr/bin/env bash
# Prints the tables of docs/performance.md and docs/internals/performance.md, and redraws the plot. Name parts to run only those:
#
#   scripts/performance.sh [scan] [paper] [files] [short] [process] [sequences] [arrays] [transforms] [sorting] [grammar] [inverse] [measures] [series] [choice] [blocks] [indexing] [index] [run-length] [counting] [python] [build] [huge] [genome] [versions] [wide-run-length]
#
# Needs hyperfine, jq, seqkit, bowtie, python3, GNU time, an idle machine and 3 GB in TMPDIR. `files`,
# `arrays`, `sorting`, `measures` and `choice` take the directory GALOIS_BENCH_FILES. `grammar`, `inverse`, `measures`, `series`, `choice`, `run-length` and `counting` need the directory
# GALOIS_BENCH_REPETITIVE, with the real texts that docs/internals/performance.md describes. `short`, `sequences`, `inverse` and `index` compare with the program GALOIS_BENCH_PROGRAM,
# and `build` compares with the commit GALOIS_BENCH_COMMIT. The last four parts run only if they are
# named, and need 40 GB, 25 GB, 25 GB and 5 GB in TMPDIR. `paper` downloads its corpora if they are missing. The text
# `versions` is made of the file GALOIS_BENCH_ENGLISH, by default lcet10.txt of the Canterbury corpus, which must have been fetched.
set -euo pipefail
cd "$(dirname "$0")/.."
cargo build --quiet --locked --release
PATH=$PWD/target/release:$PATH
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# Prints the median time of each command in ms, and its ratio to the first.
compare() {
    hyperfine --shell=none --warmup "${WARMUP:-2}" --runs "$1" --export-json "$scratch/times.json" "${@:2}" >/dev/null 2>&1
    jq -r '.results | .[0].median as $first
        | map("\(.median * 1000 | round) ms, \(.median / $first * 100 | round / 100) ×") | join(" | ")' "$scratch/times.json"
}

# Prints the peak memory of a command, in bytes for each of so many.
peak() {
    command time --format %M --output "$scratch/peak" "${@:2}" >/dev/null 2>&1
    printf '%.1f' "$(jq -n "$(cat "$scratch/peak") * 1024 / $1")"
}

bench() {
    cargo bench --quiet --locked --package galois-words --features peers --bench "$1" -- "${@:2}"
    echo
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
    bench scan | tee "$scratch/scan.md"
    python3 scripts/plot-speeds.py <"$scratch/scan.md" >docs/speeds.svg
}

paper() {
    galois bench paper --format markdown
}

files() {
    bench scan --files "${GALOIS_BENCH_FILES:-$(galois corpus path silesia)}"
}

short() {
    bench scan --short
    bench bwt --short
    galois enumerate --length 20 >"$scratch/words"
    for job in "bwt --stats --lines $scratch/words" "enumerate --length 28" "enumerate --length 28 --kind lyndon"; do
        echo "$job, ${GALOIS_BENCH_PROGRAM:-galois} | this one: $(compare 3 "${GALOIS_BENCH_PROGRAM:-galois} $job" "galois $job")"
    done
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

dna() {
    galois generate random --alphabet ACGT --seed 1 --length "$1"
}

# Records of so many letters, in lines of at most so many.
records() {
    fold -w "$1" | awk -v width="$2" '{
        print ">record" NR
        for (start = 1; start <= length($0); start += width) print substr($0, start, width)
    }'
}

sequences() {
    # Four chromosomes in lines of 60, with every other stretch of 330 letters in lower case.
    dna 256MiB | fold -w 660 | awk '{ printf "%s%s", substr($0, 1, 330), tolower(substr($0, 331)) }' |
        fold -w 60 | awk 'NR % 1200000 == 1 { print ">chromosome" NR } 1' | cat >"$scratch/genome"
    dna 150MB | records 150 150 | cat >"$scratch/reads"
    dna 200MB | records 400 60 | cat >"$scratch/circles"
    dna 30MB | fold -w 30 | cat >"$scratch/lines"
    echo "| input | galois | against | its time | Galois | Lyndon |"
    echo "| --- | --- | --- | ---: | ---: | ---: |"
    row() {
        local ours="galois $2 --threads 1 $scratch/$1"
        echo "| $1 | \`$2\` | \`$3\` | $(compare 9 "$3 $scratch/$1" "$ours --kind galois" "$ours --kind lyndon") |"
    }
    row genome "factor --fasta" "seqkit -j1 stats"
    row reads "rotate --fasta" "seqkit -j1 restart -i 10"
    row circles "rotate --fasta" "seqkit -j1 restart -i 10"
    row reads "factor --fasta --format jsonl" "seqkit -j1 fx2tab -nlg"
    echo
    local factor="factor --fasta --format jsonl --threads 1 $scratch/reads"
    echo "factor on reads in both orders, ${GALOIS_BENCH_PROGRAM:-galois} | this one | seqkit: $(compare 15 \
        "${GALOIS_BENCH_PROGRAM:-galois} $factor" "galois $factor" "seqkit -j1 fx2tab -nlg $scratch/reads")"
    for kind in galois lyndon; do
        local rotate="galois rotate --lines --threads 1 --kind $kind $scratch/lines"
        echo "rotate --lines --kind $kind, paper | fast: $(compare 9 "$rotate --engine paper" "$rotate")"
    done
    dna 150MB | fold -w 150 | paste - <(galois generate random --alphabet 'FFFFFFFFFFFFFFFF:::,#' --length 150MB | fold -w 150) |
        awk '{ print "@read" NR "\n" $1 "\n+\n" $2 }' >"$scratch/fastq"
    echo "compressed reads, seqkit | galois: $(compare 3 "seqkit restart -i 10 $scratch/fastq -o $scratch/theirs.gz" \
        "galois rotate --fasta $scratch/fastq -o $scratch/ours.gz"); bytes: $(wc -c <"$scratch/theirs.gz") | $(wc -c <"$scratch/ours.gz")"
    (ulimit -d 65536 && galois factor --fasta "$scratch/genome" >/dev/null)
}

arrays() {
    GALOIS_BENCH_FILES=${GALOIS_BENCH_FILES:-$(galois corpus path silesia)} bench array
    local length=$((32 << 20))
    make_inputs $length
    for input in HTML DNA; do
        local file=$scratch/$input
        echo "$input, seq | factors as text, 1 thread: $(compare 9 --output pipe "seq $length" "galois array factors --threads 1 $file")"
        echo "$input, bytes per byte with the input, fast | paper: $(peak $length galois array factors --as u32 "$file") |" \
            "$(peak $length galois array factors --as u32 --engine paper "$file")"
        for variant in "${variants[@]}"; do
            local rotations="galois array rotations $variant $file"
            echo "$input $variant, bwt | rotations as u32 | as text: $(compare 3 "galois bwt --method sort $variant $file" "$rotations --as u32" "$rotations")"
        done
    done
}

variants=("--kind lyndon" "--kind galois" "--kind lyndon --bijective" "--kind galois --bijective")

transforms() {
    bench bwt
    bench bwt --inverse
    bench bwt --extended
    local length=$((32 << 20))
    make_inputs $length
    head -c $length /dev/urandom >"$scratch/random bytes"
    echo "| bwt, unbwt, index | Lyndon | Galois | Lyndon, bijective | Galois, bijective |"
    echo "| --- | ---: | ---: | ---: | ---: |"
    for input in HTML DNA "random bytes"; do
        printf '| %s |' "$input"
        for variant in "${variants[@]}"; do
            # shellcheck disable=SC2086 # A variant is several words.
            printf ' %s, %s, %s |' "$(peak $length galois bwt --method sort $variant "$scratch/$input" -o "$scratch/stored")" \
                "$(peak $length galois unbwt "$scratch/stored")" "$(peak $length galois index $variant "$scratch/$input")"
        done
        echo
    done
    echo
    for input in HTML DNA; do
        local stats="galois bwt --method sort --stats $scratch/$input --threads"
        echo "bwt --stats on $input, 1 thread | 2: $(compare 3 "$stats 1" "$stats 2")"
    done
}

# Like `compare`, but the commands take turns, and each ratio is the median over the rounds. The order is random,
# because a command is faster if the one before it has just freed the huge pages that it needs.
in_turns() {
    local commands=("${@:2}") shuffled
    for _ in $(seq "$1"); do
        mapfile -t shuffled < <(shuf --echo "${!commands[@]}")
        for index in "${shuffled[@]}"; do
            hyperfine --shell=none --runs 1 --export-json "$scratch/round.json" "${commands[index]}" >/dev/null 2>&1
            jq -c "[$index, .results[0].median]" "$scratch/round.json"
        done | jq -cs 'sort | map(.[1])'
    done | jq -rs 'def median: sort | .[length / 2 | floor];
        map(.[0] as $first | map([., . / $first])) | transpose | map(transpose | map(median))
        | map("\(.[0] * 1000 | round) ms, \(.[1] * 100 | round / 100) ×") | join(" | ")'
}

sorting() {
    echo "| bwt --method sort, 1 thread | Lyndon | Galois | Lyndon, bijective | Galois, bijective |"
    echo "| --- | ---: | ---: | ---: | ---: |"
    for file in "${GALOIS_BENCH_FILES:-$(galois corpus path silesia)}"/*; do
        echo "| ${file##*/} | $(in_turns 9 "${variants[@]/#/galois bwt --method sort --threads 1 $file }") |"
    done
}

# Prints a command that runs in so many MiB, under a limit of 32 more.
within() {
    echo "bash -c 'ulimit -d $((($1 + 32) << 10)); exec galois ${*:2} --memory $1MiB'"
}

# Writes the first bytes of a repetitive text, by its name in crates/galois-words/benches/bwt/grammar.rs.
repetitive() {
    bench bwt --write "$1" "$2" | head -c -1
}

export GALOIS_BENCH_ENGLISH=${GALOIS_BENCH_ENGLISH:-$(galois corpus path canterbury)/lcet10.txt}

# Prints the least `ulimit -d`, in MiB, under which a command succeeds.
least_ulimit() {
    local limit=8
    until (ulimit -d $((limit << 10)) && "$@" 2>/dev/null); do limit=$((limit + 2)); done
    echo $limit
}

# Sets the array `texts` to the paths of the real repetitive texts.
find_real_texts() {
    texts=("${GALOIS_BENCH_REPETITIVE:?must name the directory of the real repetitive texts}"/*)
}

grammar() {
    find_real_texts
    bench bwt --grammar
    echo "| bwt FILE -o FILE, 1 thread | Lyndon, --method sort | Lyndon | Galois | least ulimit -d, Lyndon and Galois |"
    echo "| --- | ---: | ---: | ---: | ---: |"
    row() {
        local bwt="galois bwt $2 -o $scratch/stored --threads 1" limits
        # shellcheck disable=SC2086 # A command is several words.
        limits="$(least_ulimit $bwt --method grammar --kind lyndon) and $(least_ulimit $bwt --method grammar) MiB"
        echo "| $1 | $(WARMUP=1 compare 7 "$bwt --kind lyndon --method sort" "$bwt --kind lyndon" "$bwt") | $limits |"
    }
    for text in "${texts[@]}"; do row "${text##*/}" "$text"; done
    for input in gaps log "disk, 1%" "(aab)^k c" "(a^k b)² c"; do
        repetitive "$input" 50000000 >"$scratch/text"
        row "$input" "$scratch/text"
    done
    echo
    bench bwt --growth
}

inverse() {
    find_real_texts
    echo "| unbwt FILE | transform | ${GALOIS_BENCH_PROGRAM:-galois} | this one | least ulimit -d without temporary files |"
    echo "| --- | --- | ---: | ---: | ---: |"
    for text in "${texts[@]}"; do
        for variant in "${variants[@]}"; do
            # shellcheck disable=SC2086 # A variant is several words.
            galois bwt $variant "$text" -o "$scratch/stored"
            echo "| ${text##*/} | $variant | $(in_turns 5 {"${GALOIS_BENCH_PROGRAM:-galois}",galois}" unbwt $scratch/stored") |" \
                "$(TMPDIR=$scratch/missing least_ulimit galois unbwt "$scratch/stored" -o "$scratch/text") MiB |"
            cmp "$text" "$scratch/text"
        done
    done
}

measures() {
    find_real_texts
    local only="--only h0,z,v,delta,r --kind lyndon" measure="galois measure --threads 1"
    echo "| 1 thread | bwt --kind lyndon --method sort | measure $only | measure | their resident bytes beside the input |"
    echo "| --- | ---: | ---: | ---: | ---: |"
    for text in "${texts[@]}" "${GALOIS_BENCH_FILES:-$(galois corpus path silesia)}"/*; do
        local length memory=()
        length=$(wc -c <"$text")
        for flags in "$only" ""; do
            # shellcheck disable=SC2086 # A command is several words.
            memory+=("$(jq -nr "($(peak 1 $measure $flags "$text") - $length) | \"\(. / 1048576 | round) MiB, \(. / $length * 10 | round / 10) per byte\"")")
        done
        echo "| ${text##*/} | $(in_turns 7 "galois bwt --kind lyndon --method sort --threads 1 $text" "$measure $only $text" "$measure $text") | ${memory[0]}; ${memory[1]} |"
    done
    echo
    for input in "ab aab aaab …" "(aab)^k c" "(a^k b)² c" gaps log Fibonacci; do
        for length in 20000000 200000000; do repetitive "$input" $length >"$scratch/$length"; done
        echo "measure on $input, 20 MB | 200 MB: $(in_turns 5 "$measure $scratch/20000000" "$measure $scratch/200000000")"
    done
}

series() {
    find_real_texts
    local flags="--prefix 100kB.. --plot $scratch/plot.svg -o $scratch/table.tex"
    for text in "${texts[@]}"; do
        echo "measure ${text##*/} | its series: $(in_turns 15 "galois measure $text" "galois measure $text $flags")"
    done
    for family in fibonacci "standard --directive 2,1" "morphism --rules a=ab,b=b" random; do
        echo "generate $family, 100 MB | 1 GB: $(in_turns 3 "galois generate $family --length "{100MB,1GB})"
    done
}

choice() {
    GALOIS_BENCH_FILES=${GALOIS_BENCH_FILES:-$(galois corpus path silesia)} bench bwt --choice
}

# The runs of 8 GB of versions in 1 GiB, and a round trip of a little more than 2^32 bytes.
versions() {
    repetitive versions 8000000000 >"$scratch/versions"
    local start=$SECONDS
    eval "$(within 1024 bwt --stats "$scratch/versions")"
    echo "bwt --stats: $((SECONDS - start)) s"
    truncate --size 4300000000 "$scratch/versions"
    start=$SECONDS
    eval "$(within 1024 bwt "$scratch/versions" -o "$scratch/stored")"
    echo "bwt of $(wc -c <"$scratch/versions") bytes: $((SECONDS - start)) s"
    start=$SECONDS
    eval "$(within 1024 unbwt "$scratch/stored")" | cmp - "$scratch/versions"
    echo "unbwt restores them: $((SECONDS - start)) s"
}

blocks() {
    GALOIS_BENCH_ROUNDS=${GALOIS_BENCH_ROUNDS:-1} bench bwt --blocks
    make_inputs $((256 << 20))
    local stored=$scratch/stored
    eval "$(within 256 bwt "$scratch/DNA" -o "$stored")"
    echo "unbwt on DNA, in memory | in 256 MiB: $(compare 3 "galois unbwt $stored" "$(within 256 unbwt "$stored")")"
}

indexing() {
    make_inputs $((256 << 20))
    for input in HTML DNA; do
        for variant in "${variants[@]}"; do
            local job="$variant $scratch/$input -o $scratch/stored"
            echo "$input $variant in 256 MiB, bwt | index: $(WARMUP=0 compare "${GALOIS_BENCH_ROUNDS:-1}" "$(within 256 bwt --method sort "$job")" "$(within 256 index "$job")")"
        done
    done
}

# A round trip of 10 GB of DNA in 4 GB, which is 3814 MiB.
huge() {
    dna 10GB >"$scratch/huge"
    local start=$SECONDS
    eval "$(within 3814 bwt "$scratch/huge" -o "$scratch/stored")"
    echo "bwt of $(wc -c <"$scratch/huge") bytes: $((SECONDS - start)) s"
    rm "$scratch/huge"
    start=$SECONDS
    eval "$(within 3814 unbwt "$scratch/stored")" | cmp - <(dna 10GB)
    echo "unbwt restores them: $((SECONDS - start)) s"
}

# An index of more than 2^32 letters in 25 records. Each pattern is named for where it was cut.
genome() {
    local length=175000000 record spot
    local spots=(0 $((length - 1040)) $((2 ** 31 - 520)) $((2 ** 32 - 520)) $((24 * (length + 1))) $((25 * (length + 1) - 1041)))
    for record in {0..24}; do
        galois generate random --alphabet ACGT --seed "$record" --length $length >"$scratch/record"
        { echo ">chr$record" && fold -w 60 "$scratch/record" && echo; } >>"$scratch/genome.fa"
        for spot in "${spots[@]}"; do
            [ $((spot / (length + 1))) = "$record" ] || continue
            local offset=$((spot % (length + 1)))
            head -c $((offset + 1040)) "$scratch/record" | tail -c 1040 | awk -v name="chr$record" -v offset=$offset '{
                for (at = 0; at <= 1000; at++) print ">" name ":" offset + at "\n" substr($0, at + 1, 40)
            }' >>"$scratch/cuts.fa"
        done
    done
    local start=$SECONDS
    eval "command time --format '%M KiB resident at the peak, with mapped files' $(within 4096 index --fasta "$scratch/genome.fa" -o "$scratch/index")"
    echo "index of 25 records of $length letters: $((SECONDS - start)) s"
    (ulimit -d 32768 && galois search "$scratch/index" --patterns "$scratch/cuts.fa" --locate --format csv) |
        awk -F, 'NR > 1 && $1 == $4 { found++ } END { print found + 0 " of 6006 patterns are found where they were cut, and nowhere else"; exit found != 6006 }'
}

index() {
    bench index
    make_inputs $((32 << 20))
    for input in HTML DNA; do
        galois index --bijective "$scratch/$input" 2>/dev/null | cat >"$scratch/index"
        echo "one query on $input, wc -l | search: $(compare 51 "wc -l $scratch/index" "galois search $scratch/index GATTACA A")"
        echo "one query on $input, ${GALOIS_BENCH_PROGRAM:-galois} | this one: $(compare 201 \
            "${GALOIS_BENCH_PROGRAM:-galois} search $scratch/index GATTACA A" "galois search $scratch/index GATTACA A")"
    done
    (echo '>dna' && fold -w 60 "$scratch/DNA") >"$scratch/dna.fa"
    fold -w 33 "$scratch/DNA" | awk 'NR <= 1000000 { print ">pattern" NR "\n" substr($0, 1, 20) }' >"$scratch/patterns.fa"
    galois index --fasta "$scratch/dna.fa" -o "$scratch/index" 2>/dev/null
    bowtie-build --quiet "$scratch/dna.fa" "$scratch/bowtie" >/dev/null
    local search="galois search $scratch/index --patterns $scratch/patterns.fa --both-strands --locate --threads"
    for threads in 1 2; do
        echo "a million patterns on both strands with $threads threads, bowtie | search: $(compare 5 \
            "bowtie -p $threads -v 0 -a -f -x $scratch/bowtie $scratch/patterns.fa" "$search $threads")"
    done
    echo "the same search, 1 thread | 2: $(compare 9 "$search 1" "$search 2")"
}

# The run-length index against the transform and the ordinary index: in the library, and as a whole process.
run-length() {
    bench index --run-length
    echo "| input | order | bwt | index --run-length | their least ulimit -d | search --locate | with the ordinary index |"
    echo "| --- | --- | ---: | ---: | ---: | ---: | ---: |"
    local patterns=$scratch/patterns
    find_real_texts
    for text in "${texts[@]}"; do
        for kind in lyndon galois; do
            local bwt="galois bwt --method grammar --kind $kind --threads 1 $text -o $scratch/stored"
            local index="galois index --run-length --kind $kind --threads 1 $text -o $scratch/runs"
            local building limits search="galois search --patterns $patterns --locate --threads 1"
            building=$(WARMUP=1 compare 5 "$bwt" "$index")
            # shellcheck disable=SC2086 # A command is several words.
            limits="$(least_ulimit $bwt) and $(least_ulimit $index) MiB"
            galois index --kind $kind "$text" -o "$scratch/ordinary" 2>/dev/null
            # As in the library: 10,000 patterns of 32 bytes, none with more than 10,000 occurrences.
            fold -b -w 997 "$text" | awk 'length > 32 { print substr($0, 1, 32) }' | shuf -n 20000 --random-source "$text" |
                galois search "$scratch/ordinary" --patterns - --format jsonl 2>/dev/null |
                jq -r 'select(.count <= 10000).pattern' | sed -n 1,10000p >"$patterns"
            cmp <($search "$scratch/runs" 2>/dev/null) <($search "$scratch/ordinary" 2>/dev/null)
            echo "| ${text##*/} | $kind | $building | $limits | $(compare 9 --output pipe "$search $scratch/runs" "$search $scratch/ordinary") |"
        done
    done
}

# Counting 500,000 patterns of 32 bytes, which are cut from within the lines of the text.
counting() {
    find_real_texts
    echo "| search, 1 thread | order | ordinary index | run-length index |"
    echo "| --- | --- | ---: | ---: |"
    local search="galois search --patterns $scratch/patterns --threads 1"
    for text in "${texts[@]}"; do
        tr '\0\r' '\n\n' <"$text" | fold -b -w 37 | LC_ALL=C awk 'length >= 32 && !/^[>@]/ { print substr($0, 1, 32) }' |
            shuf -n 500000 --random-source "$text" >"$scratch/patterns"
        for kind in lyndon galois; do
            galois index --kind $kind "$text" -o "$scratch/ordinary" 2>/dev/null
            galois index --kind $kind --run-length "$text" -o "$scratch/runs" 2>/dev/null
            cmp <($search "$scratch/runs" 2>/dev/null) <($search "$scratch/ordinary" 2>/dev/null)
            echo "| ${text##*/} | $kind | $(in_turns 11 "$search $scratch/ordinary" "$search $scratch/runs") |"
        done
    done
}

# A run-length index of more than 2^32 bytes of versions, in 1 GiB.
wide-run-length() {
    repetitive versions 4400000000 >"$scratch/versions"
    for kind in lyndon galois; do
        eval "$(within 1024 index --run-length --kind $kind "$scratch/versions" -o "$scratch/index")"
        python3 scripts/check-cuts.py "$scratch/versions" "$scratch/index"
    done
}

python() {
    python3 -m venv "$scratch/python"
    "$scratch/python/bin/pip" install --quiet --requirement python/requirements.txt .
    "$scratch/python/bin/python" python/benches/binding.py
}

build() {
    echo "| commit | cargo build --release | cargo test --no-run |"
    echo "| --- | ---: | ---: |"
    for commit in "${GALOIS_BENCH_COMMIT:-HEAD~}" HEAD; do
        rm -rf "$scratch/clone" && mkdir "$scratch/clone"
        git archive "$commit" | tar -xC "$scratch/clone"
        printf '| %s |' "$commit"
        for job in "build --release" "test --no-run"; do
            # shellcheck disable=SC2086 # A job is several words.
            (cd "$scratch/clone" && cargo fetch --quiet --locked && command time --format %e --output ../seconds cargo --quiet $job)
            printf ' %.0f s |' "$(cat "$scratch/seconds")"
        done
        echo
    done
}

[ $# -gt 0 ] || set -- scan paper files short process sequences arrays transforms sorting grammar inverse measures series choice blocks indexing index run-length counting python build
for part; do
    printf '\n## %s\n\n' "$part"
    "$part"
done
