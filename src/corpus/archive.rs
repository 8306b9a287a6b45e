//! Finds the member of a tar or zip archive that holds a file of the manifest.
//!
//! The paths need not be equal: archives often put their files below a top-level directory.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail};

use super::manifest::{Entry, File};

struct Member {
    /// The member's position in the archive.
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
    /// Records a member. A later member replaces an earlier one of the same path, as extracting both
    /// would. A path that is absolute or contains `..` is ignored.
    pub fn add(&mut self, index: usize, path: &Path, link_target: Option<PathBuf>) {
        let path = without_dots(path);
        let is_plain = path.components().all(|component| matches!(component, Component::Normal(_)));
        // When tar is given a file twice, it stores the second copy as a link to its own path.
        let links_to_itself =
            link_target.as_deref().is_some_and(|target| without_dots(target) == path);
        if is_plain && !links_to_itself {
            self.0.insert(path.clone(), Member { index, path, link_target });
        }
    }

    /// Returns the position of the member that has the entry's path, or else of the only member whose
    /// path ends with the entry's. In an archive of one member, the entry's path may also end with the
    /// member's.
    pub fn find(&self, entry: Entry) -> Result<usize> {
        let path_of = |file: &File| without_dots(Path::new(file.upstream_path()));
        let wanted = &path_of(entry.file);
        let mut found = Vec::from_iter(self.0.get(wanted));
        if found.is_empty() {
            // When looking for `x`, skip a member `top/a/x` if the corpus also has a file `a/x`.
            let others = entry.corpus.files.iter().map(path_of);
            let longer: Vec<_> =
                others.filter(|other| other != wanted && other.ends_with(wanted)).collect();
            found.extend(self.0.values().filter(|member| {
                member.path.ends_with(wanted)
                    && !longer.iter().any(|other| member.path.ends_with(other))
            }));
        }
        // An archive of one file often omits the directory: `real/x.zip` holds just `x`.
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
