//! No flag is accepted and ignored, whichever other flag stands beside it.
//!
//! The test of the pairs tries only the commands and flags that this file lists, so it also passes on a
//! later version. A test of its own says which commands and flags the lists lack.

use std::collections::HashMap;

use regex::Regex;

use crate::help;
use crate::sandbox::{Sandbox, gzip};

/// These say only how to work, and change no answer.
const EXEMPT: [&str; 9] =
    ["threads", "engine", "method", "memory", "max-size", "timeout", "offline", "mirror", "help"];

/// A command, a flag, and a flag beside which the first has its wish already.
const FULFILLED: [[&str; 3]; 19] = [
    // An extended transform is a bare column, of the rotations of several words.
    ["bwt", "raw", "extended"],
    ["bwt", "bijective", "extended"],
    ["array rotations", "bijective", "extended"],
    ["unbwt", "raw", "extended"],
    ["unbwt", "bijective", "extended"],
    // A terminator implies a bare column.
    ["bwt", "raw", "terminator"],
    ["unbwt", "raw", "terminator"],
    // Sequences are ASCII, on which all kinds of symbol agree.
    ["factor", "symbols", "fasta"],
    ["array factors", "symbols", "fasta"],
    ["check", "symbols", "fasta"],
    ["grammar", "symbols", "fasta"],
    ["measure", "symbols", "fasta"],
    ["rotate", "symbols", "fasta"],
    ["rotate", "symbols", "both-strands"],
    // A header has no complement, so an input with two strands cannot begin like FASTA.
    ["rotate", "no-fasta", "both-strands"],
    // The input of a single transform is never read as FASTA.
    ["bwt", "no-fasta", "terminator"],
    // There are as many words in every order.
    ["enumerate", "kind", "count"],
    ["enumerate", "letter-order", "count"],
    // A content has a length, and any other is refused.
    ["enumerate", "length", "content"],
];

/// The flags that take no value.
const SWITCHES: &str = "bijective both-strands circular count extended fasta json lines list locate \
                        no-decompress no-fasta offset powers raw reverse run-length show stats transforms";

/// What follows a flag when it is tried, or `None` for an unlisted flag. No value is its flag's default.
fn value(flag: &str) -> Option<&'static str> {
    Some(match flag {
        _ if SWITCHES.split(' ').any(|switch| switch == flag) => "",
        "kind" => "lyndon",
        "word" => "AATéAGGCA",
        "symbols" => "signed-bytes",
        "prefix" => "7",
        "letter-order" => "TGyb",
        "format" => "csv",
        "only" => "z,r,v",
        "terminator" => "$",
        "as" => "u64",
        "output" => "out",
        "plot" => "plot",
        "runs" => "2",
        "iterations" | "row" | "sample" | "seed" => "3",
        "alphabet" => "aby",
        "length" => "6",
        "content" | "directive" => "3,3",
        "rules" => "a=ab,b=b",
        "patterns" => "records.gz",
        "manifest" => "mine.toml",
        "data-dir" => "elsewhere",
        _ => return None,
    })
}

/// The other arguments, or none for an unlisted command. A flag has an effect if it has one with any of them.
fn settings(command: &str) -> &'static [&'static str] {
    match command {
        "factor" | "check" | "rotate" | "grammar" | "measure" | "bwt" | "index" => &[
            "records.gz",
            "dna",
            "bytes",
            "signed",
            "record",
            "record -o out.gz",
            "dna -o out.gz",
            "dna.gz",
            "--stats record -o out.gz",
            "--stats dna",
            "--stats dna.gz",
            "plain",
            "accents",
            "--json dna",
            "--json records.gz",
            "--extended records.gz",
            "-o out.gz",
            "",
        ],
        "array factors" | "array suffixes" | "array lcp" | "array rotations" => &[
            "--fasta records.gz",
            "--lines bytes",
            "-w banana",
            "records.gz",
            "dna",
            "bytes",
            "signed",
            "record",
            "record -o out.gz",
            "dna -o out.gz",
            "dna.gz",
            "accents",
            "-o out.gz",
            "",
        ],
        "unbwt" => &[
            "container.gz",
            "--row 3 column",
            "--raw column",
            "--raw --row 3 column",
            "--raw --bijective column",
            "--bijective column -o out.gz",
            "--raw --bijective column.gz",
            "--raw column.gz",
            "--bijective column",
            "--bijective",
            "column",
            "column.gz",
            "--raw --row 3",
            "--raw --bijective -o out.gz",
            "--extended",
            "ordered",
            "terminated",
            "terminated.gz",
            "--terminator $ terminated",
            "--terminator $ terminated.gz",
            "--terminator $",
            "--kind lyndon terminated.gz",
            "--kind lyndon terminated -o out.gz",
        ],
        "search" => &["dna.idx TTA", "dna.idx TGA", "dna.idx", "text.idx"],
        "bench" => {
            &["--offline mine", "--offline --manifest mine.toml mine", "--offline calgary/bib"]
        }
        "corpus list" => &[""],
        "corpus verify" | "corpus path" => &["mine", "calgary"],
        "corpus fetch" => {
            &["--offline mine", "--offline --manifest mine.toml mine", "--offline builtin"]
        }
        "generate" => &["random --length 20", "random", "fibonacci"],
        "enumerate" => &["--length 7", ""],
        "completions" => &["bash"],
        "man" => &[""],
        _ => &[],
    }
}

