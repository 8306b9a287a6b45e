//! The work of `galois array`: computing an array for each word or for a collection, and writing it.

mod limits;

use std::io::Write;

use anyhow::{Context, Result, ensure};
use galois_words::array::{self, Array};
use galois_words::bwt::Form;
use galois_words::{Order, cost};

use super::shared::engine::Engine;
use crate::args::{ArrayFormat, Kind};
use crate::input::{Input, Symbols, Word};
use crate::output::{Numbers, Output, bars};
use crate::status::Status;
use crate::terminal::progress;
use limits::Limits;

/// The most symbols that `--show` draws.
const MOST_SHOWN: usize = 500;

/// The Galois (or Lyndon) array. The memory is checked again if the fast engine falls back to Ellert's
/// algorithm, which needs more.
pub fn factors(engine: Engine, kind: Kind, symbols: Symbols) -> Result<Array> {
    let admit = |cost| Limits::of_factor_array(cost).admit("factors", symbols.len());
    if let (Some(scanner), Symbols::Bytes(bytes)) = (engine.fast(), symbols) {
        admit(cost::FAST_FACTOR_ARRAY)?;
        if let Some(array) = scanner.try_factor_array(kind.order(), bytes)? {
            return Ok(array);
        }
        admit(cost::FACTOR_ARRAY)
            .context("the fast engine falls back to Ellert's algorithm on this input")?;
    } else {
        admit(cost::FACTOR_ARRAY)?;
    }
    Ok(match symbols {
        Symbols::Bytes(bytes) => array::factors(kind.order(), bytes)?,
        Symbols::Chars(chars) => array::factors(kind.order(), chars)?,
    })
}

pub fn suffixes(order: Order, text: &[u8]) -> Result<Array> {
    Limits::of_sort(Form::Plain.memory_per_byte(order)).admit("suffixes", text.len())?;
    Ok(array::suffix_array(order, text)?)
}

pub fn rotations(order: Order, form: Form, text: &[u8]) -> Result<Array> {
    let cost = form.memory_per_byte(order).max(cost::ROTATIONS_OF_A_POWER);
    Limits::of_sort(cost).admit("rotations", text.len())?;
    Ok(array::rotations(order, form, text)?)
}

/// Writes the array that `array_of` computes for each word. A binary format takes one word only.
pub fn write_arrays(
    input: &Input,
    mut output: Output,
    format: ArrayFormat,
    array_of: impl Fn(&Word) -> Result<Array>,
) -> Result<Status> {
    const ONE_ARRAY: &str = "npy, u32 and u64 take one array; use --as text for several words";
    ensure!(format == ArrayFormat::Text || input.is_single(), ONE_ARRAY);
    let mut numbers = Numbers::new(format, &output)?;
    // A binary array is held back until the input ends, because a second record would be an error.
    let mut held_back = None;
    let status = input.for_each_readable_word(|origin, word| {
        ensure!(held_back.is_none(), ONE_ARRAY);
        let array = array_of(word).with_context(|| origin.to_string())?;
        match format {
            // The progress line follows the input here, and not the writing of each record.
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

/// Writes the sorted rotations of all words as one collection.
pub fn write_extended(
    order: Order,
    input: &Input,
    mut output: Output,
    format: ArrayFormat,
) -> Result<Status> {
    let mut numbers = Numbers::new(format, &output)?;
    let words = limits::gather(input)?;
    let array = Limits::of_sort(cost::EXTENDED_ROTATIONS)
        .admit("rotations", words.total_length())
        .and_then(|()| Ok(array::extended_rotations(order, &words)?))
        .with_context(|| input.name())?;
    drop(words);
    numbers.write(&mut output, &array, show_progress)?;
    output.finish_with(Status::Success)
}

fn show_progress(share: f64) {
    progress::phase("writing");
    progress::share(share);
}

/// Draws the factor array of a short word as nested bars.
pub fn show(
    output: &mut Output,
    engine: Engine,
    kind: Kind,
    word: &Word,
    is_first: bool,
) -> Result<()> {
    ensure!(
        word.symbols.len() <= MOST_SHOWN,
        "--show draws up to {MOST_SHOWN} symbols; add --prefix {MOST_SHOWN} to draw the start of the word"
    );
    let lengths = factors(engine, kind, word.symbols)?;
    if !is_first {
        writeln!(output)?;
    }
    Ok(bars::draw(output, word, &lengths)?)
}
