//! Downloads corpus files into the data directory, trying each corpus's sources in order.

use std::collections::HashSet;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use reqwest::Url;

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
    let mut fetcher = Fetcher { client, store, tried: HashSet::new() };
    let (mut by_corpus, mut failed) = (wanted.to_vec(), Vec::new());
    by_corpus.sort_by_key(|entry| &entry.corpus.name.0);
    for entries in by_corpus.chunk_by(|a, b| a.corpus.name == b.corpus.name) {
        let mut missing = entries.to_vec();
        for source in &entries[0].corpus.sources {
            missing = fetcher.fetch_from(source, &missing).with_context(|| {
                format!("cannot write to {directory} (choose another with --data-dir)")
            })?;
        }
        failed.extend(missing.iter().map(Entry::to_string));
    }
    let dead_servers = fetcher.client.dead_servers.iter();
    let complaints = dead_servers.map(|(server, reason)| format!("{server}: {reason}"));
    let names = match failed.len() {
        0 => {
            complaints.for_each(message::note);
            return Ok(());
        }
        1..=NAMES_SHOWN => failed.join(", "),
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
    /// The URL, the packing and the first file of each download so far. `--mirror` can map two sources to one
    /// URL, which is then tried only once.
    tried: HashSet<(String, Packing, String)>,
}

impl Fetcher<'_> {
    /// Downloads the `wanted` files from one source, and returns those that are still missing. Only a failure
    /// to write is an error, because no other source would fix it.
    fn fetch_from<'a>(&mut self, source: &Source, wanted: &[Entry<'a>]) -> Result<Vec<Entry<'a>>> {
        let mut missing = Vec::new();
        let share_a_download = |&a: &Entry, &b: &Entry| {
            source.is_archive() && self.url(source, a) == self.url(source, b)
        };
        for entries in Vec::from_iter(wanted.chunk_by(share_a_download)) {
            let (first, mut entries) = (entries[0], entries.to_vec());
            let url = self.url(source, first);
            let is_new = self.tried.insert((url.clone(), source.packing, first.to_string()));
            match Url::parse(&url).ok().filter(|url| ["http", "https"].contains(&url.scheme())) {
                _ if !is_new => {}
                Some(url) => self.download(&url, source, &mut entries)?,
                // The text may hold a password, so it is not shown.
                None => message::note(format_args!("{first}: its address is no http or https URL")),
            }
            missing.extend(entries);
        }
        Ok(missing)
    }

    /// Downloads one URL, and removes from `entries` the files that were stored.
    fn download(&mut self, url: &Url, source: &Source, entries: &mut Vec<Entry>) -> Result<()> {
        progress::start_batch(1);
        progress::next_input(url.path().rsplit('/').next().unwrap_or_default());
        let file = self.store.scratch_file(entries[0])?;
        let size = if source.packing == Packing::None { entries[0].file.size } else { u64::MAX };
        let download =
            Download::new(url, file, size.saturating_add(EXCESS), self.store.args.max_size);
        let extract =
            |download: &_| Extractor { download, source, store: self.store }.extract(entries);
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

    fn url(&self, source: &Source, entry: Entry) -> String {
        let path = utf8_percent_encode(entry.file.upstream_path(), NOT_IN_A_PATH).to_string();
        let url = source.url.replace("{path}", &path);
        let Some(mirror) = &self.store.args.mirror else { return url };
        let corpus = utf8_percent_encode(&entry.corpus.name.0, NOT_IN_A_PATH);
        let upstream_name = url.rsplit('/').next().unwrap_or_default();
        format!("{}/{corpus}/{upstream_name}", mirror.trim_end_matches('/'))
    }
}
