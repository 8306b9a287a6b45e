//! Getting files from the first source that has them.

use std::time::Duration;

use anyhow::{Result, ensure};

use super::http::{Client, Failure};
use super::manifest::{Packing, Source};
use super::unpack::unpack;
use super::{Entry, Store};
use crate::args::CorpusArgs;
use crate::{message, progress, units};

/// Downloads and verifies `wanted`, after saying how much that is.
pub fn fetch(wanted: &[Entry], store: &Store, args: &CorpusArgs) -> Result<()> {
    let Some(first) = wanted.first() else {
        return Ok(());
    };
    let count = units::counted(wanted.len(), "file");
    ensure!(!args.offline, "--offline forbids downloading {count}, beginning with {first}");
    let size = Entry::total_size(wanted);
    message::note(format_args!(
        "fetching {count}, {} once unpacked, into {}",
        units::size(size),
        store.directory.display()
    ));
    progress::start(progress::Unit::Bytes, size);
    progress::expect_a_wait();

    let mut fetcher = Fetcher {
        client: Client::new(Duration::from_secs(args.timeout)),
        store,
        args,
        stored_size: 0,
    };
    let mut by_corpus = wanted.to_vec();
    by_corpus.sort_by_key(|entry| &entry.corpus.name.0);
    let mut failed = Vec::new();
    for entries in by_corpus.chunk_by(|a, b| a.corpus.name == b.corpus.name) {
        let mut missing = entries.to_vec();
        for source in &entries[0].corpus.sources {
            missing = fetcher.fetch_from(source, &missing)?;
        }
        failed.extend(missing.iter().map(Entry::to_string));
    }
    ensure!(
        failed.is_empty(),
        "no source gave {}; put a copy under {}, or try --mirror",
        failed.join(", "),
        store.directory.display()
    );
    Ok(())
}

struct Fetcher<'a> {
    client: Client,
    store: &'a Store,
    args: &'a CorpusArgs,
    stored_size: u64,
}

impl Fetcher<'_> {
    /// Returns the entries that are still missing.
    fn fetch_from<'a>(&mut self, source: &Source, wanted: &[Entry<'a>]) -> Result<Vec<Entry<'a>>> {
        let files_per_download = if source.packing == Packing::TarGz { usize::MAX } else { 1 };
        let mut downloads = wanted.chunks(files_per_download);
        let mut missing = Vec::new();
        while let Some(entries) = downloads.next() {
            let url = self.url(source, entries[0]);
            let result = self.client.download(&url, |body| {
                progress::set(self.stored_size);
                unpack(body, source, entries, self.store, self.args.max_size)
            });
            match result {
                Ok(()) => self.stored_size += Entry::total_size(entries),
                Err(Failure::Local(error)) => return Err(error),
                Err(ref failure @ (Failure::Network(ref error) | Failure::Content(ref error))) => {
                    message::note(format_args!("{url}: {}", message::describe(error)));
                    missing.extend(entries);
                    // A server that is down is not asked for each further file.
                    if matches!(failure, Failure::Network(_)) {
                        missing.extend(downloads.by_ref().flatten());
                    }
                }
            }
        }
        Ok(missing)
    }

    fn url(&self, source: &Source, entry: Entry) -> String {
        let url = source.url.replace("{path}", &entry.file.upstream_path().replace(' ', "%20"));
        let Some(mirror) = &self.args.mirror else {
            return url;
        };
        let upstream_name = url.rsplit('/').next().unwrap_or_default();
        format!("{}/{}/{upstream_name}", mirror.trim_end_matches('/'), entry.corpus.name.0)
    }
}
