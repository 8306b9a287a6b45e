//! Downloads corpus files into the data directory, trying each corpus's sources in order.

use std::collections::HashSet;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::extract::Extractor;
use super::http::{Address, Cause, Client, DeadServer, Download, Failure, cannot_write};
use super::manifest::{Entry, Packing, Source};
use super::store::Store;
use crate::args::CorpusArgs;
use crate::terminal::{message, progress, units};

const NOT_IN_A_PATH: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'#')
    .add(b'%')
    .add(b'<')
    .add(b'>')
    .add(b'?')
    .add(b'[')
    .add(b'\\')
    .add(b']')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');
/// The error lists up to this many failed files. If more fail, it names only the first.
const NAMES_SHOWN: usize = 3;

/// Announces the total size of the `wanted` files, then downloads and verifies them.
pub fn fetch(wanted: &[Entry], store: &Store, args: &CorpusArgs) -> Result<()> {
    let Some(first) = wanted.first() else {
        return Ok(());
    };
    let count = units::counted(wanted.len(), "file");
    ensure!(
        !args.offline,
        "--offline forbids downloading {count}, beginning with {first}; leave out --offline, or copy the files into the data directory"
    );
    message::note(format_args!(
        "fetching {count}, {} once decompressed, into {}",
        units::size(Entry::total_size(wanted)),
        store.directory.display()
    ));
    progress::expect_a_wait();

    let mut fetcher = Fetcher {
        client: Client::new(Duration::from_secs(args.timeout)),
        store,
        args,
        tried: HashSet::new(),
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
    let dead_servers = &fetcher.client.dead_servers;
    if failed.is_empty() {
        for server in dead_servers {
            message::note(&server.complaint);
        }
        return Ok(());
    }
    let names = match failed.len() {
        ..=NAMES_SHOWN => failed.join(", "),
        count => format!("{} and {} more", failed[0], count - 1),
    };
    let causes: String =
        dead_servers.iter().map(|server| format!(" ({})", server.complaint)).collect();
    bail!("no source gave {names}{causes}; {}, or try --mirror", store.how_to_fill())
}

struct Fetcher<'a> {
    client: Client,
    store: &'a Store,
    args: &'a CorpusArgs,
    /// The downloads so far. `--mirror` can map two sources to one URL, which is then tried only once.
    tried: HashSet<Attempt>,
}

#[derive(PartialEq, Eq, Hash)]
struct Attempt {
    url: String,
    packing: Packing,
    entry: String,
}

impl Fetcher<'_> {
    /// Downloads the `wanted` files from one source, and returns those that are still missing.
    fn fetch_from<'a>(&mut self, source: &Source, wanted: &[Entry<'a>]) -> Result<Vec<Entry<'a>>> {
        let mut missing = Vec::new();
        let share_a_download = |&a: &Entry, &b: &Entry| {
            source.is_archive() && self.url(source, a) == self.url(source, b)
        };
        for entries in Vec::from_iter(wanted.chunk_by(share_a_download)) {
            let (url, mut entries) = (self.url(source, entries[0]), entries.to_vec());
            let mut is_new = false;
            for entry in &entries {
                is_new |= self.tried.insert(Attempt {
                    url: url.clone(),
                    packing: source.packing,
                    entry: entry.to_string(),
                });
            }
            if is_new && let Err(failure) = self.download(&url, source, &mut entries) {
                self.handle_failure(Address::new(&url), failure)?;
            }
            missing.extend(entries);
        }
        Ok(missing)
    }

    /// Prints a failure, or records its server as dead, so that the next source can be tried. Only a
    /// failure to write is returned as an error, because no other source would fix it.
    fn handle_failure(
        &mut self,
        url: Address,
        Failure { error, cause, server }: Failure,
    ) -> Result<()> {
        let reason = message::describe(&error);
        match (cause, server) {
            (Cause::Local, _) => {
                let directory = self.store.directory.display();
                let context =
                    format!("cannot write to {directory} (choose another with --data-dir)");
                return Err(error.context(context));
            }
            (Cause::GivenUp, _) => {}
            (Cause::Unreachable | Cause::Unusable, Some(name)) => {
                self.client
                    .dead_servers
                    .push(DeadServer { complaint: format!("{name}: {reason}"), name });
            }
            _ => message::note(format_args!("{url}: {reason}")),
        }
        Ok(())
    }

    /// Downloads one URL, and removes from `entries` the files that were stored.
    fn download(
        &self,
        url: &str,
        source: &Source,
        entries: &mut Vec<Entry>,
    ) -> Result<(), Failure> {
        let (store, max_size) = (self.store, self.args.max_size);
        progress::start_batch(1);
        progress::next_input(Address::new(url).to_string().rsplit('/').next().unwrap_or_default());
        let file = store.scratch_file(entries[0]).map_err(cannot_write)?;
        let expected_size = (source.packing == Packing::None).then_some(entries[0].file.size);
        Download::new(url, file, expected_size, max_size).run(&self.client, |download| {
            Extractor { download, source, store, max_size }.extract(entries)
        })
    }

    fn url(&self, source: &Source, entry: Entry) -> String {
        let path = utf8_percent_encode(entry.file.upstream_path(), NOT_IN_A_PATH).to_string();
        let url = source.url.replace("{path}", &path);
        let Some(mirror) = &self.args.mirror else {
            return url;
        };
        let corpus = utf8_percent_encode(&entry.corpus.name.0, NOT_IN_A_PATH);
        let upstream_name = url.rsplit('/').next().unwrap_or_default();
        format!("{}/{corpus}/{upstream_name}", mirror.trim_end_matches('/'))
    }
}
