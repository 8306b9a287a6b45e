//! Transforms and inverses of what does not fit the memory.
#![cfg(target_os = "linux")]

use std::io::{BufRead, BufReader};
use std::process::Stdio;

use crate::sandbox::{DISK, Sandbox};

fn with_noise(length: usize) -> Sandbox {
    let (sandbox, all_bytes) = (Sandbox::new(), Vec::from_iter(0..=255u8));
    sandbox.write("noise", Vec::from_iter(galois_words::words::random(&all_bytes, 1).take(length)));
    sandbox
}

#[test]
fn blocks_give_the_same_file_and_one_note() {
    let sandbox = with_noise(600_000);
    for variant in
        ["", "--bijective", "--kind lyndon", "--kind lyndon --bijective", "--raw", "--stats"]
    {
        let whole = sandbox.run(&format!("galois bwt {variant} noise -o whole")).exits(0);
        let script =
            format!("TMPDIR={DISK} galois bwt {variant} noise --memory 1MiB | cmp - whole");
        let outcome =
            sandbox.run(&script).exits(0).says(" blocks").says("675 kB of temporary space");
        assert_eq!(outcome.stderr.split_once('\n').unwrap().1, whole.stderr);
        let in_memory = format!("galois bwt {variant} noise --memory 6MB | cmp - whole");
        assert_eq!(sandbox.run(&in_memory).exits(0).stderr, whole.stderr);
        if !["--raw", "--stats"].contains(&variant) {
            sandbox
                .run(&format!("TMPDIR={DISK} galois unbwt whole --memory 1MiB | cmp - noise"))
                .exits(0)
                .says("temporary space");
        }
    }
}

#[test]
fn a_limit_on_data_alone_sends_the_work_to_blocks() {
    let sandbox = with_noise(4 << 20);
    let script = format!(
        "galois bwt noise -o whole; export TMPDIR={DISK}; ulimit -d 16000; galois bwt noise | cmp - whole && galois unbwt whole | cmp - noise"
    );
    sandbox.run(&script).exits(0).says(" blocks").says("external memory: inverting");
}

#[test]
fn damage_is_found_through_files_too() {
    let sandbox = with_noise(600_000);
    for variant in ["", "--bijective"] {
        sandbox.stdout(&format!("galois bwt {variant} noise -o stored"));
        let mut stored = sandbox.read("stored");
        stored[999] ^= 1;
        sandbox.write("stored", stored);
        sandbox.refuses(
            &format!("TMPDIR={DISK} galois unbwt stored --memory 1MiB -o out"),
            "stored: damaged",
        );
    }
    assert_eq!(sandbox.files(), ["noise", "stored"]);
}

#[test]
fn too_little_memory_is_refused_with_the_least_that_would_do() {
    let sandbox = Sandbox::new();
    std::fs::File::create(sandbox.path("sparse")).unwrap().set_len(96 << 20).unwrap();
    for command in [
        "bwt --method sort",
        "bwt --method sort --stats",
        "bwt --method sort --extended",
        "index",
        "index --circular",
    ] {
        sandbox.refuses(&format!("galois {command} sparse --memory 2MiB"), "--memory 3MiB");
        sandbox.refuses(&format!("galois {command} -w ab --memory 1MB"), "--memory 1MiB");
    }
    sandbox.stdout(
        "galois generate random --alphabet ab --length 1MB | dd of=sparse conv=notrunc status=none",
    );
    for command in ["unbwt --raw --row 0", "unbwt --extended"] {
        sandbox.refuses(&format!("galois {command} sparse --memory 2MiB"), "--memory 3MiB");
        sandbox.refuses(&format!("galois {command} -w ab --memory 1MB"), "--memory 1MiB");
    }
    sandbox.refuses("galois bench --offline --transforms --memory 1MB", "--memory 1MiB");
    sandbox.refuses("galois bench --offline --memory 1GB", "--transforms");
}

#[test]
fn temporary_space_is_refused_before_the_work_and_without_a_signal() {
    let sandbox = with_noise(2 << 20);
    for command in ["bwt", "unbwt --raw --bijective", "index", "bwt --extended"] {
        let galois = format!("galois {command} noise --memory 2MiB -o out");
        sandbox
            .refuses(&format!("ulimit -f 100; TMPDIR={DISK} {galois}"), "ulimit -f")
            .says("set TMPDIR");
        sandbox.refuses(&format!("TMPDIR=nowhere {galois}"), "nowhere (set TMPDIR)");
        sandbox.refuses(&format!("TMPDIR=/dev/shm {galois}"), "/dev/shm…in memory");
    }
    assert_eq!(sandbox.files(), ["noise"]);
}

