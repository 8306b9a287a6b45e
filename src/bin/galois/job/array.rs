//! An array for each word, or one for a collection. All are made in memory, or refused.

use std::io::Write;

use anyhow::{Context, Result, ensure};
use galois_words::Order;
use galois_words::array::{self, Array};
use galois_words::bwt::{self, Collection, Form};

use super::budget::Need;
use super::engine::Engine;
use super::transform;
use crate::args::{ArrayFormat, Kind};
use crate::input::{Input, Symbols, Word};
use crate::output::{Numbers, Output, bars};
use crate::status::Status;
use crate::terminal::{progress, units};

/// The entries, and a list of those that are left for last.
const FAST_PER_BYTE: f64 = 4.25;
const PLAIN_PER_SYMBOL: f64 = 16.0;
/// The rows of a square, beside those of its root.
const POWER_PER_BYTE: f64 = 6.0;
/// From this length on, an array may take long enough for a progress line.
const LONG: usize = 1 << 19;
const MOST_SHOWN: usize = 500;

pub fn factors(engine: Engine, kind: Kind, symbols: Symbols) -> Result<Array> {
    let need = |per_byte| Need { length: symbols.len(), per_byte };
    let admit = |per_byte| admit("factors", need(per_byte), array::MAX_LENGTH);
    if let (Some(scanner), Symbols::Bytes(bytes)) = (engine.fast(), symbols) {
        admit(FAST_PER_BYTE)?;
        if let Some(array) = scanner.try_factor_array(kind.order(), bytes)? {
            return Ok(array);
        }
        admit(PLAIN_PER_SYMBOL).context("this input is left to the plain algorithm")?;
    } else {
        admit(PLAIN_PER_SYMBOL)?;
    }
    Ok(match symbols {
        Symbols::Bytes(bytes) => array::factors(kind.order(), bytes)?,
        Symbols::Chars(chars) => array::factors(kind.order(), chars)?,
    })
}

pub fn rotations(order: Order, form: Form, text: &[u8]) -> Result<Array> {
    let per_byte = transform::memory_per_byte(order, form).max(POWER_PER_BYTE);
    admit("rotations", Need { length: text.len(), per_byte }, bwt::MAX_LENGTH)?;
    Ok(array::rotations(order, form, text)?)
}

fn extended_rotations(order: Order, words: &Collection) -> Result<Array> {
    // In either order, as much as the hungriest transform of one word.
    let per_byte = transform::memory_per_byte(Order::Alternating, Form::Bijective);
    admit("rotations", Need { length: words.total_length(), per_byte }, bwt::MAX_LENGTH)?;
    Ok(array::extended_rotations(order, words)?)
}

/// Refuses the work, or announces it.
fn admit(name: &'static str, need: Need, most: usize) -> Result<()> {
    ensure!(
        need.length <= most,
        "longer than {most} symbols, the most that this array takes; so many need {} of memory",
        units::size(Need { length: most, ..need }.bytes())
    );
    need.ensure_room()?;
    if need.length >= LONG {
        progress::phase(name);
        progress::expect_a_wait();
    }
    Ok(())
}

pub fn write_each(
    input: &Input,
    mut output: Output,
    format: ArrayFormat,
    array_of: impl Fn(&Word) -> Result<Array>,
) -> Result<Status> {
    const ONE_ARRAY: &str = "npy, u32 and u64 take one array; use --as text for several words";
    ensure!(format == ArrayFormat::Text || input.is_single(), ONE_ARRAY);
    let mut numbers = Numbers::new(format, &output)?;
    // Whether a record is the only one shows only after it.
    let mut held_back = None;
    let status = input.take_each(|origin, word| {
        ensure!(held_back.is_none(), ONE_ARRAY);
        let array = array_of(word).with_context(|| origin.to_string())?;
        match format {
            // The share of one record would hide that of the input.
            ArrayFormat::Text if input.has_records() => {
                numbers.write(&mut output, &array, |_| {})?
            }
            ArrayFormat::Text => numbers.write(&mut output, &array, show_progress)?,
            _ => held_back = Some(array),
        }
        Ok(())
    })?;
    if format != ArrayFormat::Text && status == Status::Success {
        numbers.write(&mut output, held_back.as_deref().unwrap_or_default(), show_progress)?;
    }
    output.finish_with(status)
}

pub fn write_extended(
    order: Order,
    input: &Input,
    mut output: Output,
    format: ArrayFormat,
) -> Result<Status> {
    let mut numbers = Numbers::new(format, &output)?;
    let mut words = Collection::default();
    input.for_each_word(|origin, word| {
        word.and_then(|word| Ok(words.push(word.symbols.bytes())?))
            .with_context(|| origin.name().to_owned())
    })?;
    progress::stop_measuring();
    let array = extended_rotations(order, &words).with_context(|| input.name())?;
    drop(words);
    numbers.write(&mut output, &array, show_progress)?;
    output.finish_with(Status::Success)
}

fn show_progress(share: f64) {
    progress::phase("writing");
    progress::share(share);
}

pub fn show(
    output: &mut Output,
    engine: Engine,
    kind: Kind,
    word: &Word,
    is_first: bool,
) -> Result<()> {
    ensure!(
        word.symbols.len() <= MOST_SHOWN,
        "--show draws up to {MOST_SHOWN} symbols; --prefix {MOST_SHOWN} takes the first"
    );
    let lengths = factors(engine, kind, word.symbols)?;
    if !is_first {
        writeln!(output)?;
    }
    Ok(bars::draw(output, word, &lengths)?)
}
