//! A row of `galois bench`: the measurements of one file, and how they agree with the published counts.

use anyhow::{Result, ensure};
use derive_more::Display;
use galois_words::Measure;
use galois_words::bwt::Form;
use serde::{Serialize, Serializer};

use crate::args::Kind;
use crate::corpus::{Entry, Erratum, Figures};
use crate::job::shared::measures::Measures;
use crate::measurement::{Factorizations, Measurement};
use crate::status::Status;

/// How the counts of a file agree with the published counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Display, Serialize)]
#[display(rename_all = "lowercase")]
#[serde(rename_all = "lowercase")]
pub enum Agreement {
    Match,
    /// A count differs from the published count, and another source confirms ours.
    Erratum,
    Mismatch,
    #[default]
    Unpublished,
    Missing,
}

#[derive(Default, Serialize)]
pub struct Row {
    #[serde(flatten)]
    pub measurement: Option<Measurement>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub paper_engine: Option<Factorizations>,
    #[serde(flatten)]
    pub run_counts: Option<Measures>,
    pub published: Option<Figures>,
    pub status: Agreement,
    #[serde(flatten)]
    pub note: Note,
}

/// The remarks on a row. JSON joins them in one field, and a table prints the caveat as a footnote.
#[derive(Default)]
pub struct Note {
    /// The reason for the status.
    pub finding: Option<String>,
    pub caveat: Option<String>,
}

impl Serialize for Note {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let parts: Vec<_> = self.finding.iter().chain(&self.caveat).map(String::as_str).collect();
        serializer.collect_map((!parts.is_empty()).then(|| ("note", parts.join("; "))))
    }
}

impl Row {
    /// The row of a file that is missing or differs from the manifest. `finding` gives the details.
    pub fn unmeasured(entry: Entry, status: Agreement, finding: Option<String>) -> Self {
        let published = entry.file.published.clone().map(Figures::without_runs);
        Self { published, status, note: Note { finding, caveat: None }, ..Self::default() }
    }

    /// The row of a file that both engines have measured. Fails if they disagree.
    pub fn measured(fast: Measurement, paper_engine: Factorizations) -> Result<Self> {
        for kind in Kind::BOTH {
            let [fast, paper] =
                [fast.factorizations, paper_engine].map(|found| Some(found.get(kind)?.counts));
            let kind = kind.title();
            ensure!(
                fast == paper,
                "the engines disagree on the {kind} factors, which is a bug: fast {fast:?}, paper {paper:?}"
            );
        }
        Ok(Self { measurement: Some(fast), paper_engine: Some(paper_engine), ..Self::default() })
    }

    pub fn runs(&self, measure: Measure) -> Option<f64> {
        self.run_counts.as_ref()?.get(measure)
    }

    /// Each count that both sides have: its place in [`Figures::COUNT_NAMES`], our value, and the published value.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize, usize)> {
        let sigma = self.measurement.map(|found| found.sigma);
        let factors = |kind| Some(self.measurement?.factorizations.get(kind)?.counts.factors);
        // The BBWT is the only transform whose published count follows our convention.
        let runs = self.runs(Measure::Runs(Kind::Lyndon.order(), Form::Bijective));
        let ours = [sigma, factors(Kind::Galois), factors(Kind::Lyndon), runs.map(|r| r as usize)];
        let theirs = self.published.as_ref().map(Figures::counts);
        (0..ours.len()).filter_map(move |index| Some((index, ours[index]?, theirs?[index]?)))
    }

    /// Sets the status by the `published` figures. A difference is excused if the `erratum` has our value.
    pub fn compare(&mut self, published: Figures, erratum: Option<&Erratum>) {
        self.published = Some(published);
        let (mut differences, mut excuse) = (Vec::new(), erratum);
        for (index, found, published) in self.pairs().filter(|(_, ours, theirs)| ours != theirs) {
            let name = Figures::COUNT_NAMES[index];
            differences.push(format!("{name} is {found}, published as {published}"));
            excuse.take_if(|erratum| erratum.figures.counts()[index] != Some(found));
        }
        let differences = differences.join("; ");
        (self.status, self.note.finding) = match excuse {
            _ if differences.is_empty() => (Agreement::Match, None),
            Some(Erratum { figures, remark }) => {
                let footnote =
                    format!("{differences}; [{}] has our value. {remark}", figures.source);
                (Agreement::Erratum, Some(footnote.trim_end().into()))
            }
            None => (Agreement::Mismatch, Some(differences)),
        };
    }

    pub fn exit_status(&self) -> Status {
        match self.status {
            Agreement::Match | Agreement::Erratum | Agreement::Unpublished => Status::Success,
            Agreement::Mismatch => Status::No,
            Agreement::Missing => Status::Error,
        }
    }

    pub fn status_text(&self) -> String {
        match &self.note.finding {
            // An erratum is explained below the table.
            Some(note) if self.status != Agreement::Erratum => format!("{}: {note}", self.status),
            _ => self.status.to_string(),
        }
    }
}

#[test]
fn engines_that_disagree_are_an_error() {
    use crate::measurement::{Counts, Factorization, Timing};
    let found = |factors| {
        let counts = Counts { factors, ..Counts::default() };
        let galois = Some(Factorization { counts, timing: Timing::of(vec![1.0]) });
        Factorizations { galois, lyndon: None }
    };
    let fast = Measurement { length: 3, sigma: 2, factorizations: found(2), byte_length: 3 };
    assert!(Row::measured(fast, found(2)).is_ok());
    let error = Row::measured(fast, found(1)).err().unwrap();
    assert!(error.to_string().contains("disagree"));
}
