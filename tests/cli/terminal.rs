//! What differs on a terminal.

use std::fs::File;
use std::io::Read;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use unicode_width::UnicodeWidthStr;

use crate::sandbox::{DISK, Sandbox};

/// Everything that `script` shows when all three of its streams are a terminal.
pub fn on_terminal(script: &str) -> String {
    on_terminal_of_width(100, script)
}

pub fn on_terminal_of_width(width: u16, script: &str) -> String {
    let sandbox = Sandbox::new();
    let size = nix::pty::Winsize { ws_row: 24, ws_col: width, ws_xpixel: 0, ws_ypixel: 0 };
    let terminal = nix::pty::openpty(&size, None).unwrap();
    let side = || terminal.slave.try_clone().unwrap();
    let mut command = sandbox.command(&format!("{script}; echo status $?; echo END"));
    let mut child =
        command.env("TERM", "xterm").stdin(side()).stdout(side()).stderr(side()).spawn().unwrap();
    let (mut screen, mut master) = (Vec::new(), File::from(terminal.master));
    while !screen.ends_with(b"END\r\n") {
        let mut buffer = [0; 4096];
        let count = master.read(&mut buffer).unwrap();
        screen.extend(&buffer[..count]);
    }
    child.wait().unwrap();
    String::from_utf8_lossy(&screen).into_owned()
}

#[test]
fn no_input_shows_help() {
    let screen = on_terminal("NO_COLOR=1 galois check");
    assert!(screen.contains("Usage: galois check [OPTIONS] [FILE]"), "{screen}");
    assert!(screen.contains("Examples:") && screen.contains("status 2"), "{screen}");
}

#[test]
fn binary_is_not_dumped() {
    for script in ["galois bwt -w banana", r"printf 'a\033[2J' | galois rotate"] {
        let screen = on_terminal(script);
        assert!(screen.contains("use -o FILE") && screen.contains("status 2"), "{screen}");
    }
    assert!(on_terminal("printf aab | galois rotate").starts_with("aba\r\nstatus 0"));
}

/// The text is longer than the pieces in which it is restored and checked, and those pieces split characters.
#[test]
fn a_long_restored_text_is_checked_as_a_whole() {
    let text = format!(r"printf 'x {}\n%.0s' $(seq 3000)", "€".repeat(38));
    let screen = on_terminal(&format!("{text} | galois bwt | galois unbwt"));
    assert_eq!((screen.matches('€').count(), screen.contains("status 0")), (114_000, true));
    for ending in [r"\033", r"\342\202"] {
        let screen =
            on_terminal(&format!("({text}; printf '{ending}') | galois bwt | galois unbwt"));
        assert!(screen.contains("use -o FILE") && !screen.contains('€'), "{ending}");
    }
}

#[test]
fn no_color_is_respected() {
    assert!(on_terminal("galois check missing").contains('\u{1b}'));
    assert!(
        !on_terminal("export NO_COLOR=1; galois check missing; galois --help").contains('\u{1b}')
    );
}

#[test]
fn progress_shows_on_a_terminal_during_long_work_only() {
    let slow = "(sleep 2; printf aba) | galois check";
    let screen = on_terminal(slow);
    assert!(screen.contains("B/s  stdin") && !screen.contains("0/1"), "{screen}");
    assert!(!on_terminal("galois check -w aba").contains("B/s"));
    assert_eq!(Sandbox::new().run(slow).stderr, "");
}

#[test]
fn tables_fit_the_terminal_and_say_once_how_to_see_everything() {
    let long = "mkdir -p a/very/long/path/that/leads/to; printf aba | tee a/very/long/path/that/leads/to/{one,another}-file-with-a-long-name >/dev/null";
    for (script, kept) in [
        ("galois bench --offline --prefix 1000".to_owned(), "builtin/fibonacci"),
        ("galois bench --offline --prefix 1000 --transforms".into(), "bijective"),
        (format!("{long}; galois factor a"), "…"),
    ] {
        let screen = on_terminal_of_width(80, &format!("export NO_COLOR=1; {script}"));
        let mut lines = screen.lines().map(|line| line.rsplit("\u{1b}[2K").next().unwrap());
        assert!(lines.all(|line| line.chars().count() <= 80), "{screen}");
        assert!(screen.contains(kept) && screen.matches("| less -S").count() == 1, "{screen}");
        let piped = on_terminal_of_width(80, &format!("{script} | cat"));
        assert!(piped.contains("speed") && !piped.contains("| less -S"), "{piped}");
    }
}

#[test]
fn progress_counts_the_bytes_of_records() {
    let screen = on_terminal("(yes aab | head -n 1000; sleep 2) | galois rotate --lines -o out");
    assert!(screen.contains("4.00 kB, "), "{screen}");
}

#[test]
fn work_in_blocks_shows_its_share_and_the_time_left() {
    let screen = on_terminal(&format!(
        "galois generate random --length 8MiB | TMPDIR={DISK} galois bwt --memory 1MiB -o out"
    ));
    assert!(screen.contains("%, ") && screen.contains(" left  alternating BWT"), "{screen}");
}

#[test]
fn a_wide_name_fits_the_progress_line() {
    let name = "漢字".repeat(30);
    let script =
        format!("mkfifo {name}; (sleep 1; printf aba) 1<>{name} & galois rotate {name} -o out");
    let screen = on_terminal_of_width(60, &script);
    let drawn: Vec<_> =
        screen.split(['\r', '\n', '\u{1b}']).filter(|line| line.contains('漢')).collect();
    assert!(!drawn.is_empty(), "{screen}");
    assert!(drawn.iter().all(|line| line.trim_start_matches("[2K").width() <= 60), "{screen}");
}

fn awkward_text() -> impl Strategy<Value = String> {
    let pieces = [
        "a",
        "b/",
        " ",
        "❤️",
        "❤",
        "\u{fe0f}",
        "👨‍👩‍👧",
        "\u{200d}",
        "🇩🇪",
        "🇩",
        "1️⃣",
        "漢",
        "e\u{301}",
        "\u{301}",
        "لا",
        "\t",
        "\u{1b}[2J",
        "\u{202e}",
    ];
    prop::collection::vec((prop::sample::select(pieces.to_vec()), 1..20usize), 1..6)
        .prop_map(|runs| runs.iter().map(|(piece, count)| piece.repeat(*count)).collect())
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 300, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn any_table_fits_any_terminal(
        words in prop::collection::vec(awkward_text(), 1..4),
        width in 1..130u16,
        // With the width of the columns that cannot be cut, or left out.
        (command, least_width) in prop::sample::select(vec![
            ("galois check \"${words[@]/#/-w}\" -- \"${words[@]}\"", 22),
            ("galois factor \"${words[@]/#/-w}\"", 24),
            ("galois bwt --stats --extended \"${words[@]/#/-w}\"", 40),
            ("printf '>%s\nAAAA\n' \"${words[@]}\" | galois index --fasta | galois search - --locate A \"${words[@]}\"", 13),
        ]),
    ) {
        let script = format!("words=('{}'); {{ {command}; }} 2>errors; ! grep -c panicked errors >&2", words.join("' '"));
        let screen = on_terminal_of_width(width, &script);
        let (table, _) = screen.split_once("0\r\nstatus 0").expect("nothing panics");
        prop_assert!(table.lines().count() > 1, "{screen}");
        prop_assert!(table.lines().all(|line| line.width() <= least_width.max(width.into())), "{screen}");
    }
}
