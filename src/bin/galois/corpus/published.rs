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
    sigma: Option<usize>,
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

    /// The figures that are compared. Times are left out, because they depend on the machine.
    fn cells(&self) -> [Option<usize>; 4] {
        [self.sigma, self.galois_factors, self.lyndon_factors, self.lyndon_bijective_runs]
    }

    /// Compares these figures with a `measurement`, and with our count of `runs` in the BBWT. A figure
    /// that either side lacks is skipped.
    pub fn compare(
        &self,
        measurement: &Measurement,
        runs: Option<usize>,
        erratum: Option<&Erratum>,
    ) -> Comparison {
        let factors = |kind| {
            measurement.factorizations.get(kind).map(|factorization| factorization.counts.factors)
        };
        let found = [Some(measurement.sigma), factors(Kind::Galois), factors(Kind::Lyndon), runs];
        let mut differences = Vec::new();
        let mut is_explained = true;
        for (index, name) in
            ["σ", "the Galois count", "the Lyndon count", "the bijective Lyndon run count"]
                .into_iter()
                .enumerate()
        {
            if let (Some(found), Some(published)) = (found[index], self.cells()[index])
                && found != published
            {
                differences.push(format!("{name} is {found}, published as {published}"));
                is_explained &=
                    erratum.is_some_and(|erratum| erratum.figures.cells()[index] == Some(found));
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
