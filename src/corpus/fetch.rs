//! Downloads corpus files into the data directory, trying each corpus's sources in order.

use std::collections::HashSet;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use itertools::Itertools;
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use reqwest::Url;
use tempfile::tempfile_in;

use super::extract::Extractor;
use super::http::{self, Client, Download};
use super::manifest::{Entry, Packing, Source};
use super::store::{CannotWrite, Store};
use crate::terminal::{message, progress, units};

const NOT_IN_A_PATH: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
/// The error lists up to this many failed files. If more fail, it names only the first.
const NAMES_SHOWN: usize = 3;
/// A download reads this far past its expected size, which is enough to recognize an HTML page.
const EXCESS: u64 = 256;

/// Announces the total size of the `wanted` files, then downloads and verifies them.
pub fn fetch(wanted: &[Entry], store: &Store) -> Result<()> {
    let Some(first) = wanted.first() else { return Ok(()) };
    let count = units::counted(wanted.len(), "file");
    ensure!(
        !store.args.offline,
        "--offline forbids downloading {count}, beginning with {first}; leave out --offline, or copy the files into the data directory"
    );
    let (size, directory) = (units::size(Entry::total_size(wanted)), store.directory.display());
    message::note(format_args!("fetching {count}, {size} once decompressed, into {directory}"));
    progress::expect_a_wait();

    let client = Client::new(Duration::from_secs(store.args.timeout))?;
    let (mut fetcher, mut failed) = (Fetcher { client, store }, Vec::new());
    let mut by_corpus = wanted.to_vec();
    by_corpus.sort_by_key(|entry| &entry.corpus.name.0);
    for entries in by_corpus.chunk_by(|a, b| a.corpus.name == b.corpus.name) {
        let failure = || format!("cannot write to {directory} (choose another with --data-dir)");
        failed.extend(fetcher.fetch_corpus(entries.to_vec()).with_context(failure)?);
    }
    let dead_servers = fetcher.client.dead_servers.iter();
    let complaints = dead_servers.map(|(server, reason)| format!("{server}: {reason}"));
    let names = match failed.len() {
        0 => {
            complaints.for_each(message::note);
            return Ok(());
        }
        1..=NAMES_SHOWN => failed.iter().join(", "),
        count => format!("{} and {} more", failed[0], count - 1),
    };
    let causes: String = complaints.map(|complaint| format!(" ({complaint})")).collect();
    let proxy =
        http::proxy_variable().map(|name| format!(" while {name} is set")).unwrap_or_default();
    bail!("no source gave {names}{proxy}{causes}; {}, or try --mirror", store.how_to_fill())
}

struct Fetcher<'a> {
    client: Client,
    store: &'a Store,
}

impl Fetcher<'_> {
    /// Downloads one or more `missing` files of one corpus, and returns those that no source gave. Each source gets
    /// the files that the sources before it have left. Only a failure to write is an error, because no other source would fix it.
    fn fetch_corpus<'a>(&mut self, mut missing: Vec<Entry<'a>>) -> Result<Vec<Entry<'a>>> {
        // `--mirror` can map two sources to one URL, which is then tried only once.
        let (store, mut tried) = (self.store, HashSet::new());
        for source in &missing[0].corpus.sources {
            let url_of = |entry: &Entry| url(store, source, *entry);
            let share_a_download = |a: &_, b: &_| source.is_archive() && url_of(a) == url_of(b);
            for entries in std::mem::take(&mut missing).chunk_by(share_a_download) {
                let (url, mut entries) = (url_of(&entries[0]), entries.to_vec());
                if tried.insert((url.clone(), source.packing, entries[0].to_string())) {
                    self.download(&url, source, &mut entries)?;
                }
                missing.extend(entries);
            }
        }
        Ok(missing)
    }

    /// Downloads one URL, and removes from `entries` the files that were stored.
    fn download(&mut self, url: &str, source: &Source, entries: &mut Vec<Entry>) -> Result<()> {
        let (store, first) = (self.store, entries[0]);
        let is_http = |url: &Url| ["http", "https"].contains(&url.scheme());
        let Some(url) = &Url::parse(url).ok().filter(is_http) else {
            // The text may hold a password, so it is not shown.
            message::note(format_args!("{first}: its address is no http or https URL"));
            return Ok(());
        };
        progress::start_batch(1);
        progress::next_input(url.path().rsplit('/').next().unwrap_or_default());
        // The download goes to the disk that must hold its files anyway.
        let directory = store.directory.join(&first.corpus.name.0);
        let file = std::fs::create_dir_all(&directory).and_then(|()| tempfile_in(&directory))?;
        let size = if source.packing == Packing::None { first.file.size } else { u64::MAX };
        let download = Download::new(url, file, size.saturating_add(EXCESS), store.args.max_size);
        let extract = |download: &_| Extractor { download, source, store }.extract(entries);
        match download.run(&mut self.client, extract) {
            Err(error) if error.is::<CannotWrite>() => return Err(error),
            // The servers that were given up are named once, at the end.
            Err(error) if !self.client.has_given_up() => {
                let (url, error) = (http::without_login(url), message::describe(&error));
                message::note(format_args!("{url}: {error}"));
            }
            _ => {}
        }
        Ok(())
    }
}

fn url(store: &Store, source: &Source, entry: Entry) -> String {
    let path = utf8_percent_encode(entry.file.upstream_path(), NOT_IN_A_PATH).to_string();
    let url = source.url.replace("{path}", &path);
    let Some(mirror) = &store.args.mirror else { return url };
    let corpus = utf8_percent_encode(&entry.corpus.name.0, NOT_IN_A_PATH);
    let upstream_name = url.rsplit('/').next().unwrap_or_default();
    format!("{}/{corpus}/{upstream_name}", mirror.trim_end_matches('/'))
}
