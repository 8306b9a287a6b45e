//! Getting files from the first source that has them.

use std::collections::HashSet;
use std::time::Duration;

use anyhow::{Result, bail, ensure};
use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use super::http::{Cause, Client, Download, Failure};
use super::manifest::{Packing, Source};
use super::unpack::Unpacker;
use super::{Entry, Store};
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
/// How many of the files that failed the error names.
const NAMES_SHOWN: usize = 3;

/// Downloads and verifies `wanted`, after saying how much that is.
pub fn fetch(wanted: &[Entry], store: &Store, args: &CorpusArgs) -> Result<()> {
    let Some(first) = wanted.first() else {
        return Ok(());
    };
    let count = units::counted(wanted.len(), "file");
    ensure!(!args.offline, "--offline forbids downloading {count}, beginning with {first}");
    message::note(format_args!(
        "fetching {count}, {} once unpacked, into {}",
        units::size(Entry::total_size(wanted)),
        store.directory.display()
    ));
    progress::expect_a_wait();

    let mut fetcher = Fetcher {
        client: Client::new(Duration::from_secs(args.timeout)),
        store,
        args,
        tried: HashSet::new(),
        dead_servers: Vec::new(),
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
    if failed.is_empty() {
        fetcher.dead_servers.iter().for_each(|server| message::note(&server.complaint));
        return Ok(());
    }
    let names = match failed.len() {
        ..=NAMES_SHOWN => failed.join(", "),
        count => format!("{} and {} more", failed[0], count - 1),
    };
    let cause = fetcher.dead_servers.first().map(|server| format!(" ({})", server.complaint));
    bail!(
        "no source gave {names}{}; {}, or try --mirror",
        cause.unwrap_or_default(),
        store.how_to_fill()
    )
}

struct Fetcher<'a> {
    client: Client,
    store: &'a Store,
    args: &'a CorpusArgs,
    /// A mirror can make one address of two sources.
    tried: HashSet<Attempt>,
    dead_servers: Vec<DeadServer>,
}

#[derive(PartialEq, Eq, Hash)]
struct Attempt {
    url: String,
    packing: Packing,
    entry: String,
}

/// It is not asked for further files.
struct DeadServer {
    origin: String,
    complaint: String,
}

impl Fetcher<'_> {
    /// Returns the entries that are still missing.
    fn fetch_from<'a>(&mut self, source: &Source, wanted: &[Entry<'a>]) -> Result<Vec<Entry<'a>>> {
        let mut missing = Vec::new();
        let share_a_download = |&a: &Entry, &b: &Entry| {
            source.is_archive() && self.url(source, a) == self.url(source, b)
        };
        for entries in Vec::from_iter(wanted.chunk_by(share_a_download)) {
            let (url, mut entries) = (self.url(source, entries[0]), entries.to_vec());
            let origin = url.splitn(4, '/').take(3).collect::<Vec<_>>().join("/");
            let attempt = |entry: &Entry| Attempt {
                url: url.clone(),
                packing: source.packing,
                entry: entry.to_string(),
            };
            let is_new =
                entries.iter().filter(|entry| self.tried.insert(attempt(entry))).count() > 0;
            if is_new
                && !self.dead_servers.iter().any(|server| server.origin == origin)
                && let Err(Failure { error, cause }) = self.download(&url, source, &mut entries)
            {
                let reason = message::describe(&error);
                match cause {
                    Cause::Local => return Err(error),
                    Cause::Unreachable | Cause::Unusable => self
                        .dead_servers
                        .push(DeadServer { complaint: format!("{origin}: {reason}"), origin }),
                    Cause::Busy(_) | Cause::Broken | Cause::Content => {
                        message::note(format_args!("{url}: {reason}"))
                    }
                }
            }
            missing.extend(entries);
        }
        Ok(missing)
    }

    fn download(
        &self,
        url: &str,
        source: &Source,
        entries: &mut Vec<Entry>,
    ) -> Result<(), Failure> {
        let (store, max_size) = (self.store, self.args.max_size);
        progress::start_batch(1);
        progress::next_input(url.rsplit('/').next().unwrap_or_default());
        let file = store.scratch_file(entries[0]).map_err(|error| store.cannot_write(error))?;
        let expected_size = (source.packing == Packing::None).then_some(entries[0].file.size);
        Download::new(url, store, file, expected_size, max_size).run(&self.client, |download| {
            Unpacker { download, source, store, max_size }.unpack(entries)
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
