//! Finds the member of a tar or zip archive that holds a file of the manifest.

use std::collections::BTreeMap;
use std::path::{Component, Path, PathBuf};

use anyhow::{Result, bail};

use super::manifest::{Entry, File};

/// The position of each file in an archive, by its [`plain`] path. Of equal paths the last counts.
pub type Members = BTreeMap<PathBuf, usize>;

/// `path` without the components `.`, and with `/` for the `\` of some Windows programs.
pub fn plain(path: &str) -> PathBuf {
    Path::new(&path.replace('\\', "/"))
        .components()
        .filter(|&part| part != Component::CurDir)
        .collect()
}

/// The position of the member that has the entry's path.
///
/// Stored manifests rely on two looser matches, which apply if no member has that path. The entry `x` finds the
/// member `top/x`, if no other path ends in `x`. The entry `real/x` finds `x`, if that is the only member.
pub fn find(members: &Members, entry: Entry) -> Result<usize> {
    let path_of = |file: &File| plain(file.upstream_path());
    let wanted = path_of(entry.file);
    if let Some(&index) = members.get(&wanted) {
        return Ok(index);
    }
    // The member `top/a/x` is not `x` if the corpus also has a file `a/x`.
    let others = entry.corpus.files.iter().map(path_of);
    let longer =
        Vec::from_iter(others.filter(|other| *other != wanted && other.ends_with(&wanted)));
    let inside = members.iter().filter(|(path, _)| path.is_relative() && !path.starts_with(".."));
    let mut alike = inside.filter(|(path, _)| {
        path.ends_with(&wanted) && !longer.iter().any(|other| path.ends_with(other))
            || members.len() == 1 && wanted.ends_with(path)
    });
    let Some((first, &index)) = alike.next() else {
        bail!("the archive has no file {}, and a link does not count", wanted.display())
    };
    let Some((second, _)) = alike.next() else { return Ok(index) };
    let advice = "give the file its whole path in the manifest";
    bail!("{entry} is ambiguous: the archive has {first:?} and {second:?}; {advice}")
}
