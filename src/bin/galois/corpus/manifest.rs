//! The description of corpora and sets: `corpora.toml`, and a user's additions to it.

use std::collections::{BTreeMap, HashSet};
use std::fmt;
use std::path::Path;

use anyhow::{Context, Result, anyhow, bail, ensure};
use serde::Deserialize;

use super::http::Address;
use super::published::{Erratum, Figures};
use super::unknown_name;
use crate::args::SymbolKind;
use crate::input::Recipe;
use crate::terminal::message::Hinted;

const BUILT_IN: &str = include_str!("../../../../corpora.toml");

#[derive(Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Manifest {
    /// Where published figures come from, by a short key.
    pub references: BTreeMap<String, String>,
    /// The references that are known to count unsigned bytes. Others are held against any symbols.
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
    /// Each is `corpus/file`, or a whole corpus.
    files: Vec<String>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Corpus {
    pub name: Name,
    #[serde(default)]
    description: String,
    /// Tried in this order.
    #[serde(default)]
    pub sources: Vec<Source>,
    /// Whether a file that fails its checksum may be the right one all the same.
    #[serde(default)]
    checksums_are_unconfirmed: bool,
    #[serde(rename = "file")]
    pub files: Vec<File>,
}

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Source {
    /// Of the archive, or of each file with `{path}` in the place of its path.
    pub url: String,
    #[serde(default)]
    pub packing: Packing,
    /// Of the archive as it is downloaded.
    pub sha256: Option<Checksum>,
}

impl Source {
    pub fn is_archive(&self) -> bool {
        matches!(self.packing, Packing::TarGz | Packing::Zip)
    }
}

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
    /// Upstream, if that is not just the name.
    path: Option<String>,
    pub size: u64,
    pub sha256: Option<Checksum>,
    /// A generated word has no file.
    pub generate: Option<Recipe>,
    pub published: Option<Figures>,
    pub erratum: Option<Erratum>,
}

impl File {
    pub fn upstream_path(&self) -> &str {
        self.path.as_deref().unwrap_or(&self.name.0)
    }
}

/// One plain path component, so that joining it cannot lead out of a directory.
#[derive(Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Name(pub String);

impl TryFrom<String> for Name {
    type Error = String;

    fn try_from(name: String) -> Result<Self, String> {
        let is_forbidden = |character: char| character.is_control() || "/\\:".contains(character);
        if name.is_empty() || name.starts_with('.') || name.contains(is_forbidden) {
            return Err(format!(
                "{name:?} is not a plain name: it must not be empty, begin with a dot, or hold /, \\ or :"
            ));
        }
        Ok(Self(name))
    }
}

/// A SHA-256 in lower-case hexadecimal.
#[derive(Debug, PartialEq, Eq, Deserialize)]
#[serde(try_from = "String")]
pub struct Checksum(String);

impl Checksum {
    pub fn matches(&self, digest: &[u8]) -> bool {
        self.0 == digest.iter().map(|byte| format!("{byte:02x}")).collect::<String>()
    }
}

impl TryFrom<String> for Checksum {
    type Error = &'static str;

    fn try_from(text: String) -> Result<Self, Self::Error> {
        let is_valid = text.len() == 64 && text.bytes().all(|byte| byte.is_ascii_hexdigit());
        is_valid
            .then(|| Self(text.to_ascii_lowercase()))
            .ok_or("a SHA-256 has 64 hexadecimal digits")
    }
}

/// A file of a corpus.
#[derive(Clone, Copy, Debug)]
pub struct Entry<'a> {
    pub corpus: &'a Corpus,
    pub file: &'a File,
}

/// What its checksum says of a file that has the right size.
pub enum ChecksumMatch {
    Right,
    Doubtful,
    Wrong,
}

impl ChecksumMatch {
    pub const DOUBT: &str =
        "the size is right, but the SHA-256 differs from the one on record, which is unconfirmed";
}

impl Entry<'_> {
    pub fn match_checksum<D: AsRef<[u8]>>(self, digest: impl FnOnce() -> D) -> ChecksumMatch {
        match &self.file.sha256 {
            Some(checksum) if !checksum.matches(digest().as_ref()) => {
                if self.corpus.checksums_are_unconfirmed {
                    ChecksumMatch::Doubtful
                } else {
                    ChecksumMatch::Wrong
                }
            }
            _ => ChecksumMatch::Right,
        }
    }

    pub fn total_size(entries: &[Self]) -> u64 {
        entries.iter().fold(0, |total, entry| total.saturating_add(entry.file.size))
    }
}

impl fmt::Display for Entry<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.corpus.name.0, self.file.name.0)
    }
}

/// A name that selects files: a set's or a corpus's.
pub struct Listing<'a> {
    pub name: &'a str,
    pub description: &'a str,
}

impl Manifest {
    pub fn load(additions: Option<&Path>) -> Result<Self> {
        let built_in = Self::default().extended(BUILT_IN.as_bytes())?;
        let Some(path) = additions else {
            return Ok(built_in);
        };
        let bytes = std::fs::read(path).map_err(Into::into);
        bytes
            .and_then(|bytes| built_in.extended(&bytes))
            .with_context(|| path.display().to_string())
    }

    fn parse(bytes: &[u8]) -> Result<Self> {
        let line = |offset: usize| {
            1 + memchr::memchr_iter(b'\n', &bytes[..offset.min(bytes.len())]).count()
        };
        // UTF-16 without a mark is valid UTF-8, but for its zeros.
        let invalid = str::from_utf8(bytes).err().map(|error| error.valid_up_to());
        if let Some(offset) = invalid.into_iter().chain(memchr::memchr(0, bytes)).min() {
            bail!("line {}: the text is in another encoding; save it as UTF-8", line(offset));
        }
        toml::from_slice(bytes).map_err(|error| {
            anyhow!("line {}: {}", line(error.span().map_or(0, |span| span.start)), error.message())
        })
    }

