//! Spelling φᵏ(a), the word that a morphism φ makes from a letter in k steps.
//!
//! The word is the leaves of a tree of depth k. A walk that took one level at a time would be slow for the Fibonacci
//! word, with its short images. For `a → ab, b → b`, where k is the word's length, it would take quadratic time. So
//! the walk jumps, with the powers φ, φ², φ⁴, … that repeated squaring gives. Their letter counts also tell the length
//! of a word at once.

use std::collections::BTreeMap;
use std::iter;

use super::extent::Extent;
use crate::Error;

/// The most letters that the images of one power spell out together.
const SPELLED: u64 = 1 << 21;

/// How often each letter occurs in a word. Counts saturate at `u64::MAX`.
type Counts = BTreeMap<char, u64>;

/// The image of each letter under one power of the morphism.
type Power = BTreeMap<char, Image>;

struct Image {
    counts: Counts,
    /// `None` if the image is too long to keep.
    text: Option<String>,
}

/// The word that a morphism makes from the letter `start` in so many `steps`.
pub struct Iterate {
    start: String,
    steps: u64,
    /// Entry i is the morphism applied 2^i times. There is one for each bit of `steps`.
    powers: Vec<Power>,
}

impl Iterate {
    /// The word of this `extent` or a longer one, and its length. If the morphism's words never grow that long, the
    /// length falls short.
    pub fn new(rules: &[(char, &str)], extent: Extent) -> Result<(Self, u64), Error> {
        let mut powers = vec![first_power(rules)?];
        let (start, first_image) = rules[0];
        let mut counts = Counts::from([(start, 1)]);
        // Without empty images, or with a fixed point, no word is shorter than the one before it.
        let may_shrink =
            !first_image.starts_with(start) && rules.iter().any(|rule| rule.1.is_empty());
        if may_shrink && matches!(extent, Extent::Length(_)) {
            return Err(Error::Invalid(
                "the words of this morphism can shrink, so no length names one of them; give the number of iterations",
            ));
        }

        // Find the most steps that do not pass the extent, bit by bit from the highest.
        let is_within = |steps: u64, counts: &Counts| match extent {
            Extent::Length(wanted) => length(counts) < wanted,
            Extent::Iterations(wanted) => steps <= wanted,
        };
        for bit in 0..63 {
            if !is_within(1 << bit, &powers[bit][&start].counts) {
                break;
            }
            powers.push(squared(&powers[bit]));
        }
        let mut steps = 0;
        for (bit, power) in powers.iter().enumerate().rev() {
            let later = applied(power, &counts);
            if is_within(steps + (1 << bit), &later) {
                (steps, counts) = (steps + (1 << bit), later);
            }
        }
        // For a length, those steps give the last word that is too short.
        if matches!(extent, Extent::Length(wanted) if wanted > length(&counts)) {
            (steps, counts) = (steps.saturating_add(1), applied(&powers[0], &counts));
        }
        Ok((Self { start: start.into(), steps, powers }, length(&counts)))
    }

    pub fn pieces(&self) -> impl Iterator<Item = &str> {
        // Each entry is some letters, and the steps that remain to be applied to them.
        let mut stack = vec![(self.start.as_str(), self.steps)];
        iter::from_fn(move || {
            loop {
                let (letters, steps) = stack.pop()?;
                if steps == 0 {
                    return Some(letters);
                }
                // Jump by at most the lowest bit of `steps`. The longest jumps then come last, and give long pieces.
                let lowest = steps.trailing_zeros() as usize;
                let image = |bit: usize, letter| self.powers[bit][&letter].text.as_deref();
                // `steps` is a multiple of its lowest bit. So a letter that this power keeps is kept to the end.
                let is_fixed =
                    |letter| image(lowest, letter).is_some_and(|text| text.chars().eq([letter]));
                let rest = letters.trim_start_matches(is_fixed);
                let mut unread = rest.chars();
                if let Some(letter) = unread.next() {
                    let jump = |bit| Some((image(bit, letter)?, steps - (1 << bit)));
                    stack.extend((!unread.as_str().is_empty()).then_some((unread.as_str(), steps)));
                    stack.push(
                        (0..=lowest).rev().find_map(jump).expect("the rules are spelled out"),
                    );
                }
                if rest.len() < letters.len() {
                    return Some(&letters[..letters.len() - rest.len()]);
                }
            }
        })
    }
}

/// The morphism itself, if the `rules` define one. All its images are spelled out.
fn first_power(rules: &[(char, &str)]) -> Result<Power, Error> {
    let mut power = Power::new();
    for &(letter, text) in rules {
        let mut counts = Counts::new();
        text.chars().for_each(|letter| *counts.entry(letter).or_default() += 1);
        power.insert(letter, Image { counts, text: Some(text.into()) });
    }
    if !(1..=256).contains(&rules.len()) || power.len() < rules.len() {
        return Err(Error::Invalid("a morphism takes 1 to 256 rules, for distinct letters"));
    }
    let unknown =
        rules.iter().flat_map(|rule| rule.1.chars()).find(|used| !power.contains_key(used));
    unknown.map_or(Ok(power), |letter| Err(Error::NoRule(letter)))
}

fn squared(power: &Power) -> Power {
    let spell = |text: &str| text.chars().map(|letter| power[&letter].text.as_deref()).collect();
    let twice = |image: &Image| {
        let counts = applied(power, &image.counts);
        let is_short = length(&counts) <= SPELLED / power.len() as u64;
        Image { counts, text: image.text.as_deref().filter(|_| is_short).and_then(spell) }
    };
    power.iter().map(|(&letter, image)| (letter, twice(image))).collect()
}

/// The counts of the image of a word that has these `counts`.
fn applied(power: &Power, counts: &Counts) -> Counts {
    let mut sums = Counts::new();
    for (letter, copies) in counts {
        for (&inner, count) in &power[letter].counts {
            let sum = sums.entry(inner).or_default();
            *sum = sum.saturating_add(copies.saturating_mul(*count));
        }
    }
    sums
}

fn length(counts: &Counts) -> u64 {
    counts.values().copied().fold(0, u64::saturating_add)
}
