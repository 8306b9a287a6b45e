//! A repetitive and a random text, for the tests of the grammar and of the run-length index.

use galois_words::words;

use crate::sandbox::Sandbox;

/// The lengths in bytes of the texts and their parts.
pub struct Sizes {
    /// One line of `copies`, with its newline.
    pub line: usize,
    /// The distance between two changed letters in `copies`.
    pub between_changes: usize,
    pub noise: usize,
}

/// A sandbox with two files of DNA. `copies` has 250 lines that differ in a few letters, and `noise` is random.
pub fn copies_and_noise(sizes: Sizes) -> Sandbox {
    let sandbox = Sandbox::new();
    let line = Vec::from_iter(words::random(b"ACGT", 1).take(sizes.line - 1).chain([b'\n']));
    let mut copies = line.repeat(250);
    (7..copies.len()).step_by(sizes.between_changes).for_each(|offset| copies[offset] = b'N');
    sandbox.write("copies", copies);
    sandbox.write("noise", Vec::from_iter(words::random(b"ACGT", 2).take(sizes.noise)));
    sandbox
}