    /// An added name wins, so that a new built-in corpus breaks nobody's manifest.
    fn extended(mut self, bytes: &[u8]) -> Result<Self> {
        let added = Self::parse(bytes)?;
        let mut names = HashSet::new();
        let selections = added
            .sets
            .iter()
            .map(|set| &set.name)
            .chain(added.corpora.iter().map(|corpus| &corpus.name));
        for name in selections
            .map(|name| name.0.clone())
            .chain(added.entries().map(|entry| entry.to_string()))
        {
            ensure!(names.insert(name.clone()), "{name:?} is defined twice");
        }
        self.sets.retain(|set| !names.contains(&set.name.0));
        for Corpus { name, .. } in &added.corpora {
            let is_in_corpus = |member: &String| member.split('/').next() == Some(&name.0);
            if let Some(set) = self.sets.iter().find(|set| set.files.iter().any(is_in_corpus)) {
                bail!(
                    "{:?} is defined twice, and the set {:?} needs the built-in one",
                    name.0,
                    set.name.0
                );
            }
            self.corpora.retain(|corpus| corpus.name != *name);
        }
        for (key, reference) in added.references {
            ensure!(
                self.references.insert(key.clone(), reference).is_none(),
                "the reference {key:?} is defined twice"
            );
        }
        self.unsigned_references.extend(added.unsigned_references);
        self.sets.extend(added.sets);
        self.corpora.extend(added.corpora);
        self.validate()?;
        Ok(self)
    }

    fn validate(&self) -> Result<()> {
        for key in &self.unsigned_references {
            ensure!(
                self.references.contains_key(key),
                "unsigned_references: {key:?} is not under [references]"
            );
        }
        for (set, member) in
            self.sets.iter().flat_map(|set| set.files.iter().map(move |member| (set, member)))
        {
            ensure!(
                self.entries_named(member).next().is_some(),
                "the set {:?} names {member:?}, which is no corpus or file",
                set.name.0
            );
        }
        for source in self.corpora.iter().flat_map(|corpus| &corpus.sources) {
            ensure!(
                source.is_archive() || source.sha256.is_none(),
                "{}: only a tar.gz or zip source has a sha256; give each file its own",
                Address::new(&source.url)
            );
        }
        for entry in self.entries() {
            let File { published, erratum, generate, .. } = entry.file;
            for key in published
                .iter()
                .chain(erratum.iter().map(|erratum| &erratum.figures))
                .flat_map(Figures::sources)
            {
                ensure!(
                    self.references.contains_key(key),
                    "{entry}: the source {key:?} is not under [references]"
                );
            }
            generate.iter().try_for_each(Recipe::validate).with_context(|| entry.to_string())?;
        }
        Ok(())
    }

    /// What is published about a file, if it can be compared with a measurement on these symbols.
    pub fn figures<'a>(&self, entry: Entry<'a>, symbols: SymbolKind) -> Option<&'a Figures> {
        let figures = entry.file.published.as_ref()?;
        let applies =
            symbols == SymbolKind::Bytes || !self.unsigned_references.contains(&figures.source);
        applies.then_some(figures)
    }

    pub fn selections(&self) -> impl Iterator<Item = Listing<'_>> {
        let sets = self
            .sets
            .iter()
            .map(|set| Listing { name: &set.name.0, description: &set.description });
        sets.chain(
            self.corpora
                .iter()
                .filter(|corpus| self.sets.iter().all(|set| set.name != corpus.name))
                .map(|corpus| Listing { name: &corpus.name.0, description: &corpus.description }),
        )
    }

    pub fn entries(&self) -> impl Iterator<Item = Entry<'_>> {
        self.corpora
            .iter()
            .flat_map(|corpus| corpus.files.iter().map(move |file| Entry { corpus, file }))
    }

    /// A whole corpus, or the one file `corpus/file`.
    pub fn entries_named(&self, name: &str) -> impl Iterator<Item = Entry<'_>> {
        self.entries().filter(move |entry| entry.corpus.name.0 == name || entry.to_string() == name)
    }

    /// The files of some sets, corpora or single files, in order and each once.
    pub fn select(&self, names: &[String]) -> Result<Vec<Entry<'_>>> {
        let mut entries = Vec::new();
        for name in names {
            if let Some(set) = self.sets.iter().find(|set| set.name.0 == *name) {
                entries.extend(set.files.iter().flat_map(|member| self.entries_named(member)));
            } else if self.entries_named(name).next().is_some() {
                entries.extend(self.entries_named(name));
            } else {
                return Err(self.unknown_name_error(name));
            }
        }
        let mut seen = HashSet::new();
        entries.retain(|entry| seen.insert(entry.to_string()));
        Ok(entries)
    }

    fn unknown_name_error(&self, name: &str) -> anyhow::Error {
        let known: Vec<_> = self.selections().map(|listing| listing.name).collect();
        let error = format!("no set or file is named {name:?}; the sets are {}", known.join(", "));
        let files: Vec<_> = self.entries().map(|entry| entry.to_string()).collect();
        match unknown_name::hint(name, &files) {
            Some(hint) => Hinted { error, hint }.into(),
            None => anyhow!(error),
        }
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    /// The built-in manifest with a stretch replaced, which is often still TOML.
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
