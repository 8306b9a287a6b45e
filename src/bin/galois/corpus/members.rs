//! Which member of an archive is a file of a corpus.

use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail};

use super::Entry;

pub struct Member {
    /// Its place in the archive.
    pub index: usize,
    path: PathBuf,
    link_target: Option<PathBuf>,
}

impl Member {
    /// `None` for a path that leads out of the archive.
    pub fn new(index: usize, path: &Path, link_target: Option<PathBuf>) -> Option<Self> {
        let components = path.components().filter(|&component| component != Component::CurDir);
        let path: PathBuf = components.collect();
        let is_plain = path.components().all(|component| matches!(component, Component::Normal(_)));
        is_plain.then_some(Self { index, path, link_target })
    }
}

/// The member with the entry's path, or else the only one that has it below some directory.
pub fn find<'a>(members: &'a [Member], entry: Entry) -> Result<&'a Member> {
    let wanted = Path::new(entry.file.upstream_path());
    let mut found: Vec<_> = members.iter().filter(|member| member.path == wanted).collect();
    if found.is_empty() {
        let others = entry.corpus.files.iter().map(|file| Path::new(file.upstream_path()));
        let longer: Vec<_> =
            others.filter(|&other| other != wanted && other.ends_with(wanted)).collect();
        found.extend(members.iter().filter(|member| {
            member.path.ends_with(wanted)
                && !longer.iter().any(|other| member.path.ends_with(other))
        }));
    }
    // An archive of one file seldom repeats the directory that it stands in.
    if let ([], [only]) = (&found[..], members) {
        found.extend(wanted.ends_with(&only.path).then_some(only));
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
        [member] => Ok(member),
        [first, second, ..] => bail!(
            "{} is ambiguous: the archive has {} and {}; give the file its whole path in the manifest",
            wanted.display(),
            first.path.display(),
            second.path.display()
        ),
    }
}
