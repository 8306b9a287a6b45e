//! The work of `galois corpus`: listing, fetching and verifying the files of the data directory.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use galois_words::scan::Scanner;
use serde::Serialize;

use crate::corpus::{self, Condition, DOUBTFUL_NOTE, Entry, Store};
use crate::input::Origin;
use crate::output::Output;
use crate::report::{Column, Destination, Quantity};
use crate::status::Status;
use crate::terminal::{message, progress, units};

#[derive(Serialize)]
struct SetRow {
    set: String,
    files: usize,
    present: usize,
    bytes: u64,
    description: String,
}

pub fn list(store: &Store, destination: Destination) -> Result<Status> {
    let columns = vec![
        Column::text("set", |row: &SetRow| Some(row.set.clone())),
        Column::count("files", |row: &SetRow| Some(row.files)),
        Column::count("present", |row: &SetRow| Some(row.present)),
        Column::number("size", Quantity::Bytes, |row: &SetRow| Some(row.bytes as f64))
            .field("bytes"),
        Column::text("description", |row: &SetRow| Some(row.description.clone())),
    ];
    let mut report = destination.begin(columns)?;
    for (set, description) in store.manifest.listings() {
        let (set, description) = (set.to_owned(), description.to_owned());
        let entries = store.manifest.select(std::slice::from_ref(&set))?;
        let present = entries.iter().filter(|&&entry| !store.lacks(entry)).count();
        let (files, bytes) = (entries.len(), Entry::total_size(&entries));
        report.add_unlabelled(&SetRow { set, files, present, bytes, description }, None)?;
    }
    report.finish(&[])
}

pub fn fetch(mut entries: Vec<Entry>, store: &Store) -> Result<Status> {
    entries.retain(|entry| entry.file.generate.is_none());
    let mut wanted = Vec::new();
    for &entry in &entries {
        match store.inspect(entry).with_context(|| entry.to_string())? {
            Condition::Intact(_) => {}
            Condition::Doubtful(_) => message::note(format_args!("{entry}: {DOUBTFUL_NOTE}")),
            Condition::Differs(difference) => {
                message::note(format_args!("{entry}: {difference}"));
                wanted.push(entry);
            }
            Condition::Missing => wanted.push(entry),
        }
    }
    corpus::fetch(&wanted, store)?;
    let files = units::counted(entries.len(), "file");
    message::note(format_args!("{files} stored in {}", store.directory.display()));
    Ok(Status::Success)
}

#[derive(Serialize)]
struct FileRow {
    status: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    note: Option<String>,
}

pub fn verify(mut entries: Vec<Entry>, store: &Store, destination: Destination) -> Result<Status> {
    entries.retain(|entry| entry.file.generate.is_none());
    if entries.is_empty() {
        message::note(format_args!("nothing to verify in {}", store.directory.display()));
    }
    let columns = vec![
        Column::text("status", |row: &FileRow| Some(row.status.into())),
        Column::text("note", |row: &FileRow| row.note.clone()),
    ];
    let mut report = destination.labelled_by_file().begin(columns)?;
    progress::start_batch(entries.len());
    for entry in entries {
        let name = entry.to_string();
        progress::next_input(&name);
        let row = store.inspect(entry).map(|condition| {
            let ok = |note| (Status::Success, "ok", note);
            let differs = |how| (Status::No, "differs", Some(how));
            let (exit_status, status, note) = match condition {
                Condition::Intact(_) if entry.file.sha256.is_some() => ok(None),
                Condition::Intact(bytes) => match wrong_sigma(entry, &bytes) {
                    Some(how) => differs(how),
                    None => ok(Some(
                        "no checksum is known, so only the size and any published σ were compared"
                            .into(),
                    )),
                },
                Condition::Doubtful(_) => differs(DOUBTFUL_NOTE.into()),
                Condition::Differs(how) => differs(how),
                Condition::Missing => (Status::Error, "missing", Some(store.how_to_get(entry))),
            };
            report.raise(exit_status);
            FileRow { status, note }
        });
        report.add(&Origin::named(&name), &row)?;
    }
    report.finish(&[])
}

/// Describes how the alphabet size of a file differs from the published one, if it does. Where no checksum is
/// known, this test still catches a file of zeros.
fn wrong_sigma(entry: Entry, bytes: &[u8]) -> Option<String> {
    let published = entry.file.published.as_ref()?.sigma?;
    let corrected = entry.file.erratum.as_ref().and_then(|erratum| erratum.figures.sigma);
    let sigma = Scanner::new().alphabet_size(bytes);
    (sigma != published && Some(sigma) != corrected)
        .then(|| format!("σ is {sigma}, published as {published}"))
}

pub fn path(store: &Store, name: Option<String>) -> Result<Status> {
    let mut path = store.directory.clone();
    if let Some(name) = name {
        ensure!(
            store.manifest.entries_named(&name).any(|entry| entry.file.generate.is_none()),
            "{name:?} is not a corpus or a file that is stored; `galois corpus path` alone prints the data directory"
        );
        path.push(name);
    }
    let mut output = Output::stdout();
    output.write_all(path.as_os_str().as_encoded_bytes())?;
    writeln!(output)?;
    output.finish_with(Status::Success)
}
