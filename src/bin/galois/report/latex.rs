//! A `tabular` laid out like the paper's table. It needs the booktabs package and no other.

use std::io::{self, Write};

use super::layout::Content;
use super::{Column, Layout, Quantity, Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

#[derive(Default)]
pub struct Latex {
    /// The rows of the columns that stand apart.
    second_table: Vec<u8>,
}

/// Sets `\galoistable` in the largest type in which it fits the line.
const FITTED: &str = r"\sbox0{\galoistable}%
\ifdim\wd0>\linewidth\scriptsize\setlength{\tabcolsep}{2pt}\sbox0{\galoistable}\fi
\ifdim\wd0>\linewidth\tiny\setlength{\tabcolsep}{1.5pt}\sbox0{\galoistable}\fi
\usebox0";

/// Those of the first table and of the second. The paper's table has no throughput.
fn columns<B>(layout: &Layout<B>) -> [Vec<&Column<B>>; 2] {
    let is_speed =
        |column: &Column<B>| matches!(column.content, Content::Number(Quantity::BytesPerSecond, _));
    let shown = layout.columns.iter().filter(|column| !is_speed(column));
    <[_; 2]>::from(shown.partition(|column| !column.is_apart))
}

/// A word per line, because the titles are far wider than the figures.
fn title<B>(column: &Column<B>) -> String {
    let unit = match column.content {
        Content::Number(Quantity::Bytes, _) => Some("{[KB]}"),
        Content::Number(Quantity::Seconds, _) => Some(r"{[$\mu$s]}"),
        _ => None,
    };
    let title = if column.title == "factors" { "#" } else { column.title };
    let lines: Vec<_> = title.split(' ').map(escape::latex).chain(unit.map(Into::into)).collect();
    match &lines[..] {
        [line] => line.clone(),
        _ => format!(r"\shortstack[r]{{{}}}", lines.join(r"\\")),
    }
}

fn cell<B>(column: &Column<B>, body: &B) -> String {
    let cell = match &column.content {
        // Rounded down, as the paper's sizes are.
        Content::Number(Quantity::Bytes, get) => {
            get(body).map(|bytes| (bytes as u64 / 1000).to_string())
        }
        Content::Number(Quantity::Seconds, get) => {
            get(body).map(|seconds| format!("{:.1}", seconds * 1e6))
        }
        _ => Some(escape::latex(&column.cell(body))),
    };
    cell.unwrap_or_default()
}

fn write_line(output: &mut dyn Write, cells: impl IntoIterator<Item = String>) -> io::Result<()> {
    writeln!(output, r"  {} \\", Vec::from_iter(cells).join(" & "))
}

fn begin_table<B>(
    output: &mut Output,
    labels: &[&str],
    columns: &[&Column<B>],
    is_fitted: bool,
) -> io::Result<()> {
    let alignments: String =
        columns.iter().map(|column| if column.is_text() { 'l' } else { 'r' }).collect();
    // Tight enough for the table of `bench paper` to fit the article class.
    writeln!(output, r"\begingroup\footnotesize\setlength{{\tabcolsep}}{{4pt}}\noindent")?;
    if is_fitted {
        writeln!(output, r"\def\galoistable{{%")?;
    }
    writeln!(
        output,
        "\\begin{{tabular}}{{{}{alignments}}}\n  \\toprule",
        "l".repeat(labels.len())
    )?;

    let (mut groups, mut rules) = (vec![String::new(); labels.len()], String::new());
    let mut last = labels.len();
    for members in columns.chunk_by(|a, b| a.group == b.group && !a.group.is_empty()) {
        let (group, first) = (members[0].group, last + 1);
        last += members.len();
        if group.is_empty() {
            groups.push(String::new());
        } else {
            groups.push(format!(r"\multicolumn{{{}}}{{c}}{{{group}}}", members.len()));
            rules += &format!(r"\cmidrule(lr){{{first}-{last}}}");
        }
    }
    if !rules.is_empty() {
        write_line(output, groups)?;
        writeln!(output, "  {rules}")?;
    }
    write_line(
        output,
        labels.iter().map(ToString::to_string).chain(columns.iter().copied().map(title)),
    )?;
    writeln!(output, r"  \midrule")
}

fn write_row<B>(
    output: &mut dyn Write,
    layout: &Layout<B>,
    columns: &[&Column<B>],
    row: &Row<B>,
) -> io::Result<()> {
    let labels = layout
        .labels
        .cells(row)
        .into_iter()
        .map(|label| format!(r"\textsc{{{}}}", escape::latex(&label)));
    let cells = row.body.iter().flat_map(|body| columns.iter().map(|column| cell(column, body)));
    let error = row.error.map(|error| {
        format!(r"\multicolumn{{{}}}{{l}}{{error: {}}}", columns.len(), escape::latex(error))
    });
    write!(output, "  {}", Vec::from_iter(labels.chain(cells).chain(error)).join(" & "))?;
    row.write_places(output, escape::latex)?;
    writeln!(output, r" \\")
}

fn end_table(output: &mut Output, is_fitted: bool) -> io::Result<()> {
    let fitting = if is_fitted { format!("}}%\n{FITTED}") } else { String::new() };
    writeln!(output, "  \\bottomrule\n\\end{{tabular}}{fitting}\\par\\smallskip\\endgroup")
}

impl<B> Writer<B> for Latex {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let [first, second] = columns(layout);
        writeln!(output, "% Needs \\usepackage{{booktabs}}.")?;
        begin_table(output, layout.labels.titles(), &first, !second.is_empty())
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let [first, second] = columns(layout);
        if !second.is_empty() {
            write_row(&mut self.second_table, layout, &second, &Row { error: None, ..*row })?;
        }
        write_row(output, layout, &first, row)
    }

    fn end(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let [_, second] = columns(layout);
        if !second.is_empty() {
            end_table(output, true)?;
            begin_table(output, layout.labels.titles(), &second, true)?;
            output.write_all(&self.second_table)?;
        }
        end_table(output, !second.is_empty())
    }

    fn footnote(&mut self, output: &mut Output, text: &str) -> io::Result<()> {
        writeln!(output, r"{{\noindent\footnotesize {}\par}}", escape::latex(text))
    }
}
