//! Repetitive texts, generated from fixed seeds.

use std::{env, fs};

use galois_words::words;

/// The length of the first copy in [`star`] and [`lineage`].
const GENOME: usize = 500_000;

/// A stream of random numbers.
struct Dice<I>(I);

fn dice(seed: u64) -> Dice<impl Iterator<Item = u8>> {
    const BYTES: [u8; 256] = {
        let (mut bytes, mut index) = ([0; 256], 0);
        while index < 256 {
            bytes[index] = index as u8;
            index += 1;
        }
        bytes
    };
    Dice(words::random(&BYTES, seed))
}

impl<I: Iterator<Item = u8>> Dice<I> {
    fn below(&mut self, limit: usize) -> usize {
        self.0.by_ref().take(6).fold(0, |number, byte| number << 8 | usize::from(byte)) % limit
    }

    /// Replaces `count` random letters of some DNA by other letters.
    fn mutate(&mut self, dna: &mut [u8], count: usize) {
        for _ in 0..count {
            let letter = &mut dna[self.below(dna.len())];
            let others = Vec::from_iter(b"ACGT".iter().filter(|other| *other != letter));
            *letter = *others[self.below(3)];
        }
    }
}

/// The first 400 kB of `GALOIS_BENCH_ENGLISH`, or of the HTML if that is not set.
fn english() -> Vec<u8> {
    let read = |path| fs::read(path).expect("GALOIS_BENCH_ENGLISH must name a file");
    let text = env::var_os("GALOIS_BENCH_ENGLISH").map_or_else(|| super::real_text(400_000), read);
    text.get(..400_000).expect("GALOIS_BENCH_ENGLISH must have 400 kB").into()
}

/// The versions of a document, without end. The first is 250 kB of [`english`], and each further version
/// makes 10 edits to the one before. An edit replaces up to 60 bytes by up to 60 bytes from anywhere in
/// the English text.
pub fn versions() -> impl Iterator<Item = Vec<u8>> {
    let (mut dice, english) = (dice(1), english());
    std::iter::successors(Some(english[..250_000].to_vec()), move |version| {
        let mut version = version.clone();
        for _ in 0..10 {
            let (start, source) = (dice.below(version.len() - 60), dice.below(english.len() - 60));
            let (removed, added) = (dice.below(61), dice.below(61));
            version.splice(start..start + removed, english[source..][..added].iter().copied());
        }
        Some(version)
    })
}

/// Copies of 500 kB of random DNA, in each of which one letter in `rarity` is substituted.
pub fn star(rarity: usize, length: usize) -> Vec<u8> {
    let (mut dice, genome) = (dice(2), super::random(b"ACGT", GENOME));
    let mut text = genome.repeat(length.div_ceil(GENOME));
    text.chunks_mut(GENOME).for_each(|copy| dice.mutate(copy, GENOME / rarity));
    text.truncate(length);
    text
}

/// Like [`star`], but each copy is made of a random earlier copy, with 0.01% of substitutions.
fn lineage(length: usize) -> Vec<u8> {
    let (mut dice, mut text) = (dice(3), super::random(b"ACGT", GENOME));
    while text.len() < length {
        let (end, parent) = (text.len(), dice.below(text.len() / GENOME) * GENOME);
        text.extend_from_within(parent..parent + GENOME);
        dice.mutate(&mut text[end..], GENOME / 10_000);
    }
    text.truncate(length);
    text
}

/// Like [`lineage`], but every 50 kB have a gap of up to 20,000 letters `N`.
pub fn gaps(length: usize) -> Vec<u8> {
    let (mut dice, mut text) = (dice(4), lineage(length));
    for part in text.chunks_exact_mut(50_000) {
        part[dice.below(30_000)..][..dice.below(20_000)].fill(b'N');
    }
    text
}

/// A log of 20 messages. Each event is a line with its own time, and then up to 400 equal lines.
pub fn log(length: usize) -> Vec<u8> {
    let mut dice = dice(5);
    let event = |second: usize| {
        let (worker, repeats) = (dice.below(20), dice.below(400));
        let retry = format!("WARN worker {worker}: no answer from port {}\n", 997 * worker);
        format!("{second:08} INFO worker {worker} starts\n{}", retry.repeat(repeats)).into_bytes()
    };
    (0..).flat_map(event).take(length).collect()
}

/// A disk image of zeros, in which one block in `rarity` starts with random bytes. A block has 4 KiB.
pub fn disk(rarity: usize, length: usize) -> Vec<u8> {
    let (mut dice, mut image) = (dice(6), vec![0; length]);
    for block in image.chunks_exact_mut(4096) {
        if dice.below(rarity) == 0 {
            block[..dice.below(4096)].fill_with(|| dice.below(256) as u8);
        }
    }
    image
}
