//! The `console` examples in the README and the manual.

use std::fs;
use std::path::Path;

use regex::Regex;

use crate::sandbox::Sandbox;

/// Hides what depends on the machine: timings, the widths that they cause, and the environment.
fn comparable(text: &str) -> String {
    let measured =
        Regex::new(r#"[\d.]+ ([nµm]?s|[kMG]?B/s)\b|seconds":[\d.e-]+|"environment": .*|─+"#)
            .unwrap();
    let text = measured.replace_all(text, "~");
    text.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" ") + "\n").collect()
}

#[test]
fn console_examples_print_what_they_show() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let manual = fs::read_dir(root.join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for page in manual
        .filter(|path| path.extension() == Some("md".as_ref()))
        .chain([root.join("README.md")])
    {
        // A page's examples share a directory, so that one can use the files of another.
        let sandbox = Sandbox::new();
        for block in fs::read_to_string(&page).unwrap().split("```console").skip(1) {
            for example in block.split("\n```").next().unwrap().split("\n$ ").skip(1) {
                let (command, shown) = example.split_once('\n').unwrap_or((example, ""));
                assert!(
                    !command.contains("fetch")
                        && (!command.contains("bench") || command.contains("--offline")),
                    "{command} could download"
                );
                let printed = sandbox.run(&format!("exec 2>&1; {command}")).stdout;
                assert_eq!(
                    comparable(&printed),
                    comparable(shown),
                    "{}: {command}",
                    page.display()
                );
                examples += 1;
            }
        }
    }
    assert!(examples > 15);
}