struct Lab {
    sandbox: Sandbox,
    timings: Regex,
    /// `None` for a command line that is refused.
    results: HashMap<String, Option<String>>,
}

impl Lab {
    fn new() -> Self {
        let sandbox = Sandbox::new();
        let records = ">a\nTTAGGCATCAGT\n>b\nCAGATTACATG\n";
        sandbox.write("records.gz", gzip(records.as_bytes()));
        for (name, word) in [
            ("dna", "TTAGGCATCAGTTCAGGGTATTCTAT"),
            ("column", "ebdacbaedcab"),
            ("terminated", "annb$aa"),
            ("ordered", "TT$GG"),
        ] {
            sandbox.write(name, word);
            sandbox.write(&format!("{name}.gz"), gzip(word.as_bytes()));
        }
        sandbox.write("record", ">AAAAATTGCA\nTTAGGCATCAGTTCAGGGTATTCTAT");
        sandbox.write("bytes", "TéGAéTTbé\nébéaTGé");
        sandbox.write("signed", "AéAC");
        sandbox.write("plain", "CCAAC");
        sandbox.write("accents", "aébaa");
        sandbox.write("mine.toml", "[[corpus]]\nname = 'mine'\nfile = [{ name = 'x', size = 9 }]");
        sandbox.write("data/mine/x", "éTGaébé".as_bytes().get(..9).unwrap());
        sandbox.write("elsewhere/mine/x", "béabéab");
        sandbox.write("elsewhere/calgary/bib", "");
        sandbox.stdout(
            "galois bwt -w banana -o container.gz; galois index --fasta records.gz -o dna.idx; galois index dna -o text.idx",
        );
        let timings = [
            r"[\d.]+ ([nµm]?s|[kMG]?B/s)\b|\d[\d.]*e-\d+|0\.\d{4,}",
            r"[\d.]+ times|(?m)^(fast|state machine, Duval|the same,) .*",
            // What they move: the columns of a table, and the bars of a plot with their labels.
            r#"─+|<rect x="742".*|<text .*B/s</text>| +"#,
        ];
        let timings = Regex::new(&timings.join("|")).unwrap();
        Self { sandbox, timings, results: HashMap::new() }
    }

    /// The commands that clap lists below `command`, or that command itself.
    fn commands(&self, command: &str) -> Vec<String> {
        let help = self.sandbox.stdout(&format!("galois {command} --help"));
        let names = help::subcommands(&help);
        if names.is_empty() {
            return vec![command.trim().into()];
        }
        names.iter().flat_map(|name| self.commands(&format!("{command} {name}"))).collect()
    }

    /// The name of each flag that clap lists, unless it is exempt.
    fn flags(&self, command: &str) -> Vec<String> {
        let help = self.sandbox.stdout(&format!("galois {command} --help"));
        let names = help::listed_flags(&help).into_iter();
        names.filter(|name| !EXEMPT.contains(&name.as_str())).collect()
    }

