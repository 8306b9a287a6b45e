//! Published figures, and how a measurement compares with them.

use serde::{Deserialize, Serialize};

use crate::args::Kind;
use crate::measurement::Measurement;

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
    /// The key for the run count, if that is not `source`.
    #[serde(skip_serializing_if = "Option::is_none")]
    runs_source: Option<String>,
}

/// Another source's values for cells that are in doubt.
#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Erratum {
    pub figures: Figures,
    #[serde(default)]
    remark: String,
}

pub enum Comparison {
    Match,
    /// Where we differ, we find the other source's value. Holds the footnote.
    Erratum(String),
    /// Holds the cells that differ.
    Mismatch(String),
}

impl Figures {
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

    pub fn without_runs(self) -> Self {
        Self { lyndon_bijective_runs: None, runs_source: None, ..self }
    }

    /// The cells that are compared. Times depend on the machine, and are not.
    fn cells(&self) -> [Option<usize>; 4] {
        [self.sigma, self.galois_factors, self.lyndon_factors, self.lyndon_bijective_runs]
    }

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
