//! Published figures, and how a measurement compares with them.

use serde::{Deserialize, Serialize};

use crate::args::Kind;
use crate::measurement::Measurement;

/// The figures that a publication gives for one file.
#[derive(Clone, Debug, Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Figures {
    /// A key of the manifest's references.
    pub source: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sigma: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    galois_factors: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lyndon_factors: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    galois_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lyndon_seconds: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    lyndon_bijective_runs: Option<usize>,
    /// The reference for `lyndon_bijective_runs`, if it differs from `source`.
    #[serde(skip_serializing_if = "Option::is_none")]
    runs_source: Option<String>,
}

/// A second publication's values for figures that are probably wrong in the first.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Erratum {
    pub figures: Figures,
    #[serde(default)]
    remark: String,
}

pub enum Comparison {
    Match,
    /// Every figure that differs from ours has our value in the erratum. Holds the footnote.
    Erratum(String),
    /// Holds a description of the figures that differ.
    Mismatch(String),
}

impl Figures {
    /// The keys of the references that these figures cite.
    pub fn sources(&self) -> impl Iterator<Item = &String> {
        self.runs_source.iter().chain([&self.source])
    }

    /// The published time of one factorization.
    pub fn seconds(&self, kind: Kind) -> Option<f64> {
        match kind {
            Kind::Galois => self.galois_seconds,
            Kind::Lyndon => self.lyndon_seconds,
        }
    }

    /// Drops the run count of the BBWT, for a benchmark that computes no transforms.
    pub fn without_runs(self) -> Self {
        Self { lyndon_bijective_runs: None, runs_source: None, ..self }
    }

    /// The names of the figures that are compared. Times are left out, because they depend on the machine.
    pub const COUNT_NAMES: [&str; 4] =
        ["σ", "the Galois count", "the Lyndon count", "the bijective Lyndon run count"];

    fn counts(&self) -> [Option<usize>; 4] {
        [self.sigma, self.galois_factors, self.lyndon_factors, self.lyndon_bijective_runs]
    }

    /// Each count that both sides have: its place in [`Self::COUNT_NAMES`], our value, and the published
    /// value. Our values are those of the `measurement`, and the `runs` in the BBWT.
    pub fn beside(
        &self,
        measurement: &Measurement,
        runs: Option<usize>,
    ) -> impl Iterator<Item = (usize, usize, usize)> {
        let factors = |kind| Some(measurement.factorizations.get(kind)?.counts.factors);
        let found = [Some(measurement.sigma), factors(Kind::Galois), factors(Kind::Lyndon), runs];
        let published = self.counts();
        (0..found.len()).filter_map(move |index| Some((index, found[index]?, published[index]?)))
    }

    /// Compares the counts that [`Self::beside`] lists.
    pub fn compare(
        &self,
        measurement: &Measurement,
        runs: Option<usize>,
        erratum: Option<&Erratum>,
    ) -> Comparison {
        let (mut differences, mut is_explained) = (Vec::new(), true);
        for (index, found, published) in self.beside(measurement, runs) {
            if found != published {
                let name = Self::COUNT_NAMES[index];
                differences.push(format!("{name} is {found}, published as {published}"));
                is_explained &=
                    erratum.is_some_and(|erratum| erratum.figures.counts()[index] == Some(found));
            }
        }
        let differences = differences.join("; ");
        match erratum {
            _ if differences.is_empty() => Comparison::Match,
            Some(Erratum { figures, remark }) if is_explained => Comparison::Erratum(
                format!("{differences}; [{}] has our value. {remark}", figures.source)
                    .trim_end()
                    .to_owned(),
            ),
            _ => Comparison::Mismatch(differences),
        }
    }
}
