//! When the output may replace an input.

use crate::sandbox::Sandbox;

const TEXT: &str = "mississippi";

#[test]
fn a_result_that_loses_the_input_never_replaces_it() {
    let sandbox = Sandbox::new();
    sandbox.write("d/k", TEXT);
    sandbox.stdout("ln -s d/k soft; ln d/k hard; ln -s d folder");
    for command in [
        "grammar",
        "grammar --show",
        "factor",
        "factor --list",
        "factor --show",
        "check",
        "index",
        "array factors",
        "array suffixes",
        "array rotations --extended",
        "bwt --extended",
        "bwt --raw",
        "bwt --raw --bijective",
        "bwt --stats",
        "bwt --prefix 3",
        "rotate --prefix 3",
        "rotate --offset",
        "rotate --json",
    ] {
        for files in
            ["d/k -o d/k", "d/k -o soft", "soft -o hard", "d -o folder/k", "-o d/../d/k <d/k"]
        {
            sandbox.refuses(&format!("galois {command} {files}"), "replace…input");
            assert_eq!(sandbox.read("d/k"), TEXT.as_bytes(), "{command} {files}");
        }
    }
    sandbox.refuses("galois factor d --plot soft", "replace…input d/k");
    sandbox.refuses("(read -n 3; galois rotate -o d/k) <d/k", "replace…input stdin");
    // An endless first input shows that the refusal comes before the work.
    sandbox.refuses("galois factor --max-size 1kB /dev/zero d -o d/k", "replace…input");
    sandbox.refuses("echo >old; ln -s old new; galois factor d --plot old -o new", "both name");
    assert_eq!(sandbox.read("d/k"), TEXT.as_bytes());
}

#[test]
fn indexes_patterns_manifests_and_corpora_are_inputs_too() {
    let sandbox = Sandbox::new();
    sandbox.write("patterns/p", "ss\n");
    sandbox.write("m", "[[corpus]]\nname = 'mine'\nfile = [{ name = 'x', size = 11 }]");
    sandbox.write("data/mine/x", TEXT);
    let state = "cat i patterns/p m data/mine/x | cksum";
    let before = sandbox.stdout(&format!("galois index data/mine/x -o i; {state}"));
    for command in [
        "search i ss -o i",
        "search - ss -o i <i",
        "search i --patterns patterns -o patterns/p",
        "bench --offline --manifest m mine -o m",
        "bench --offline --manifest m mine --plot data/mine/x",
        "corpus list --manifest m -o m",
        "corpus verify --manifest m -o data/mine/x",
    ] {
        sandbox.refuses(&format!("galois {command}"), "replace…input");
    }
    assert_eq!(sandbox.stdout(state), before);
}

#[test]
fn a_result_that_holds_the_input_may_replace_it() {
    let sandbox = Sandbox::new();
    sandbox.write("k", TEXT);
    let round_trip = "galois bwt k -o k && ! cmp -s k <(printf mississippi) && galois unbwt k -o k";
    assert_eq!(sandbox.stdout(&format!("{round_trip} && cat k")), TEXT);
    assert_eq!(sandbox.stdout("galois rotate --kind lyndon -o k <k && cat k"), "imississipp");
}

#[test]
fn a_rotation_in_place_does_not_lose_comments() {
    let sandbox = Sandbox::new();
    let fasta = ">a\nGTCA\n; from the second batch\n";
    sandbox.write("g.fa", fasta);
    sandbox.refuses("galois rotate --fasta g.fa -o g.fa", "line 3 is a comment");
    assert_eq!(sandbox.read("g.fa"), fasta.as_bytes());
    assert_eq!(sandbox.stdout("galois rotate --fasta g.fa -o new; cat new"), ">a\nAGTC\n");
}
