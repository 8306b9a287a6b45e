//! Choosing the format of an output file by its name, where no flag names a format.
//!
//! Where no flag gives the format, the extension chooses one. An extension that promises a format which
//! cannot be written is refused.

use std::path::Path;

use anyhow::{Result, bail};

use crate::args::{ArrayArgs, ArrayFormat, Format};
use crate::system::compression::inner_extension;

/// The format of a report that the name `path` asks for, if any.
pub fn of_report(path: Option<&Path>) -> Result<Option<Format>> {
    Ok(Some(match &*extension(path) {
        "json" => Format::Json,
        "jsonl" | "ndjson" => Format::Jsonl,
        "csv" => Format::Csv,
        "md" | "markdown" => Format::Markdown,
        "tex" | "latex" => Format::Latex,
        other @ ("tsv" | "xls" | "xlsx" | "ods" | "html" | "htm" | "xml" | "pdf" | "parquet"
        | "yaml" | "yml") => bail!(
            "a table cannot be written as .{other}; name the file *.csv, *.json, *.jsonl, *.md, *.tex or *.txt, or add --format"
        ),
        _ => return Ok(None),
    }))
}

/// The format of an array that `--as` or the name of the file asks for.
pub fn of_array(args: &ArrayArgs) -> Result<ArrayFormat> {
    if let Some(format) = args.format {
        return Ok(format);
    }
    Ok(match &*extension(args.target.path()) {
        "npy" => ArrayFormat::Npy,
        "u32" | "uint32" => ArrayFormat::U32,
        "u64" | "uint64" => ArrayFormat::U64,
        other @ ("i32" | "int32" | "i64" | "int64" | "bin" | "raw" | "npz" | "json" | "jsonl"
        | "csv" | "tsv" | "parquet" | "h5" | "hdf5" | "mat" | "pkl") => bail!(
            ".{other} names none of the formats of an array; name the file *.npy, *.u32, *.u64 or *.txt, or add --as"
        ),
        _ => ArrayFormat::Text,
    })
}

/// Refuses a `path` that names another picture format, since `--plot` always draws SVG.
pub fn check_plot(path: &Path) -> Result<()> {
    match &*inner_extension(path) {
        other @ ("png" | "pdf" | "eps" | "ps" | "jpg" | "jpeg" | "gif" | "webp" | "tif"
        | "tiff" | "bmp" | "tex" | "pgf" | "tikz") => bail!(
            "--plot draws SVG, not .{other}; name the file *.svg, and convert it with a program such as rsvg-convert or Inkscape"
        ),
        _ => Ok(()),
    }
}

/// The extension of `path`, as [`inner_extension`] gives it. Empty for stdout.
pub fn extension(path: Option<&Path>) -> String {
    path.map(inner_extension).unwrap_or_default()
}
