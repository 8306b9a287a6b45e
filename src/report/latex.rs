//! The LaTeX format: a `tabular` laid out like Table 1 of Hendrian et al. It needs only the booktabs
//! package.

use std::io::{self, Write};

use itertools::Itertools;

use super::layout::{Column, Content, Heading, Layout, Quantity};
use super::writer::{Row, Writer};
use crate::output::Output;
use crate::terminal::escape;

#[derive(Default)]
pub struct Latex {
    /// The rows of the second table, held back until the first table ends. See `Heading::is_apart`.
    second_table: String,
    /// The explanations that were too long for their rows, and go below the table.
    notes: Vec<String>,
}

/// A table of more columns may be too wide for the article class, and gets [`SHRINK_TO_FIT`].
const MOST_PLAIN_COLUMNS: usize = 7;

/// Sets `\galoistable` in the largest type in which it fits the line. The gaps between columns shrink first.
const SHRINK_TO_FIT: &str = r"\sbox0{\galoistable}%
\ifdim\wd0>\linewidth\setlength{\tabcolsep}{3pt}\sbox0{\galoistable}\fi
\ifdim\wd0>\linewidth\setlength{\tabcolsep}{2pt}\sbox0{\galoistable}\fi
\ifdim\wd0>\linewidth\scriptsize\sbox0{\galoistable}\fi
\ifdim\wd0>\linewidth\fontsize{6}{7.5}\selectfont\sbox0{\galoistable}\fi
\ifdim\wd0>\linewidth\fontsize{5}{6.5}\selectfont\setlength{\tabcolsep}{1.5pt}\sbox0{\galoistable}\fi
\ifdim\wd0>\linewidth\setlength{\tabcolsep}{0.75pt}\sbox0{\galoistable}\fi
\usebox0";

/// The columns of the first table and of the second. Speeds are left out, as in the paper's table.
fn columns<B>(layout: &Layout<B>) -> [Vec<&Column<B>>; 2] {
    let is_speed =
        |column: &Column<B>| matches!(column.content, Content::Number(Quantity::BytesPerSecond, _));
    let shown = layout.columns.iter().filter(|column| !is_speed(column));
    <[_; 2]>::from(shown.partition(|column| !column.heading.is_apart))
}

fn is_wide<B>(layout: &Layout<B>) -> bool {
    columns(layout).iter().map(Vec::len).sum::<usize>() > MOST_PLAIN_COLUMNS
}

/// A column's title and unit. A numeric column gets one word per line, because its title is far wider
/// than its figures.
fn title<B>(column: &Column<B>) -> String {
    if let Some(symbol) = column.heading.symbol.filter(|_| column.heading.group.is_empty()) {
        return symbol.into();
    }
    let unit = match column.content {
        Content::Number(Quantity::Bytes, _) => Some("{[KB]}"),
        Content::Number(Quantity::Seconds | Quantity::QuotedSeconds, _) => Some(r"{[$\mu$s]}"),
        Content::Number(..) => None,
        Content::Text(_) => return escape::latex(column.heading.title),
    };
    // A descender would lift its word above the words beside it.
    let is_lifted = |word: &str| unit.is_some() && word.contains(['g', 'j', 'p', 'q', 'y']);
    let level = |word: String| if is_lifted(&word) { format!(r"\smash{{{word}}}") } else { word };
    let title = if column.heading.title == "factors" { "#" } else { column.heading.title };
    let words = title.split(' ').map(escape::latex).map(level);
    match &words.chain(unit.map(Into::into)).collect_vec()[..] {
        [line] => line.clone(),
        lines => format!(r"\shortstack[r]{{{}}}", lines.join(r"\\")),
    }
}

fn cell<B>(column: &Column<B>, body: &B) -> String {
    let cell = match &column.content {
        // Sizes are rounded down, as the paper's are. A small size or time gets more digits in place of a 0.
        Content::Number(Quantity::Bytes, get) => get(body).map(|bytes| match bytes / 1e3 {
            kilobytes @ ..1.0 => kilobytes.to_string(),
            kilobytes => kilobytes.floor().to_string(),
        }),
        Content::Number(Quantity::Seconds, get) => get(body).map(|seconds| match seconds * 1e6 {
            microseconds @ ..0.1 => format!("{microseconds:.3}"),
            microseconds => format!("{microseconds:.1}"),
        }),
        Content::Number(Quantity::QuotedSeconds, get) => {
            get(body).map(|seconds| ((seconds * 1e9).round() / 1e3).to_string())
        }
        _ => Some(escape::latex(&column.cell(body))),
    };
    cell.unwrap_or_default()
}

