//! The links between the pages of the manual, and the references to those pages in the source.

use std::collections::HashSet;
use std::fs;
use std::path::Path;

use regex::Regex;
use walkdir::WalkDir;

use crate::manual::{Page, ROOT};

#[test]
fn every_link_and_anchor_exists_and_every_page_is_linked() {
    let pages = Page::all();
    let (mut faults, mut linked) = (Vec::new(), HashSet::new());
    for page in &pages {
        for link in page.links().iter().filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target =
                if file.is_empty() { page.path.clone() } else { page.path.with_file_name(file) };
            let has_anchor =
                || Page::read(target.clone()).anchors().iter().any(|found| found == anchor);
            if !target.exists() || !(anchor.is_empty() || has_anchor()) {
                faults.push(format!("{}: {link} leads nowhere", page.path.display()));
            } else if !file.is_empty() {
                linked.insert(target.canonicalize().unwrap());
            }
        }
    }
    for page in
        pages[1..].iter().filter(|page| !linked.contains(&page.path.canonicalize().unwrap()))
    {
        faults.push(format!("no other page links to {}", page.path.display()));
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn every_page_that_the_source_names_exists() {
    let (root, reference) = (Path::new(ROOT), Regex::new(r"docs/[\w/-]+\.md").unwrap());
    let places = ["src", "python/src", "python/tests", "scripts", "corpora.toml", "pyproject.toml"];
    let files = places.iter().flat_map(|place| WalkDir::new(root.join(place))).flatten();
    let mut references = 0;
    for file in files {
        for page in reference.find_iter(&fs::read_to_string(file.path()).unwrap_or_default()) {
            let page = page.as_str();
            assert!(root.join(page).exists(), "{} names {page}", file.path().display());
            references += 1;
        }
    }
    assert!(references > 10);
}
