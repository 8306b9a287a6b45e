//! The published figures of a corpus file.

use serde::{Deserialize, Serialize};

use crate::args::Kind;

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
    pub remark: String,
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

    /// The figures that [`Self::COUNT_NAMES`] names.
    pub fn counts(&self) -> [Option<usize>; 4] {
        [self.sigma, self.galois_factors, self.lyndon_factors, self.lyndon_bijective_runs]
    }
}
