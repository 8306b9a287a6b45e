//! Closed pipes, full disks, files that change, and absurd requests.

use std::io::Read;
use std::process::Stdio;

use crate::sandbox::{Sandbox, gzip};

#[test]
fn a_closed_pipe_is_quiet_and_never_a_yes() {
    let sandbox = Sandbox::new();
    assert_eq!(sandbox.run("galois enumerate --length 60 | head -n 1").exits(0).stderr, "");
    assert_eq!(sandbox.run("galois check --lines <(yes aab) | head -n 1").exits(141).stderr, "");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let sandbox = Sandbox::new();
    for command in [
        "factor -w a",
        "check -w a --json",
        "rotate -w a",
        "bwt -w a",
        "generate random --length 1MB",
        "man",
        "completions zsh",
    ] {
        sandbox
            .refuses(&format!("galois {command} >/dev/full"), "cannot write stdout: No space left");
        sandbox.refuses(
            &format!("galois {command} -o /dev/full"),
            "cannot write /dev/full: No space left",
        );
    }
}

#[test]
fn a_limit_on_the_size_of_a_file_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.write("old", "old");
    sandbox.stdout("galois generate random --length 1MB -o word");
    for (command, place) in [
        ("generate random --length 1MB -o old", "cannot write old"),
        ("bwt word -o old", "cannot write old"),
        ("index word -o new.gz", "cannot write new.gz"),
        ("rotate word >cut", "cannot write stdout"),
        ("factor /dev/zero", "(set TMPDIR)"),
        ("factor --lines </dev/zero", "(set TMPDIR)"),
    ] {
        let cause = format!("{place}…ulimit -f");
        sandbox.refuses(&format!("ulimit -f 10; galois {command}"), &cause);
    }
    assert_eq!(sandbox.files(), ["cut", "old", "word"]);
    assert_eq!(sandbox.read("old"), b"old");
}

#[test]
fn output_replaces_its_target_and_keeps_permissions_and_links() {
    let sandbox = Sandbox::new();
    sandbox.write("word", "banana");
    let listing = sandbox.stdout(
        "chmod 640 word; ln -s word link; galois rotate word -o link && test -L link && ls -l word",
    );
    assert!(listing.starts_with("-rw-r-----"), "{listing}");
    assert_eq!(sandbox.read("word"), b"ananab");
    assert_eq!(sandbox.stdout("galois rotate word -o /dev/null && test -c /dev/null"), "");
    assert_eq!(
        sandbox.stdout("mkfifo pipe; cat pipe & galois rotate word -o pipe; wait"),
        "ananab"
    );
    sandbox.refuses("galois rotate word -o nowhere/out", "cannot write nowhere/out");
}

#[test]
fn a_failed_command_leaves_its_target_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("words", b"aab\n\xff\n");
    sandbox.refuses("galois rotate --lines words -o words", "words was not written");
    sandbox.refuses("galois rotate missing -o new", "missing");
    assert_eq!(
        (sandbox.files(), sandbox.read("words")),
        (vec!["words".into()], b"aab\n\xff\n".into())
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_kill_leaves_no_temporary_file() {
    let sandbox = Sandbox::new();
    let mut child =
        sandbox.command("exec galois rotate -o out").stdin(Stdio::piped()).spawn().unwrap();
    // Once the pipe has taken this much, both the spool and the output are open.
    std::io::Write::write_all(child.stdin.as_mut().unwrap(), &vec![0; 10 << 20]).unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert_eq!(sandbox.files(), [""; 0]);
}

#[test]
fn a_file_truncated_while_mapped_is_an_error() {
    const LENGTH: u64 = 3_000_100;
    let sandbox = Sandbox::new();
    // The first cut raises a bus error; the second, inside the last page, raises nothing.
    for (command, new_length) in
        [("factor --show", 0), ("factor --show", LENGTH - 1), ("rotate", 0)]
    {
        sandbox.write("word", vec![b'a'; LENGTH as usize]);
        let mut child = sandbox
            .command(&format!("galois {command} word"))
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        // The program now waits on the full pipe, with most of the file still to read.
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        std::fs::File::options()
            .write(true)
            .open(sandbox.path("word"))
            .unwrap()
            .set_len(new_length)
            .unwrap();
        let output = child.wait_with_output().unwrap();
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(
            output.status.code() == Some(2) && message.contains("word: the file was truncated"),
            "{command}: {message}"
        );
    }
}

#[test]
fn a_file_truncated_while_its_records_are_read_is_an_error() {
    let sandbox = Sandbox::new();
    for mode in ["--lines --no-fasta", "--fasta"] {
        sandbox.write("records", ">r\nGATTACA\n".repeat(300_000));
        // The program waits on the full pipe while the file is cut.
        let script =
            format!("galois rotate {mode} records | (head -c 1; : >records; cat) >/dev/null");
        sandbox.refuses(&script, "records: …truncated");
    }
}

#[test]
fn a_file_rewritten_while_it_is_read_is_an_error() {
    let sandbox = Sandbox::new();
    for mode in ["", "--lines"] {
        sandbox.write("text", "GATTACA\n".repeat(300_000));
        // The program waits on the full pipe while the first byte is overwritten.
        let rewrite = "(head -c 1; printf T 1<>text; cat) >/dev/null";
        let script = format!("touch -t 200001010000 text; galois rotate {mode} text | {rewrite}");
        sandbox.refuses(&script, "text: …changed");
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_result_that_is_lost_on_stderr_is_an_error() {
    let sandbox = Sandbox::new();
    sandbox.run("galois bwt --raw -w banana -o r 2>/dev/full").exits(2);
    sandbox.run("galois rotate --runs 1 -w banana -o r 2>/dev/full").exits(2);
    // Here stderr is a pipe whose only reader has closed it.
    sandbox
        .run("mkfifo p; exec 3<>p 4>p 3<&-; rm p; galois bwt --raw -w banana -o r 2>&4")
        .exits(2);
    assert_eq!(sandbox.files(), [""; 0]);
    sandbox.stdout("echo banana | galois bwt --raw --bijective 2>/dev/full");
}

#[test]
fn endless_streams_and_bombs_stop_at_max_size() {
    let sandbox = Sandbox::new();
    sandbox.write("bomb.gz", gzip(&vec![0; 1 << 20]).repeat(100));
    for input in ["/dev/zero", "--lines /dev/zero", "bomb.gz"] {
        sandbox.refuses(&format!("galois factor --max-size 6MB {input}"), "--max-size");
    }
    sandbox.stdout("printf abb | galois check --max-size 3 && printf abb >plain && galois check --max-size 1 plain");
}

#[test]
fn absurd_values_are_refused() {
    for option in [
        "--runs 0",
        "--threads 0",
        "--threads 100000",
        "--prefix 99999999999GiB",
        "--max-size 1e99",
        "--prefix=-1",
    ] {
        Sandbox::new().refuses(
            &format!("galois factor -w a {option}"),
            option.split([' ', '=']).next().unwrap(),
        );
    }
}
