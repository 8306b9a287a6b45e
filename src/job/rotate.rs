//! The work of `galois rotate`: the least rotation of each word, on one DNA strand or on both.

use std::io::Write;

use anyhow::{Context, Result};
use galois_words::Rotation;
use serde::Serialize;

use super::shared::engine::Engine;
use super::shared::experiment::timed_on_request;
use crate::args::{EngineArgs, Kind};
use crate::input::strand::{OtherStrand, Strand};
use crate::input::{Input, Origin, Symbols, Word};
use crate::measurement::Timing;
use crate::output::Output;
use crate::report::{Column, Destination, factor_table};
use crate::status::Status;
use crate::terminal::{message, units};

/// The most powers that get a note of their own. Further powers are only counted.
const MOST_NOTES: usize = 5;

#[derive(Serialize)]
struct Row {
    length: usize,
    offset: usize,
    primitive: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    strand: Option<Strand>,
    #[serde(flatten)]
    timing: Option<Timing>,
}

pub struct Rotator {
    kind: Kind,
    engine: Engine,
    runs: Option<usize>,
    /// The buffers for `--both-strands`.
    other_strand: Option<OtherStrand>,
    /// How many words so far were powers of a shorter word.
    powers: usize,
}

impl Rotator {
    pub fn new(kind: Kind, args: EngineArgs, both_strands: bool) -> Self {
        let other_strand = both_strands.then(OtherStrand::default);
        Self { kind, engine: args.into(), runs: args.speed.runs, other_strand, powers: 0 }
    }

    pub fn report(mut self, input: &Input, destination: Destination) -> Result<Status> {
        let mut columns = vec![
            Column::count("length", |row: &Row| Some(row.length)),
            Column::count("offset", |row: &Row| Some(row.offset)),
            Column::yes_or_no("primitive", |row: &Row| row.primitive),
        ];
        if self.other_strand.is_some() {
            columns.push(Column::text("strand", |row: &Row| Some(row.strand?.to_string())));
        }
        if let Some(runs) = self.runs {
            columns.extend(factor_table::timing_columns(runs, |row: &Row| row.timing));
        }
        let report = self.engine.named_in(destination).begin(columns)?;
        let status = report.add_each(input, |origin, word| Ok(self.rotate(origin, word)?.0))?;
        self.tell_of_further_powers();
        Ok(status)
    }

    /// Writes the least rotation of each word, or only its offset.
    pub fn write(mut self, input: &Input, as_offsets: bool, mut output: Output) -> Result<Status> {
        let mut status = Status::Success;
        input.for_each_word(|origin, word| {
            let rotated = word.and_then(|word| self.rotate(origin, word));
            let Some((row, word)) = status.unless_error(origin.name(), rotated) else {
                return Ok(());
            };
            if let Some(timing) = row.timing {
                let time = units::time(timing.seconds);
                message::result(message::as_note(format_args!("{origin} took {time}")))?;
            }
            match row.strand {
                _ if !as_offsets => output.write_rotation(&word, row.offset)?,
                Some(strand) => writeln!(output, "{}\t{strand}", row.offset)?,
                None => writeln!(output, "{}", row.offset)?,
            }
            Ok(())
        })?;
        let status = output.finish_with(status)?;
        self.tell_of_further_powers();
        Ok(status)
    }

    /// Returns the row, and the word in which its offset counts: `word`, or its reverse complement.
    #[inline(always)]
    fn rotate<'a>(&'a mut self, origin: &Origin, word: Word<'a>) -> Result<(Row, Word<'a>)> {
        let Self { kind, engine, runs, .. } = *self;
        let other = match (&mut self.other_strand, origin.record) {
            (None, _) => None,
            (Some(strand), None) => Some(strand.of(&word)?),
            (Some(strand), Some(record)) => {
                Some(strand.of(&word).with_context(|| format!("record {record}"))?)
            }
        };
        let least = |symbols: Symbols| match other {
            None => (engine.least_rotation(kind, symbols), Strand::Forward),
            Some(other) => least_of_strands(engine, kind, [symbols, other.symbols]),
        };
        let ((rotation, strand), timing) = timed_on_request(engine, runs, word.symbols, least);
        // A record is read as characters or is ASCII, unless the user has asked for bytes.
        if origin.record.is_none() {
            word.tell_if_split(origin, word.is_inside_character(rotation.offset));
        }
        let (length, offset) = (word.symbols.len(), rotation.offset);
        if rotation.exponent > 1 {
            self.powers += 1;
            if self.powers <= MOST_NOTES {
                let (root_length, kind) = (length / rotation.exponent, kind.title());
                message::note(format_args!(
                    "{origin} is a power of a word of length {root_length}, so its least rotation is not {kind}"
                ));
            }
        }
        let primitive = rotation.is_primitive();
        let row = Row { length, offset, primitive, strand: other.and(Some(strand)), timing };
        match (strand, other) {
            (Strand::Reverse, Some(other)) => Ok((row, other)),
            _ => Ok((row, word)),
        }
    }

    fn tell_of_further_powers(&self) {
        if self.powers > MOST_NOTES {
            message::note(format_args!("{} words in all are powers", self.powers));
        }
    }
}

/// The lesser of the least rotations of the forward and the reverse strand. The forward strand wins a tie.
fn least_of_strands(engine: Engine, kind: Kind, strands: [Symbols; 2]) -> (Rotation, Strand) {
    let [ours, theirs] = strands.map(|symbols| engine.least_rotation(kind, symbols));
    let [forward, reverse] = strands.map(Symbols::bytes);
    let pairs = rotated(reverse, theirs).zip(rotated(forward, ours));
    match pairs.enumerate().find(|(_, (left, right))| left != right) {
        Some((offset, (left, right))) if kind.order().at(offset, left.cmp(right)).is_lt() => {
            (theirs, Strand::Reverse)
        }
        _ => (ours, Strand::Forward),
    }
}

fn rotated(symbols: &[u8], rotation: Rotation) -> impl Iterator<Item = &u8> {
    symbols[rotation.offset..].iter().chain(&symbols[..rotation.offset])
}
