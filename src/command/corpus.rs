//! `galois corpus`.

use anyhow::Result;
use clap::{Args, Subcommand};

use crate::args::{CorpusArgs, ReportArgs, ThreadArgs};
use crate::corpus::Store;
use crate::job::corpus::{fetch, list, path, verify};
use crate::status::Status;

#[derive(Args)]
#[command(after_help = "\
Examples:
  galois corpus list
  galois corpus fetch calgary
  galois factor \"$(galois corpus path calgary)\"")]
pub struct Corpus {
    #[command(subcommand)]
    action: Action,
    #[command(flatten)]
    corpora: CorpusArgs,
}

#[derive(Subcommand)]
enum Action {
    /// Show the sets, and how many of their files are in the data directory
    #[command(after_help = "Examples:\n  galois corpus list --manifest mine.toml")]
    List {
        #[command(flatten)]
        report: ReportArgs,
    },
    /// Download the files that are missing, or that differ from the manifest
    #[command(after_help = "Examples:\n  galois corpus fetch paper pizza-chili/dna")]
    Fetch {
        /// The sets or corpora to download, or single files as <corpus>/<file>
        #[arg(value_name = "SET", default_value = "paper")]
        sets: Vec<String>,
    },
    /// Compare files with the manifest's sizes and checksums
    #[command(after_help = "Examples:\n  galois corpus verify calgary")]
    Verify {
        /// The sets, corpora or single files to verify [default: all files in the data directory]
        #[arg(value_name = "SET")]
        sets: Vec<String>,
        #[command(flatten)]
        report: ReportArgs,
    },
    /// Print the data directory, or where a corpus or a file belongs in it
    #[command(after_help = "Examples:\n  galois corpus path calgary/bib")]
    Path {
        /// The corpus to locate, or a single file as <corpus>/<file>
        name: Option<String>,
    },
}

impl Corpus {
    pub fn is_verify(&self) -> bool {
        matches!(self.action, Action::Verify { .. })
    }

    pub fn run(self) -> Result<Status> {
        let store = Store::open(self.corpora)?;
        let manifest = &store.manifest;
        let open = |report: ReportArgs| report.open(&store.inputs(), ThreadArgs::default());
        match self.action {
            Action::List { report } => list(&store, open(report)?),
            Action::Fetch { sets } => fetch(manifest.select(&sets)?, &store),
            Action::Verify { sets, report } => {
                let stored = || manifest.entries().filter(|&entry| !store.lacks(entry)).collect();
                let entries = if sets.is_empty() { stored() } else { manifest.select(&sets)? };
                verify(entries, &store, open(report)?)
            }
            Action::Path { name } => path(&store, name),
        }
    }
}
