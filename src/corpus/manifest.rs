//! The manifest: the built-in `corpora.toml`, plus a user's additions from `--manifest`.
//!
//! A *corpus* is a named list of files, with the sources to download them from. A *set* is a named list
//! of files from any corpora, such as the rows of the paper's table.

use std::collections::{BTreeMap, HashSet};
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use derive_more::Display;
use itertools::Itertools;
use serde::Deserialize;

use super::published::{Erratum, Figures};
use super::unknown_name;
use crate::args::SymbolKind;
use crate::input::Recipe;
use crate::terminal::message::Hinted;

const BUILT_IN: &str = include_str!("../../corpora.toml");
/// The size limit of a user's manifest, which is enough for about 100,000 files with their checksums.
const MOST_MIB: usize = 16;

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Manifest {
    /// The citations for published figures, by a short key.
    pub references: BTreeMap<String, String>,
    /// The keys of the references that are known to compare unsigned bytes, whose figures apply to
    /// `--symbols bytes` only. Other references apply to any kind of symbol.
    unsigned_references: Vec<String>,
    #[serde(rename = "set")]
    sets: Vec<Set>,
    #[serde(rename = "corpus")]
    corpora: Vec<Corpus>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Set {
    name: Name,
    #[serde(default)]
    description: String,
    /// Each name is `corpus/file`, or a whole corpus.
    files: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Corpus {
    pub name: Name,
    #[serde(default)]
    description: String,
    /// Where to download the files. The sources are tried in order.
    #[serde(default)]
    pub sources: Vec<Source>,
    /// Whether the checksums themselves may be wrong, so that a file with another checksum is kept and measured.
    #[serde(default)]
    pub checksums_are_unconfirmed: bool,
    #[serde(rename = "file")]
    pub files: Vec<File>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    /// The URL of an archive, or a template in which `{path}` stands for each file's upstream path.
    pub url: String,
    #[serde(default)]
    pub packing: Packing,
    /// The checksum of the archive as it is downloaded.
    pub sha256: Option<Checksum>,
}

impl Source {
    pub fn is_archive(&self) -> bool {
        matches!(self.packing, Packing::TarGz | Packing::Zip)
    }
}

/// The compression or archive format of a download.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Packing {
    #[default]
    None,
    Gz,
    Bz2,
    Zip,
    #[serde(rename = "tar.gz")]
    TarGz,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub name: Name,
    /// The file's path on the server or in the archive, if the path differs from `name`.
    path: Option<String>,
    pub size: u64,
    pub sha256: Option<Checksum>,
    /// How to generate the content. Such a file is never downloaded or stored.
    pub generate: Option<Recipe>,
    pub published: Option<Figures>,
    pub erratum: Option<Erratum>,
}

impl File {
    pub fn upstream_path(&self) -> &str {
        self.path.as_deref().unwrap_or(&self.name.0)
    }
}

/// The name of a set, corpus or file. It is one plain path component, so joining it to a directory
/// cannot lead out of that directory.
#[derive(Debug, Display, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Name(pub String);

impl TryFrom<String> for Name {
    type Error = anyhow::Error;

    fn try_from(name: String) -> Result<Self> {
        let is_forbidden = |character: char| character.is_control() || "/\\:".contains(character);
        ensure!(
            !(name.is_empty() || name.starts_with('.') || name.contains(is_forbidden)),
            "{name:?} is not a plain name: it must not be empty, begin with a dot, or hold /, \\ or :"
        );
        Ok(Self(name))
    }
}

/// A SHA-256 in lower-case hexadecimal.
#[derive(Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Checksum(String);

impl Checksum {
    pub fn matches(&self, digest: &[u8]) -> bool {
        self.0 == format!("{:02x}", digest.iter().format(""))
    }
}

impl TryFrom<String> for Checksum {
    type Error = anyhow::Error;

    fn try_from(text: String) -> Result<Self> {
        let is_valid = text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        ensure!(is_valid, "a SHA-256 has 64 hexadecimal digits");
        Ok(Self(text.to_ascii_lowercase()))
    }
}

/// A file together with its corpus. It is displayed as `corpus/file`.
#[derive(Clone, Copy, Debug, Display)]
#[display("{}/{}", corpus.name, file.name)]
pub struct Entry<'a> {
    pub corpus: &'a Corpus,
    pub file: &'a File,
}