#[test]
#[ignore = "needs the right to make namespaces"]
fn in_a_namespace_a_full_disk_is_an_error_at_once() {
    let script = "mkdir small; unshare -Urm bash -c 'mount -t tmpfs -o size=1m none small; TMPDIR=small galois bwt noise --memory 8MiB -o out'";
    let outcome = with_noise(2 << 20).refuses(script, "2.36 MB…small…TMPDIR…No space left");
    assert!(!outcome.stderr.contains("blocks"), "{outcome:?}");
}

#[test]
fn a_kill_leaves_nothing() {
    let (sandbox, directory) = (with_noise(8 << 20), tempfile::tempdir_in(DISK).unwrap());
    let mut command = sandbox.command("exec galois bwt noise --memory 1MiB -o out");
    let mut child = command.env("TMPDIR", directory.path()).stderr(Stdio::piped()).spawn().unwrap();
    let note = BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(note.contains("blocks"), "{note}");
    assert_eq!(
        (sandbox.files(), directory.path().read_dir().unwrap().count()),
        (vec!["noise".into()], 0)
    );
}

#[test]
fn an_empty_tmpdir_is_unset() {
    let sandbox = with_noise(600_000);
    let note = |setting: &str| {
        sandbox.run(&format!("{setting} galois bwt noise --memory 2MiB -o out")).stderr
    };
    assert!(note("TMPDIR=").contains("temporary space in /"));
    assert_eq!(note("TMPDIR="), note("unset TMPDIR;"));
}

/// A page that cannot be had is the same signal, whether its disk is full or its file was cut.
#[test]
fn a_temporary_file_that_loses_its_space_is_not_blamed_on_the_input() {
    let sandbox = with_noise(4_000_000);
    for input in ["noise", "<(cat noise)"] {
        let directory = tempfile::tempdir_in(DISK).unwrap();
        let place = directory.path().canonicalize().unwrap();
        let mut command = sandbox.command(&format!("exec galois bwt {input} --memory 1MiB"));
        command.env("TMPDIR", &place).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        let mut messages = BufReader::new(child.stderr.take().unwrap()).lines().map(Result::unwrap);
        assert!(messages.next().unwrap().contains("blocks"));
        for open in std::fs::read_dir(format!("/proc/{}/fd", child.id())).unwrap().flatten() {
            if open.path().read_link().is_ok_and(|file| file.starts_with(&place)) {
                std::fs::write(open.path(), "").unwrap();
            }
        }
        assert_eq!(child.wait_with_output().unwrap().status.code(), Some(2));
        let cause = format!(
            "error: cannot keep a temporary file in {} (set TMPDIR): the disk is full, or has failed",
            place.display()
        );
        assert_eq!(Vec::from_iter(messages), [cause]);
    }
}

/// A `ulimit` that leaves so many megabytes of address space. What the program takes depends on the build.
fn leaving_addresses(sandbox: &Sandbox, megabytes: usize) -> String {
    let starts = |megabytes: &usize| {
        let script = format!("ulimit -v {megabytes}000; galois check -w a");
        sandbox.command(&script).output().unwrap().status.success()
    };
    format!("ulimit -v {}000", (4..).find(starts).unwrap() + megabytes)
}

/// The `ulimit` that a refusal of `job` names.
fn advice(sandbox: &Sandbox, ulimit: &str, job: &str) -> String {
    let refusal =
        sandbox.refuses(&format!("{ulimit}; TMPDIR={DISK} galois {job}"), "; run with `ulimit");
    refusal.stderr.split('`').nth(1).unwrap().into()
}

#[test]
fn a_refusal_gives_the_ulimit_that_would_do() {
    let sandbox = with_noise(3 << 20);
    sandbox.stdout("galois bwt noise -o stored");
    let addresses = leaving_addresses(&sandbox, 6);
    for ulimit in [&addresses, "ulimit -d 5000", &format!("{addresses} -d 5000")] {
        for (job, expected) in [("bwt noise", "stored"), ("unbwt stored", "noise")] {
            let raised = advice(&sandbox, ulimit, job);
            sandbox.stdout(&format!("({raised}; TMPDIR={DISK} galois {job}) | cmp - {expected}"));
        }
    }
}

#[test]
fn gzip_fits_the_least_ulimit_that_the_work_needs() {
    let sandbox = with_noise(5_000_000);
    sandbox.stdout("galois bwt noise -o whole.gz");
    for ulimit in [&leaving_addresses(&sandbox, 8), "ulimit -d 5000"] {
        let job = "bwt noise --threads 8 -o out.gz";
        let raised = advice(&sandbox, ulimit, job);
        sandbox.stdout(&format!("({raised}; TMPDIR={DISK} galois {job}) && cmp out.gz whole.gz"));
    }
    // What only streams has less to spare.
    let rotate = "galois rotate noise --threads 8 -o";
    let ulimit = leaving_addresses(&sandbox, 11);
    sandbox
        .stdout(&format!("{rotate} whole.gz; ({ulimit}; {rotate} out.gz) && cmp out.gz whole.gz"));
}
