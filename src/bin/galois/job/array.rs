//! An array for each word, or one for a collection. All are made in memory, or refused.

use std::cell::LazyCell;
use std::io::Write;

use anyhow::{Context, Result, ensure};
use galois_words::array::{self, Array};
use galois_words::bwt::{self, Collection, Form};
use galois_words::{Order, cost};

use super::shared::budget::Need;
use super::shared::engine::Engine;
use crate::args::{ArrayFormat, Kind};
use crate::input::{Input, Symbols, Word};
use crate::output::{Numbers, Output, bars};
use crate::status::Status;
use crate::system::memory;
use crate::terminal::{progress, units};

/// A collection stores where each word ends.
const BYTES_PER_WORD: u64 = 4;
/// The bytes by which a collection grows between two checks of the memory.
const CHECK_INTERVAL: u64 = 1 << 12;
/// From this length on, an array may take long enough for a progress line.
const LONG: usize = 1 << 19;
const MOST_SHOWN: usize = 500;

pub fn factors(engine: Engine, kind: Kind, symbols: Symbols) -> Result<Array> {
    let need = |per_byte| Need { length: symbols.len(), per_byte };
    let admit = |per_byte| admit("factors", need(per_byte), array::MAX_LENGTH);
    if let (Some(scanner), Symbols::Bytes(bytes)) = (engine.fast(), symbols) {
        admit(cost::FAST_FACTOR_ARRAY)?;
        if let Some(array) = scanner.try_factor_array(kind.order(), bytes)? {
            return Ok(array);
        }
        admit(cost::FACTOR_ARRAY).context("this input is left to the plain algorithm")?;
    } else {
        admit(cost::FACTOR_ARRAY)?;
    }
    Ok(match symbols {
        Symbols::Bytes(bytes) => array::factors(kind.order(), bytes)?,
        Symbols::Chars(chars) => array::factors(kind.order(), chars)?,
    })
}

pub fn suffixes(order: Order, text: &[u8]) -> Result<Array> {
    let per_byte = Form::Plain.memory_per_byte(order);
    admit("suffixes", Need { length: text.len(), per_byte }, bwt::MAX_LENGTH)?;
    Ok(array::suffix_array(order, text)?)
}

pub fn rotations(order: Order, form: Form, text: &[u8]) -> Result<Array> {
    let per_byte = form.memory_per_byte(order).max(cost::ROTATIONS_OF_A_POWER);
    admit("rotations", Need { length: text.len(), per_byte }, bwt::MAX_LENGTH)?;
    Ok(array::rotations(order, form, text)?)
}

fn need_of_collection(length: usize) -> Need {
    Need { length, per_byte: cost::EXTENDED_ROTATIONS }
}

/// Copies all words into memory, unless their rotations would not fit beside them.
fn gather(input: &Input) -> Result<Collection> {
    let free = LazyCell::new(|| memory::resident().min(memory::allocatable(0)));
    let (mut length, mut copy, mut next_check) = (0, 0, 0);
    // Once the words no longer fit, they are only counted, so that the refusal can name their memory.
    let mut kept = Some(Collection::default());
    input.for_each_word(|origin, word| {
        let word = word.map_err(|error| error.context(origin.name().to_owned()))?.symbols.bytes();
        length += word.len();
        copy += word.len() as u64 + BYTES_PER_WORD;
        if copy >= next_check {
            next_check = copy + CHECK_INTERVAL;
            let need = need_of_collection(length);
            ensure_length(need, bwt::MAX_LENGTH).with_context(|| input.name())?;
            kept.take_if(|_| !need.fits_with_copy(copy, || *free));
        }
        kept.take_if(|words| words.push(word).is_err());
        Ok(())
    })?;
    progress::stop_measuring();
    if kept.is_none() {
        let need = need_of_collection(length);
        let fits = ensure_length(need, bwt::MAX_LENGTH).and_then(|()| need.ensure_room(copy));
        fits.with_context(|| input.name())?;
    }
    kept.ok_or(bwt::Error::OutOfMemory).with_context(|| input.name())
}

fn ensure_length(need: Need, most: usize) -> Result<()> {
    ensure!(
        need.length <= most,
        "longer than {most} symbols, the most that this array takes; so many need {} of memory",
        units::size(Need { length: most, ..need }.bytes())
    );
    Ok(())
}

/// Refuses the work, or announces it.
fn admit(name: &'static str, need: Need, most: usize) -> Result<()> {
    ensure_length(need, most)?;
    need.ensure_room(0)?;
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
    let words = gather(input)?;
    let array = admit("rotations", need_of_collection(words.total_length()), bwt::MAX_LENGTH)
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
