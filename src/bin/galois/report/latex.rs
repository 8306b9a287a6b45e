//! A `tabular` laid out like the paper's table. It needs the booktabs package and no other.

use std::io::{self, Write};

use super::layout::Content;
use super::{Column, Layout, Quantity, Row, Writer};
use crate::escape;
use crate::output::Output;

pub struct Latex;

/// The paper's table has no throughput.
fn columns<B>(layout: &Layout<B>) -> Vec<&Column<B>> {
    let is_speed =
        |column: &Column<B>| matches!(column.content, Content::Number(Quantity::BytesPerSecond, _));
    layout.columns.iter().filter(|column| !is_speed(column)).collect()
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

fn write_line(output: &mut Output, cells: impl IntoIterator<Item = String>) -> io::Result<()> {
    writeln!(output, r"  {} \\", Vec::from_iter(cells).join(" & "))
}

impl<B> Writer<B> for Latex {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let (labels, columns) = (layout.labels.titles(), columns(layout));
        let alignments: String =
            columns.iter().map(|column| if column.is_text() { 'l' } else { 'r' }).collect();
        writeln!(output, "% Needs \\usepackage{{booktabs}}.")?;
        // Tight enough for the table of `bench paper` to fit the article class.
        writeln!(output, r"\begingroup\footnotesize\setlength{{\tabcolsep}}{{4pt}}\noindent")?;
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
            labels.iter().map(ToString::to_string).chain(columns.into_iter().map(title)),
        )?;
        writeln!(output, r"  \midrule")
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let columns = columns(layout);
        let labels = layout
            .labels
            .cells(row)
            .into_iter()
            .map(|label| format!(r"\textsc{{{}}}", escape::latex(&label)));
        let cells =
            row.body.iter().flat_map(|body| columns.iter().map(|column| cell(column, body)));
        let error = row.error.map(|error| {
            format!(r"\multicolumn{{{}}}{{l}}{{error: {}}}", columns.len(), escape::latex(error))
        });
        write_line(output, labels.chain(cells).chain(error))
    }

    fn end(&mut self, output: &mut Output, _: &Layout<B>) -> io::Result<()> {
        writeln!(output, "  \\bottomrule\n\\end{{tabular}}\\par\\smallskip\\endgroup")
    }

    fn footnote(&mut self, output: &mut Output, text: &str) -> io::Result<()> {
        writeln!(output, r"{{\noindent\footnotesize {}\par}}", escape::latex(text))
    }
}
