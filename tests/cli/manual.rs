//! The pages of the manual, parsed as GitHub parses them.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Options, Parser, Tag, TagEnd};
use walkdir::WalkDir;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Page {
    pub path: PathBuf,
    pub text: String,
}

impl Page {
    /// The README, and then the changelog and every page under `docs/`.
    pub fn all() -> Vec<Self> {
        let root = Path::new(ROOT);
        let files =
            WalkDir::new(root.join("docs")).into_iter().map(|entry| entry.unwrap().into_path());
        let pages = files.filter(|path| path.extension() == Some("md".as_ref()));
        [root.join("README.md"), root.join("CHANGELOG.md")]
            .into_iter()
            .chain(pages)
            .map(Self::read)
            .collect()
    }

    pub fn read(path: PathBuf) -> Self {
        Self { text: fs::read_to_string(&path).unwrap(), path }
    }

    fn events(&self) -> Parser<'_> {
        Parser::new_ext(&self.text, Options::ENABLE_TABLES)
    }

    /// The destination of each link and image.
    pub fn links(&self) -> Vec<String> {
        let destination = |event| match event {
            Event::Start(Tag::Link { dest_url, .. } | Tag::Image { dest_url, .. }) => {
                Some(dest_url.to_string())
            }
            _ => None,
        };
        self.events().filter_map(destination).collect()
    }

    /// The anchor that GitHub gives each heading.
    pub fn anchors(&self) -> Vec<String> {
        let headings = self.texts_within(|tag| matches!(tag, Tag::Heading { .. }));
        let is_kept = |letter: &char| letter.is_alphanumeric() || "-_".contains(*letter);
        let anchor = |heading: &String| {
            heading.to_lowercase().replace(' ', "-").chars().filter(is_kept).collect()
        };
        headings.iter().map(anchor).collect()
    }

    /// The content of each code block in `language`.
    pub fn blocks(&self, language: &str) -> Vec<String> {
        self.texts_within(
            |tag| matches!(tag, Tag::CodeBlock(CodeBlockKind::Fenced(name)) if **name == *language),
        )
    }

    /// The text of each element whose tag `is_wanted`.
    fn texts_within(&self, is_wanted: impl Fn(&Tag) -> bool) -> Vec<String> {
        let (mut texts, mut open): (Vec<String>, Option<TagEnd>) = (Vec::new(), None);
        for event in self.events() {
            match event {
                Event::Start(tag) if is_wanted(&tag) => {
                    texts.push(String::new());
                    open = Some(tag.to_end());
                }
                Event::End(end) if open == Some(end) => open = None,
                Event::Text(text) | Event::Code(text) if open.is_some() => {
                    texts.last_mut().unwrap().push_str(&text)
                }
                _ => {}
            }
        }
        texts
    }
}
