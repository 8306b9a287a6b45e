//! Advice for a name that selects no set, corpus or file of the manifest.

use std::path::Path;

use super::Manifest;
use crate::terminal::escape;

/// A hint for an unknown `name` that looks like a path, a Pizza&Chili prefix or a known file.
pub fn advice(manifest: &Manifest, name: &str) -> Option<String> {
    let own_files = || {
        format!(
            "sets and corpora go by name, not by path; to measure your own files, run `galois factor {}`",
            escape::shell_word(name)
        )
    };
    if Path::new(name).exists() {
        return Some(own_files());
    }
    if let Some((whole, mebibytes)) = split_prefix_size(name)
        && let Some(whole) = full_name(manifest, whole)
    {
        return Some(format!(
            "for the first {mebibytes} MiB of that file, run `galois bench {whole} --prefix {mebibytes}MiB`"
        ));
    }
    if let Some(full_name) = full_name(manifest, name) {
        return Some(format!("the manifest has a file named {full_name}"));
    }
    let (directory, _) = name.split_once('/')?;
    manifest.entries_named(directory).next().is_none().then(own_files)
}

/// Pizza&Chili names the first 50 MiB of its file `dna` as `dna.50MB`.
fn split_prefix_size(name: &str) -> Option<(&str, u32)> {
    let (whole, size) = name.rsplit_once('.')?;
    let size = size.to_ascii_uppercase();
    Some((whole, size.strip_suffix("MB").or(size.strip_suffix("MIB"))?.parse().ok()?))
}

/// `<corpus>/<file>` for a `name` that ends in a known file, whether its corpus is right, wrong or absent.
fn full_name(manifest: &Manifest, name: &str) -> Option<String> {
    let file = format!("/{}", name.rsplit('/').next()?);
    let by_file = || manifest.entries().find(|entry| entry.to_string().ends_with(&file));
    Some(manifest.entries().find(|entry| entry.to_string() == name).or_else(by_file)?.to_string())
}