impl Entry<'_> {
    /// Whether the manifest has a SHA-256 for the file, and `digest` gives another. Without a SHA-256 on record,
    /// `digest` is not called.
    pub fn has_other_checksum<D: AsRef<[u8]>>(self, digest: impl FnOnce() -> D) -> bool {
        self.file.sha256.as_ref().is_some_and(|checksum| !checksum.matches(digest().as_ref()))
    }

    pub fn total_size(entries: &[Self]) -> u64 {
        entries.iter().fold(0, |total, entry| total.saturating_add(entry.file.size))
    }
}

impl Manifest {
    /// Reads the built-in manifest, and extends it with the file `additions`.
    pub fn load(additions: Option<&Path>) -> Result<Self> {
        let built_in = Self::default().extended(BUILT_IN.as_bytes())?;
        let Some(path) = additions else { return Ok(built_in) };
        let extend = || {
            let mut bytes = Vec::new();
            let most = MOST_MIB << 20;
            std::fs::File::open(path)?.take(most as u64 + 1).read_to_end(&mut bytes)?;
            ensure!(bytes.len() <= most, "a manifest may have at most {MOST_MIB} MiB");
            built_in.extended(&bytes)
        };
        extend().with_context(|| path.display().to_string())
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        let line = |offset| 1 + bytes.iter().take(offset).filter(|&&byte| byte == b'\n').count();
        // UTF-16 without a byte order mark can be valid UTF-8. Its zero bytes give it away.
        let invalid = str::from_utf8(bytes).err().map(|error| error.valid_up_to());
        if let Some(offset) = invalid.into_iter().chain(memchr::memchr(0, bytes)).min() {
            bail!("line {}: the text is in another encoding; save it as UTF-8", line(offset));
        }
        toml::from_slice(bytes).map_err(|error| {
            anyhow!("line {}: {}", line(error.span().map_or(0, |span| span.start)), error.message())
        })
    }

    /// Adds the manifest in `bytes`. An added set or corpus replaces a built-in one of the same name,
    /// so that a new built-in name breaks no user's manifest. A corpus that a built-in set needs cannot
    /// be replaced.
    fn extended(mut self, bytes: &[u8]) -> Result<Self> {
        let added = Self::parse(bytes)?;
        let mut names = HashSet::new();
        let sets = added.sets.iter().map(|set| set.name.to_string());
        let corpora = added.corpora.iter().map(|corpus| corpus.name.to_string());
        for name in sets.chain(corpora).chain(added.entries().map(|entry| entry.to_string())) {
            ensure!(names.insert(name.clone()), "{name:?} is defined twice");
        }
        self.sets.retain(|set| !names.contains(&set.name.0));
        for Corpus { name, .. } in &added.corpora {
            let is_in_corpus = |member: &String| member.split('/').next() == Some(&name.0);
            let needs_it = |set: &&Set| set.files.iter().any(is_in_corpus);
            if let Some(Set { name: set, .. }) = self.sets.iter().find(needs_it) {
                bail!("\"{name}\" is defined twice, and the set \"{set}\" needs the built-in one");
            }
            self.corpora.retain(|corpus| corpus.name != *name);
        }
        for (key, reference) in added.references {
            ensure!(!self.references.contains_key(&key), "the reference {key:?} is defined twice");
            self.references.insert(key, reference);
        }
        self.unsigned_references.extend(added.unsigned_references);
        self.sets.extend(added.sets);
        self.corpora.extend(added.corpora);
        self.validate()?;
        Ok(self)
    }

    fn validate(&self) -> Result<()> {
        let ensure_cited = |key: &String| {
            ensure!(self.references.contains_key(key), "{key:?} is not under [references]");
            Ok(())
        };
        let cited = self.unsigned_references.iter().try_for_each(ensure_cited);
        cited.context("unsigned_references")?;
        for Set { name, files, .. } in &self.sets {
            if let Some(member) = files.iter().find(|member| !self.has(member)) {
                bail!("the set \"{name}\" names {member:?}, which is no corpus or file");
            }
        }
        for Corpus { name, sources, .. } in &self.corpora {
            ensure!(
                sources.iter().all(|source| source.is_archive() || source.sha256.is_none()),
                "{name}: only a tar.gz or zip source has a sha256; give each file its own"
            );
        }
        for entry in self.entries() {
            let File { published, erratum, generate, .. } = entry.file;
            let figures = published.iter().chain(erratum.iter().map(|erratum| &erratum.figures));
            let cited = figures.flat_map(Figures::sources).try_for_each(ensure_cited);
            cited.and(generate.iter().try_for_each(Recipe::validate)).context(entry.to_string())?;
        }
        Ok(())
    }

