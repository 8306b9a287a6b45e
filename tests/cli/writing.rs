//! What `-o` must not damage.

use std::fs;
use std::os::unix::fs::{MetadataExt, chown};

use crate::sandbox::{Sandbox, gzip};

fn is_root(sandbox: &Sandbox) -> bool {
    sandbox.path("").metadata().unwrap().uid() == 0
}

/// Runs `galois` as a user whom permissions bind.
fn unprivileged(sandbox: &Sandbox) -> &'static str {
    if !is_root(sandbox) {
        return "galois";
    }
    sandbox.stdout("chmod 777 .; cp \"$(command -v galois)\" .");
    "setpriv --reuid 65534 --regid 65534 --clear-groups ./galois"
}

#[test]
fn output_is_packed_as_its_name_says() {
    let sandbox = Sandbox::new();
    for (name, magic) in [
        ("a.gz", &b"\x1f\x8b"[..]),
        ("a.bz2", b"BZh"),
        ("a.xz", b"\xfd7zXZ"),
        ("a.zst", b"\x28\xb5\x2f\xfd"),
    ] {
        sandbox.stdout(&format!(r"printf '>r\nTA\n' | galois rotate --fasta -o {name} && galois rotate --fasta {name} -o {name}"));
        assert!(sandbox.read(name).starts_with(magic), "{name}");
        assert_eq!(sandbox.stdout(&format!("galois rotate --fasta {name}")), ">r\nAT\n");
        assert_eq!(
            sandbox.stdout(&format!("galois rotate -w ba --no-decompress -o {name}; cat {name}")),
            "ab\n"
        );
    }
}

#[test]
fn restored_bytes_are_not_packed_twice() {
    let sandbox = Sandbox::new();
    sandbox.write("a.gz", gzip(b"banana"));
    sandbox.stdout("galois bwt --no-decompress a.gz | galois unbwt -o same.gz; galois bwt a.gz | galois unbwt -o again.gz");
    assert_eq!(sandbox.read("same.gz"), sandbox.read("a.gz"));
    assert_eq!(sandbox.stdout("gzip -dc again.gz"), "banana");
}

#[test]
fn a_read_only_file_or_directory_is_refused() {
    let sandbox = Sandbox::new();
    let galois = unprivileged(&sandbox);
    sandbox.stdout("mkdir closed; printf old | tee locked closed/open; chmod 444 locked; chmod 666 closed/open; chmod 555 closed");
    sandbox.refuses(
        &format!("{galois} rotate -w ba -o locked"),
        "cannot write locked: Permission denied",
    );
    sandbox.refuses(&format!("{galois} rotate -w ba -o closed/open"), "the directory closed");
    assert_eq!(sandbox.stdout("chmod 755 closed; cat locked closed/open"), "oldold");
}

#[test]
#[ignore = "needs root"]
fn as_root_owners_are_kept_and_nothing_stays_in_a_sticky_directory() {
    let sandbox = Sandbox::new();
    sandbox.write("theirs", "old");
    chown(sandbox.path("theirs"), Some(12), Some(34)).unwrap();
    sandbox.stdout("galois rotate -w ba -o theirs");
    let metadata = fs::metadata(sandbox.path("theirs")).unwrap();
    assert_eq!([metadata.uid(), metadata.gid()], [12, 34]);

    let galois = unprivileged(&sandbox);
    sandbox.refuses(
        &format!("chmod 666 theirs; chmod +t .; {galois} rotate -w dc -o theirs"),
        "cannot write theirs",
    );
    assert_eq!(
        (sandbox.files(), sandbox.read("theirs")),
        (vec!["galois".into(), "theirs".into()], b"ab\n".into())
    );
}

#[test]
#[ignore = "needs setfacl, and a file system with ACLs"]
fn with_setfacl_an_acl_is_kept_and_none_is_inherited() {
    let sandbox = Sandbox::new();
    let before = sandbox.stdout("touch with without; chmod 640 with*; setfacl -m u:12:rw with; setfacl -d -m u:34:rw .; getfacl with*");
    assert_eq!(
        sandbox.stdout(
            "galois rotate -w ba -o with && galois rotate -w ba -o without && getfacl with*"
        ),
        before
    );
}

#[test]
fn odd_names() {
    let sandbox = Sandbox::new();
    sandbox.refuses("galois rotate -w ba -o newdir/", "cannot write newdir/");
    assert_eq!(sandbox.files(), [""; 0]);
    assert_eq!(
        sandbox.stdout(&format!("galois rotate -w ba -o {0}; cat {0}", "n".repeat(250))),
        "ab\n"
    );
    assert!(
        sandbox.stdout("galois man -o home/man1/galois.1; cat home/man1/galois.1").contains(".TH")
    );
}

#[test]
fn a_list_of_several_records_is_refused_before_it_begins() {
    assert_eq!(
        Sandbox::new()
            .refuses(r"printf 'ab\nba\n' | galois factor --lines --list", "--list")
            .stdout,
        ""
    );
}

#[test]
#[ignore = "needs setfacl, and the right to make namespaces"]
fn in_a_namespace_an_inherited_acl_is_kept_and_a_mounted_file_is_refused_at_once() {
    let sandbox = Sandbox::new();
    let before =
        sandbox.stdout("setfacl -d -m u:34:rw .; touch own mounted; chmod 640 own; getfacl own");
    let after =
        sandbox.stdout("unshare -U --map-current-user galois rotate -w ba -o own && getfacl own");
    assert_eq!((after, sandbox.read("own")), (before, b"ab\n".into()));

    let endless = "mount --bind own mounted; galois rotate --max-size 1kB /dev/zero -o mounted";
    let outcome = sandbox
        .refuses(&format!("unshare -Urm bash -c '{endless}'"), "cannot write mounted…is mounted");
    assert!(!outcome.stderr.contains("--max-size"), "{outcome:?}");
}

#[test]
#[cfg(target_os = "linux")]
fn gzip_is_the_same_on_any_threads_and_fits_a_data_limit() {
    let sandbox = Sandbox::new();
    sandbox.stdout("head -c 1M /dev/urandom >word; galois generate random --length 9MB >>word; galois rotate word -o plain");
    for threads in [1, 3, 1024] {
        sandbox.stdout(&format!("ulimit -d 65536; galois rotate word --threads {threads} -o {threads}.gz && cmp 1.gz {threads}.gz"));
    }
    sandbox.stdout("gzip -dc 1.gz | cmp - plain && galois rotate 1.gz | cmp - plain");
}

#[test]
fn packed_output_that_an_error_cuts_short_is_not_whole() {
    let sandbox = Sandbox::new();
    sandbox
        .stdout(r"mkfifo pipe.gz; (galois generate random --length 9MB; printf '\n\xff\n') >words");
    sandbox.refuses("cat pipe.gz >cut.gz & galois rotate --lines words -o pipe.gz; status=$?; wait; exit $status", "pipe.gz was not finished");
    assert!(sandbox.read("cut.gz").len() > 100_000);
    sandbox.run("gzip -t cut.gz").exits(1).says("unexpected end");
}

#[test]
#[ignore = "needs bgzip and samtools"]
fn with_samtools_bgz_is_indexed() {
    let script = "(echo '>a'; galois generate random --alphabet CGT --length 200kB; echo AA) | galois rotate --fasta --kind lyndon -o a.fa.bgz";
    assert_eq!(
        Sandbox::new()
            .stdout(&format!("{script} && bgzip -t a.fa.bgz && samtools faidx a.fa.bgz a:1-2")),
        ">a:1-2\nAA\n"
    );
}
