//! The imports of the library and of the program follow the layers that `docs/internals/architecture.md` draws.

use std::collections::HashMap;
use std::fs;
use std::path::Path;

use regex::Regex;
use walkdir::WalkDir;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The row of each module in the first drawing after `heading`, counted from the top.
fn drawing(heading: &str) -> HashMap<String, usize> {
    let page = fs::read_to_string(Path::new(ROOT).join("docs/internals/architecture.md")).unwrap();
    let lines = page.lines().skip_while(|line| !line.starts_with(heading));
    let rows =
        lines.skip_while(|&line| line != "```text").skip(1).take_while(|&line| line != "```");
    let modules =
        rows.zip(0..).flat_map(|(line, row)| line.split_whitespace().map(move |name| (name, row)));
    modules.map(|(name, row)| (name.to_owned(), row)).collect()
}

/// The first name of each path from `crate` in a file, outside its comments.
fn imports(file: &Path) -> Vec<String> {
    let source = fs::read_to_string(file).unwrap();
    let code = Vec::from_iter(source.lines().filter(|line| !line.trim_start().starts_with("//")))
        .join(" ");
    let paths = Regex::new(r"crate::(\w+|\{[^;]*)").unwrap();
    let first_names = Regex::new(r"(\w+)(::\w+|::\{[^}]*\})*").unwrap();
    let mut names = Vec::new();
    for path in paths.captures_iter(&code) {
        names.extend(first_names.captures_iter(&path[1]).map(|name| name[1].to_owned()));
    }
    names
}

/// The module that defines a name at the root of the library.
fn home(name: &str) -> &str {
    match name {
        "Order" => "order",
        "Rotation" | "Run" | "Verdict" => "answer",
        "check" | "factorize" | "least_rotation" => "scalar",
        "Error" => "error",
        "Config" | "Job" | "Method" | "Plan" | "Scratch" => "plan",
        module => module,
    }
}

fn assert_layers(heading: &str, directory: &str) {
    let (rows, directory) = (drawing(heading), Path::new(ROOT).join(directory));
    let row = |module: &str| *rows.get(module).unwrap_or_else(|| panic!("{module} is not drawn"));
    let (mut modules, mut wrong) = (0, Vec::new());
    for entry in fs::read_dir(directory).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if ["lib", "main"].contains(&module) || module.starts_with('.') {
            continue;
        }
        modules += 1;
        let files = WalkDir::new(&path).into_iter().map(|entry| entry.unwrap().into_path());
        for file in files.filter(|file| file.extension().is_some_and(|extension| extension == "rs"))
        {
            for name in imports(&file).iter().map(|name| home(name)) {
                if name != module && row(name) <= row(module) {
                    wrong.push(format!("{} imports {name}", file.display()));
                }
            }
        }
    }
    assert!(wrong.is_empty(), "{wrong:#?}");
    assert_eq!(modules, rows.len(), "the drawing and the source have different modules");
}

#[test]
fn the_library_imports_only_from_lower_layers() {
    assert_layers("## The library", "crates/galois-words/src");
}

#[test]
fn the_program_imports_only_from_lower_layers() {
    assert_layers("## The program", "src");
}