    /// The published figures for a file, if they apply to this kind of `symbols`.
    pub fn figures<'a>(&self, entry: Entry<'a>, symbols: SymbolKind) -> Option<&'a Figures> {
        let figures = entry.file.published.as_ref()?;
        let applies =
            symbols == SymbolKind::Bytes || !self.unsigned_references.contains(&figures.source);
        applies.then_some(figures)
    }

    /// The name and the description of all sets, and then of all corpora. A set hides a corpus of the same name.
    pub fn listings(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_hidden = |corpus: &Corpus| self.sets.iter().any(|set| set.name == corpus.name);
        let corpora = self.corpora.iter().filter(move |corpus| !is_hidden(corpus));
        let sets = self.sets.iter().map(|set| (&*set.name.0, &*set.description));
        sets.chain(corpora.map(|corpus| (&*corpus.name.0, &*corpus.description)))
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.corpora
            .iter()
            .flat_map(|corpus| corpus.files.iter().map(move |file| Entry { corpus, file }))
    }

    /// The files of the corpus `name`, or the one file if `name` is `corpus/file`.
    pub fn entries_named(&self, name: &str) -> impl Iterator<Item = Entry<'_>> {
        self.entries().filter(move |entry| entry.corpus.name.0 == name || entry.to_string() == name)
    }

    fn has(&self, corpus_or_file: &str) -> bool {
        self.entries_named(corpus_or_file).next().is_some()
    }

    /// Resolves the names of sets, corpora or single files to their files, in order and without
    /// repeats.
    pub fn select(&self, names: &[String]) -> Result<Vec<Entry<'_>>> {
        let mut members = Vec::new();
        for name in names {
            match self.sets.iter().find(|set| set.name.0 == *name) {
                Some(set) => members.extend(&set.files),
                None if self.has(name) => members.push(name),
                None => return Err(self.unknown_name_error(name)),
            }
        }
        let entries = members.into_iter().flat_map(|member| self.entries_named(member));
        Ok(entries.unique_by(Entry::to_string).collect())
    }

    fn unknown_name_error(&self, name: &str) -> anyhow::Error {
        let known = self.listings().map(|(name, _)| name).join(", ");
        let error = format!("no set or file is named {name:?}; the sets are {known}");
        let files = self.entries().map(|entry| entry.to_string()).collect_vec();
        match unknown_name::hint(name, &files) {
            Some(hint) => anyhow!(Hinted { error, hint }),
            None => anyhow!(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The built-in manifest with a few bytes replaced. The result is often still valid TOML.
    fn mutated_manifest() -> impl Strategy<Value = Vec<u8>> {
        let patch = prop_oneof![
            prop::collection::vec(any::<u8>(), 0..4),
            "[./\\\\a0\"=\\[\\]-]{0,3}".prop_map(String::into_bytes)
        ];
        (0..BUILT_IN.len() - 8, 0..8usize, patch).prop_map(|(start, length, patch)| {
            [&BUILT_IN.as_bytes()[..start], &patch, &BUILT_IN.as_bytes()[start + length..]].concat()
        })
    }

    proptest! {
        #![proptest_config(ProptestConfig { cases: 1000, rng_seed: RngSeed::Fixed(4), failure_persistence: None, ..ProptestConfig::default() })]

        #[test]
        fn any_bytes_give_a_safe_manifest_or_an_error(bytes in prop_oneof![any::<Vec<u8>>(), mutated_manifest()]) {
            match Manifest::default().extended(&bytes) {
                Ok(manifest) => for entry in manifest.entries() {
                    let path = entry.to_string();
                    let is_plain = |component| matches!(component, std::path::Component::Normal(_));
                    prop_assert_eq!(Path::new(&path).components().map(is_plain).collect::<Vec<_>>(), [true, true]);
                },
                Err(error) => prop_assert!(!error.to_string().is_empty()),
            }
        }
    }
}
