//! Hints for a name on the command line that matches no set, corpus or file of the manifest.

use std::path::Path;

use crate::terminal::escape;

/// A hint for an unknown `name` that looks like a path, a Pizza&Chili prefix or a known file. `files`
/// lists every file of the manifest as `corpus/file`.
pub fn hint(name: &str, files: &[String]) -> Option<String> {
    let advice = "sets and corpora go by name, not by path; to measure your own files";
    let own_files = format!("{advice}, run `galois factor {}`", escape::shell_word(name));
    if Path::new(name).exists() {
        return Some(own_files);
    }
    if let Some((whole, mebibytes)) = split_prefix_size(name)
        && let Some(whole) = full_name(whole, files)
    {
        let command = format!("galois bench {whole} --prefix {mebibytes}MiB");
        return Some(format!("for the first {mebibytes} MiB of that file, run `{command}`"));
    }
    if let Some(full_name) = full_name(name, files) {
        return Some(format!("the manifest has a file named {full_name}"));
    }
    let directory = &name[..=name.find('/')?];
    let is_corpus = files.iter().any(|file| file.starts_with(directory));
    (!is_corpus).then_some(own_files)
}

/// Splits `dna.50MB`, which is how Pizza&Chili names the first 50 MiB of `dna`, into `dna` and 50.
fn split_prefix_size(name: &str) -> Option<(&str, u32)> {
    let (whole, size) = name.rsplit_once('.')?;
    let size = size.to_ascii_uppercase();
    Some((whole, size.strip_suffix("MB").or(size.strip_suffix("MIB"))?.parse().ok()?))
}

/// Finds the `corpus/file` that `name` means, even if `name` has the wrong corpus or none.
fn full_name<'a>(name: &str, files: &'a [String]) -> Option<&'a String> {
    let ending = format!("/{}", name.rsplit('/').next()?);
    let exact = files.iter().find(|file| *file == name);
    exact.or_else(|| files.iter().find(|file| file.ends_with(&ending)))
}
