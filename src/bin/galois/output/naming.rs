//! Choosing the format of an output file by its name.
//!
//! Where no flag gives the format, the extension chooses one. An extension that promises a format
//! which will not be written gets a hint, and changes nothing.

use std::path::Path;

use crate::args::{ArrayFormat, Format};
use crate::system::compression::Compression;
use crate::terminal::message;

/// The format of a report that goes to `path`, if no flag gives one.
pub fn of_report(path: Option<&Path>) -> Format {
    if let Some(format) = named_report_format(path) {
        return format;
    }
    if let "tsv" | "xls" | "xlsx" | "ods" | "html" | "htm" | "xml" | "pdf" | "parquet" | "yaml"
    | "yml" = &*extension(path)
    {
        hint(
            path,
            "an aligned text table",
            "name it *.csv, *.json, *.jsonl, *.md or *.tex to get one of those formats",
        );
    }
    Format::Table
}

/// Gives a hint if `path` names a report format, since `factor --list` without `--format` writes bare
/// lines of numbers.
pub fn check_bare_list(path: Option<&Path>) {
    if named_report_format(path).is_some() {
        hint(
            path,
            "lines of three numbers with tabs between them",
            "add --format to get the format that it names",
        );
    }
}

fn named_report_format(path: Option<&Path>) -> Option<Format> {
    Some(match &*extension(path) {
        "json" => Format::Json,
        "jsonl" | "ndjson" => Format::Jsonl,
        "csv" => Format::Csv,
        "md" | "markdown" => Format::Markdown,
        "tex" | "latex" => Format::Latex,
        _ => return None,
    })
}

/// The format of an array that goes to `path`, if no flag gives one.
pub fn of_array(path: Option<&Path>) -> ArrayFormat {
    let remedy = match &*extension(path) {
        "npy" => return ArrayFormat::Npy,
        "u32" | "i32" | "uint32" | "int32" => "add --as u32 to get bare numbers of 4 bytes",
        "u64" | "i64" | "uint64" | "int64" => "add --as u64 to get bare numbers of 8 bytes",
        "bin" | "raw" => "add --as u32 or --as u64 to get bare binary numbers",
        "npz" | "json" | "jsonl" | "csv" | "tsv" | "parquet" | "h5" | "hdf5" | "mat" | "pkl" => {
            "name it *.npy to get NumPy's format, or add --as u32 to get bare binary numbers"
        }
        _ => return ArrayFormat::Text,
    };
    hint(path, "numbers as text, with spaces between them", remedy);
    ArrayFormat::Text
}

pub fn is_npy(path: Option<&Path>) -> bool {
    extension(path) == "npy"
}

/// Gives a hint if `path` names another picture format, since `--plot` always draws SVG.
pub fn check_plot(path: &Path) {
    if let "png" | "pdf" | "eps" | "ps" | "jpg" | "jpeg" | "gif" | "webp" | "tif" | "tiff" | "bmp"
    | "tex" | "pgf" | "tikz" = &*extension(Some(path))
    {
        hint(
            Some(path),
            "an SVG picture",
            "name it *.svg, and convert it with a program such as rsvg-convert or Inkscape",
        );
    }
}

/// The extension in lower case, or an empty string. A compression suffix is skipped: `a.csv.gz` has
/// `csv`.
fn extension(path: Option<&Path>) -> String {
    let Some(path) = path else { return String::new() };
    let path =
        if Compression::of_name(path).is_some() { path.with_extension("") } else { path.into() };
    path.extension().unwrap_or_default().to_string_lossy().to_ascii_lowercase()
}

fn hint(path: Option<&Path>, content: &str, remedy: &str) {
    if let Some(path) = path {
        message::hint(format_args!("{} gets {content}; {remedy}", path.display()));
    }
}
