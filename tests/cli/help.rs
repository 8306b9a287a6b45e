//! The help of each command.

use regex::Regex;

use crate::sandbox::Sandbox;

/// The subcommands that `help` lists, without clap's own `help`.
pub fn subcommands(help: &str) -> Vec<&str> {
    let (_, list) = help.split_once("Commands:\n").unwrap_or_default();
    let entries =
        list.lines().take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    entries
        .filter_map(|line| line.split_whitespace().next())
        .filter(|&name| name != "help")
        .collect()
}

/// The flags that `help` lists, without their dashes.
pub fn listed_flags(help: &str) -> Vec<String> {
    let listed = Regex::new(r"(?m)^  (?:-\w, |    )?--([a-z-]+)").unwrap();
    listed.captures_iter(help).map(|found| found[1].to_owned()).collect()
}

/// The help of `galois` and of every command below it, each after the name of its command.
pub fn of_all_commands() -> Vec<(String, String)> {
    let (sandbox, mut helps) = (Sandbox::new(), Vec::new());
    let mut commands = vec![String::from("galois")];
    while let Some(command) = commands.pop() {
        let help = sandbox.stdout(&format!("{command} --help"));
        commands.extend(subcommands(&help).iter().map(|name| format!("{command} {name}")));
        helps.push((command, help));
    }
    assert!(helps.len() > 20);
    helps
}

#[test]
fn a_command_mentions_only_its_own_flags() {
    let flag = Regex::new(r"--[a-z][a-z-]*").unwrap();
    for (command, help) in of_all_commands() {
        // The examples may call subcommands. `docs.rs` runs them.
        let (text, _) = help.split_once("\nExamples:").unwrap();
        let own: Vec<_> = listed_flags(text).iter().map(|name| format!("--{name}")).collect();
        for mentioned in flag.find_iter(text).map(|found| found.as_str().to_owned()) {
            assert!(own.contains(&mentioned), "the help of `{command}` mentions {mentioned}");
        }
    }
}

#[test]
fn positional_arguments_come_first_and_are_described() {
    // The summary stands beside the name, or indented on the next line.
    let positional = Regex::new(r"(?m)^  [<\[][A-Z]+[>\]](?:\.\.\.)?(\n? +[A-Z][a-z]+)?").unwrap();
    let mut positionals = 0;
    for (command, help) in of_all_commands() {
        let first_flag = help.find("\nOptions:").unwrap();
        for found in positional.captures_iter(&help) {
            assert!(found.get(0).unwrap().start() < first_flag, "{command}: {}", &found[0]);
            let summary = found.get(1).map_or("Possible", |word| word.as_str().trim());
            assert_ne!(summary, "Possible", "{command}: {} has no summary", &found[0]);
            positionals += 1;
        }
    }
    assert!(positionals > 15);
}
