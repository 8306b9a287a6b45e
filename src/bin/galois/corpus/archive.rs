//! Which member of an archive is a file of a corpus.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail};

use super::manifest::{Entry, File};

struct Member {
    /// Its place in the archive.
    index: usize,
    path: PathBuf,
    link_target: Option<PathBuf>,
}

/// The files of an archive, by their paths.
#[derive(Default)]
pub struct ArchiveMembers(BTreeMap<PathBuf, Member>);

fn without_dots(path: &Path) -> PathBuf {
    path.components().filter(|&component| component != Component::CurDir).collect()
}

impl ArchiveMembers {
    /// A later member replaces one of the same path, as it would on a disk. A path that leads out of
    /// the archive is passed over.
    pub fn add(&mut self, index: usize, path: &Path, link_target: Option<PathBuf>) {
        let path = without_dots(path);
        let is_plain = path.components().all(|component| matches!(component, Component::Normal(_)));
        // That is how tar stores a file that it is given twice.
        let links_to_itself =
            link_target.as_deref().is_some_and(|target| without_dots(target) == path);
        if is_plain && !links_to_itself {
            self.0.insert(path.clone(), Member { index, path, link_target });
        }
    }

    /// The place of the member with the entry's path, or else of the only one that has it below some directory.
    pub fn find(&self, entry: Entry) -> Result<usize> {
        let path_of = |file: &File| without_dots(Path::new(file.upstream_path()));
        let wanted = &path_of(entry.file);
        let mut found = Vec::from_iter(self.0.get(wanted));
        if found.is_empty() {
            let others = entry.corpus.files.iter().map(path_of);
            let longer: Vec<_> =
                others.filter(|other| other != wanted && other.ends_with(wanted)).collect();
            found.extend(self.0.values().filter(|member| {
                member.path.ends_with(wanted)
                    && !longer.iter().any(|other| member.path.ends_with(other))
            }));
        }
        // An archive of one file seldom repeats the directory that it stands in.
        if found.is_empty() && self.0.len() == 1 {
            found.extend(self.0.values().filter(|only| wanted.ends_with(&only.path)));
        }
        match found[..] {
            [] => bail!("the archive has no file {}", wanted.display()),
            [Member { path, link_target: Some(target), .. }] => {
                bail!(
                    "{} is a link to {} in the archive; give the file that path in the manifest",
                    path.display(),
                    target.display()
                )
            }
            [member] => Ok(member.index),
            [first, second, ..] => bail!(
                "{} is ambiguous: the archive has {} and {}; give the file its whole path in the manifest",
                wanted.display(),
                first.path.display(),
                second.path.display()
            ),
        }
    }
}
