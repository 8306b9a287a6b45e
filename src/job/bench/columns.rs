//! The columns of `galois bench`. They answer two questions: do the counts agree with the published
//! ones, and how do the times compare?

use galois_words::bwt::Form;

use super::Benchmark;
use super::row::Row;
use crate::args::{Kind, SymbolKind};
use crate::corpus::{Entry, Figures};
use crate::job::shared::run_counts::RunCounts;
use crate::report::factor_table::{self, KindColumns};
use crate::report::{Column, Importance, Labels, Layout, Quantity};

impl Benchmark<'_> {
    /// The columns for these `entries`.
    pub fn layout(&self, entries: &[Entry], has_status: bool) -> Layout<Row> {
        let whole = entries.iter().filter(|entry| entry.file.size <= self.alphabet.prefix as u64);
        let figures: Vec<_> = whole.filter_map(|&entry| self.published(entry)).collect();
        let counts_chars = self.alphabet.kind() == SymbolKind::Chars;
        let mut columns =
            factor_table::input_columns(counts_chars, Importance::Low, |row: &Row| {
                row.measurement.as_ref()
            });
        columns.extend(Kind::BOTH.into_iter().flat_map(|kind| self.kind_columns(kind, &figures)));
        for object in Kind::BOTH.map(paper_engine_object) {
            columns.push(Column::for_programs(format!("{object}seconds")));
            columns.extend(factor_table::extreme_columns(&object, self.fast.runs));
        }
        let mut published = vec!["source", "sigma", "galois_factors", "lyndon_factors"];
        let mut last_published = vec!["galois_seconds", "lyndon_seconds"];
        if self.transforms.is_some() {
            let counts =
                RunCounts::columns(&[Form::Plain, Form::Bijective], |row: &Row| row.run_counts);
            columns.extend(counts.into_iter().map(Column::apart));
            published.push("lyndon_bijective_runs");
            last_published.push("runs_source");
        }
        let published_field = |name: &str| format!("published/{name}");
        columns.extend(published.into_iter().map(published_field).map(Column::for_programs));
        columns.extend(
            has_status.then(|| Column::text("status", |row: &Row| Some(row.status_text()))),
        );
        columns.push(Column::for_programs("note"));

        let counts =
            |object: String| ["factors", "distinct", "longest"].map(|name| object.clone() + name);
        Layout::new(Labels::File, columns)
            .with_last_fields(last_published.into_iter().map(published_field))
            .with_last_fields(Kind::BOTH.map(paper_engine_object).into_iter().flat_map(counts))
    }

    /// The factor count, and the times of the fast engine, the published algorithm and the publication.
    fn kind_columns(&self, kind: Kind, figures: &[Figures]) -> impl Iterator<Item = Column<Row>> {
        let algorithm = match kind {
            Kind::Galois => "state machine",
            Kind::Lyndon => "Duval",
        };
        let measured = move |row: &Row| Some(row.paper_engine?.get(kind)?.timing.seconds);
        let mut times = vec![Column::number(algorithm, Quantity::Seconds, measured)];
        if figures.iter().any(|figures| figures.seconds(kind).is_some()) {
            let published = move |row: &Row| row.published.as_ref()?.seconds(kind);
            times.push(
                Column::number("published", Quantity::QuotedSeconds, published)
                    .with_importance(Importance::Medium),
            );
        }
        let mut columns =
            KindColumns::new(kind, self.fast.runs, |row: &Row| row.measurement.as_ref());
        columns.factors = columns.factors.abbreviated("#");
        columns.time = columns.time.titled("fast").with_importance(Importance::Essential);
        columns.into_columns(times.into_iter().map(Column::for_people).collect())
    }
}

fn paper_engine_object(kind: Kind) -> String {
    format!("paper_engine/{}/", kind.field())
}