    /// All that a command line prints and writes, but for timings and hints.
    fn run(&self, line: &str) -> Option<String> {
        let sandbox = &self.sandbox;
        let outcome = sandbox.run_galois(line);
        assert!((0..=2).contains(&outcome.status), "{line}: {outcome:?}");
        let notes = outcome.stderr.lines().filter(|line| !line.starts_with("hint:"));
        let mut parts: Vec<_> = notes.map(String::from).chain([outcome.stdout]).collect();
        for name in ["out", "out.gz", "plot"].into_iter().filter(|name| sandbox.path(name).exists())
        {
            let bytes = sandbox.read(name);
            parts.push(match std::io::read_to_string(flate2::read::GzDecoder::new(&bytes[..])) {
                Ok(text) => format!("{name}, packed: {text}"),
                Err(_) => format!("{name}: {}", String::from_utf8_lossy(&bytes)),
            });
            std::fs::remove_file(sandbox.path(name)).unwrap();
        }
        let is_refused = outcome.status == 2 && outcome.stderr.contains("error:");
        (!is_refused).then(|| self.timings.replace_all(&parts.join("\n"), "").into_owned())
    }

    /// The result of a line without the flag in question. Two calls must agree, or noise would pass for the effect
    /// of that flag.
    fn baseline(&mut self, line: String) -> Option<String> {
        if !self.results.contains_key(&line) {
            let result = self.run(&line);
            if result.is_some() {
                assert_eq!(result, self.run(&line), "{line}");
            }
            self.results.insert(line.clone(), result);
        }
        self.results[&line].clone()
    }

    /// Whether `flag` is accepted beside `other` with some arguments, and changes nothing with any.
    fn is_ignored(&mut self, command: &str, [name, flag]: &[String; 2], other: &str) -> bool {
        let mut is_accepted = false;
        for setting in settings(command) {
            let without = format!("{command} {setting} {other}");
            let is_fulfilled = |[ours, wish, by]: &[&str; 3]| {
                [command, name] == [*ours, *wish] && without.contains(&format!("--{by}"))
            };
            if !FULFILLED.iter().any(is_fulfilled)
                && let Some(with) = self.run(&format!("{without} {flag}"))
            {
                if Some(with) != self.baseline(without) {
                    return false;
                }
                is_accepted = true;
            }
        }
        is_accepted
    }
}

#[test]
fn every_command_and_flag_is_listed_here() {
    let (lab, mut unlisted) = (Lab::new(), Vec::new());
    for command in lab.commands("") {
        let flags = lab.flags(&command).into_iter().filter(|flag| value(flag).is_none());
        unlisted.extend(flags.map(|flag| format!("{command}: --{flag} needs a row in `value`")));
        if settings(&command).is_empty() {
            unlisted.push(format!("{command} needs a row in `settings`"));
        }
    }
    assert!(unlisted.is_empty(), "{unlisted:#?}");
}

#[test]
fn every_flag_takes_effect_or_is_refused_beside_every_other() {
    let mut lab = Lab::new();
    let (mut ignored, mut pairs) = (Vec::new(), 0);
    for command in lab.commands("").into_iter().filter(|command| !settings(command).is_empty()) {
        let typed = |name: String| Some([name.clone(), format!("--{name} {}", value(&name)?)]);
        let flags: Vec<_> = lab.flags(&command).into_iter().filter_map(typed).collect();
        let nothing = ["nothing".into(), String::new()];
        assert!(lab.is_ignored(&command, &nothing, ""), "{command} would let any flag pass");
        for flag in &flags {
            if lab.is_ignored(&command, flag, "") {
                ignored.push(format!("{command}: --{}", flag[0]));
            }
            for [other_name, other] in flags.iter().filter(|&other| other != flag) {
                pairs += 1;
                if lab.is_ignored(&command, flag, other) {
                    ignored.push(format!("{command}: --{} beside --{other_name}", flag[0]));
                }
            }
        }
    }
    assert!(pairs > 500, "{pairs}");
    assert!(ignored.is_empty(), "{ignored:#?}");
}

#[test]
fn a_letter_order_never_reaches_a_stored_transform() {
    for flags in [
        "--raw --kind lyndon",
        "--bijective",
        "--kind lyndon",
        "--extended --kind lyndon",
        "--extended",
    ] {
        let script = format!("galois bwt {flags} --letter-order nba -w banana");
        assert_eq!(Sandbox::new().refuses(&script, "--letter-order goes with --stats").stdout, "");
    }
}

#[test]
fn a_plot_does_not_replace_its_table() {
    Sandbox::new().refuses("galois factor -w ab --plot x -o ./x", "--plot…-o…name x");
}