/// The lines of a table before its first row.
fn head<B>(layout: &Layout<B>, columns: &[&Column<B>]) -> String {
    let labels = layout.labels;
    let mut alignments = "l".repeat(labels.len());
    alignments.extend(columns.iter().map(|column| if column.is_text() { 'l' } else { 'r' }));
    let mut head = "\\begingroup\\footnotesize\\setlength{\\tabcolsep}{4pt}\\noindent\n".to_owned();
    if is_wide(layout) {
        head += "\\def\\galoistable{%\n";
    }
    head += &format!("\\begin{{tabular}}{{{alignments}}}\n  \\toprule\n");

    let (mut groups, mut rules) = (vec![String::new(); labels.len()], String::new());
    let mut last = labels.len();
    for grouped in columns.chunk_by(|a, b| a.heading.group == b.heading.group) {
        let (Heading { group, symbol, .. }, first) = (grouped[0].heading, last + 1);
        last += grouped.len();
        if group.is_empty() {
            groups.extend(grouped.iter().map(|_| String::new()));
        } else {
            let group = symbol.unwrap_or(group);
            groups.push(format!(r"\multicolumn{{{}}}{{c}}{{{group}}}", grouped.len()));
            rules += &format!(r"\cmidrule(lr){{{first}-{last}}}");
        }
    }
    if !rules.is_empty() {
        head += &format!("  {} \\\\\n  {rules}\n", groups.join(" & "));
    }
    let titles = labels.iter().map(ToString::to_string).chain(columns.iter().copied().map(title));
    head + &format!("  {} \\\\\n  \\midrule\n", titles.format(" & "))
}

impl Latex {
    /// The cells of one row. A wide table has no room for the explanation after `error: ` or `missing: `, so the
    /// explanation becomes a note.
    fn cells<B>(&mut self, layout: &Layout<B>, columns: &[&Column<B>], row: &Row<B>) -> String {
        let small_capitals = |label: &String| format!(r"\textsc{{{}}}", escape::latex(label));
        let labels = layout.label_cells(row.origin).iter().map(small_capitals).collect_vec();
        let mut within_width = |text: String| match text.split_once(": ") {
            Some((verdict, _)) if is_wide(layout) => {
                self.notes.push(format!("{}, {text}", labels.join(" ")));
                verdict.to_owned()
            }
            _ => text,
        };
        let values = columns.iter().filter_map(|column| Some(cell(column, row.body?)));
        let mut cells = values.map(&mut within_width).collect_vec();
        if let Some(error) = row.error {
            let error = within_width(format!("error: {}", escape::latex(error)));
            cells.push(format!(r"\multicolumn{{{}}}{{l}}{{{error}}}", columns.len()));
        }
        [labels, cells].concat().join(" & ")
    }
}

/// Writes `notes`, which are escaped already. They are set ragged right, because a path cannot be
/// hyphenated.
fn write_notes(output: &mut Output, notes: &[String]) -> io::Result<()> {
    for note in notes {
        writeln!(output, r"{{\raggedright\noindent\footnotesize {note}\par}}")?;
    }
    if notes.is_empty() { Ok(()) } else { writeln!(output, r"\smallskip") }
}

impl<B> Writer<B> for Latex {
    fn begin(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let [first, _] = columns(layout);
        write!(output, "% Needs \\usepackage{{booktabs}}.\n{}", head(layout, &first))
    }

    fn row(&mut self, output: &mut Output, layout: &Layout<B>, row: &Row<B>) -> io::Result<()> {
        let [first, second] = columns(layout);
        if !second.is_empty() {
            let cells = self.cells(layout, &second, &Row { error: None, ..*row });
            self.second_table += &format!("  {cells} \\\\\n");
        }
        write!(output, "  {}", self.cells(layout, &first, row))?;
        row.write_places(output, escape::latex)?;
        writeln!(output, r" \\")
    }

    fn end(&mut self, output: &mut Output, layout: &Layout<B>) -> io::Result<()> {
        let [_, second] = columns(layout);
        let fit = if is_wide(layout) { format!("}}%\n{SHRINK_TO_FIT}") } else { String::new() };
        let foot = format!("  \\bottomrule\n\\end{{tabular}}{fit}\\par\\smallskip\\endgroup\n");
        write!(output, "{foot}")?;
        if !second.is_empty() {
            write!(output, "{}{}{foot}", head(layout, &second), self.second_table)?;
        }
        let legend = layout.columns.iter().find_map(Column::legend);
        self.notes.splice(..0, legend.as_deref().map(escape::latex));
        write_notes(output, &self.notes)
    }

    fn footnotes(&mut self, output: &mut Output, lines: &[String]) -> io::Result<()> {
        write_notes(output, &Vec::from_iter(lines.iter().map(|line| escape::latex(line))))
    }
}
