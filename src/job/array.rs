//! The work of `galois array`: computing an array for each word or for a collection, and writing it.

use anyhow::{Context, Result, ensure};
use galois_words::array::{self, Array};
use galois_words::bwt::Form;
use galois_words::{Config, Error, Job, Order};

use super::shared::budget::Budget;
use super::shared::engine::Engine;
use crate::args::{ArrayFormat, Kind};
use crate::input::{Input, Symbols};
use crate::output::Numbers;
use crate::status::Status;
use crate::system::memory;
use crate::terminal::{progress, units};

/// The most symbols that `--show` draws.
const MOST_SHOWN: usize = 500;

/// Does the `work` of a `job` on `length` symbols, unless the input is too long or the job does not fit the memory.
fn compute<T>(
    job: Job,
    phase: &'static str,
    length: usize,
    work: impl FnOnce() -> Result<T, Error>,
) -> Result<T> {
    ensure_length(job, length)?;
    Budget::default().run(&"", length, |config| {
        config.plan(job, length)?;
        progress::begin(phase, length);
        work()
    })
}

fn ensure_length(job: Job, length: usize) -> Result<()> {
    let most = job.max_length();
    ensure!(
        length <= most,
        "longer than {most} symbols, the most that this array takes; use a shorter input. At that length the array needs {} of memory",
        units::size(Config::default().plan(job, most)?.memory as u64)
    );
    Ok(())
}

/// The Galois (or Lyndon) array. The memory is checked again if the fast engine falls back to Ellert's
/// algorithm, which needs more.
pub fn factors(engine: Engine, kind: Kind, symbols: Symbols) -> Result<Array> {
    let (order, length) = (kind.order(), symbols.len());
    let by_ellert = || {
        compute(Job::FactorArray, "factors", length, || match symbols {
            Symbols::Bytes(bytes) => array::factors(order, bytes),
            Symbols::Chars(chars) => array::factors(order, chars),
        })
    };
    let (Some(scanner), Symbols::Bytes(bytes)) = (engine.fast(), symbols) else {
        return by_ellert();
    };
    let fast = || scanner.try_factor_array(order, bytes);
    let fall_back =
        || by_ellert().context("the fast engine falls back to Ellert's algorithm on this input");
    compute(Job::FastFactorArray, "factors", length, fast)?.map_or_else(fall_back, Ok)
}

pub fn suffixes(order: Order, word: Symbols) -> Result<Array> {
    let sort = || array::suffix_array(order, word.bytes());
    compute(Job::SuffixArray(order), "suffixes", word.len(), sort)
}

pub fn lcp(order: Order, word: Symbols) -> Result<Array> {
    compute(Job::LcpArray, "suffixes", word.len(), || array::lcp_array(order, word.bytes()))
}

pub fn rotations(order: Order, form: Form, word: Symbols) -> Result<Array> {
    let sort = || array::rotations(order, form, word.bytes());
    compute(Job::Rotations(order, form), "rotations", word.len(), sort)
}

/// Writes the array that `array_of` computes for each word. A binary format takes one word only.
pub fn write_arrays(
    input: &Input,
    mut numbers: Numbers,
    array_of: impl Fn(Symbols) -> Result<Array>,
) -> Result<Status> {
    const ONE_ARRAY: &str = "npy, u32 and u64 take one array; use --as text for several words";
    let is_text = numbers.format == ArrayFormat::Text;
    ensure!(is_text || input.is_single(), ONE_ARRAY);
    // A binary array is held back until the input ends, because a second record would be an error.
    let mut held_back = None;
    let status = input.for_each_readable_word(|origin, word| {
        ensure!(held_back.is_none(), ONE_ARRAY);
        let array = array_of(word.symbols).with_context(|| origin.to_string())?;
        if is_text {
            // The progress line follows the input, and not the writing of each record.
            numbers.write(&array, !input.has_records())?;
        } else {
            held_back = Some(array);
        }
        Ok(())
    })?;
    if !is_text && status == Status::Success {
        numbers.write(held_back.as_deref().unwrap_or_default(), true)?;
    }
    numbers.output.finish_with(status)
}

/// Writes the sorted rotations of all words as one collection.
pub fn write_extended(order: Order, input: &Input, mut numbers: Numbers) -> Result<Status> {
    let (text, lengths) = gather(input)?;
    let sort =
        || array::extended_rotations(order, &text, lengths.iter().map(|&length| length as usize));
    let array = compute(Job::ExtendedRotations, "rotations", text.len(), sort)
        .with_context(|| input.name())?;
    drop((text, lengths));
    numbers.write(&array, true)?;
    numbers.output.finish_with(Status::Success)
}

/// Copies all words into memory, end to end, and notes their lengths. Fails if their sorted rotations would not fit
/// beside them.
///
/// `SpooledWords::gather` would put the words into a temporary file. That gains nothing here, because the sort
/// needs them in memory.
fn gather(input: &Input) -> Result<(Vec<u8>, Vec<u32>)> {
    let (job, room) = (Job::ExtendedRotations, Budget::default().room_for_a_table() as usize);
    // Once the words no longer fit, they are only counted, so that the refusal can name their memory.
    let (mut kept, mut length, mut copy) = (Some((Vec::new(), Vec::new())), 0, 0);
    input.for_each_word(|origin, word| {
        let word = word.with_context(|| origin.name().to_owned())?.symbols.bytes();
        (length, copy) = (length + word.len(), copy + word.len() + size_of::<u32>());
        ensure_length(job, length).with_context(|| input.name())?;
        let beside_copy = Config { memory: room.saturating_sub(copy), ..Config::default() };
        kept.take_if(|_| beside_copy.plan(job, length).is_err());
        if let Some((text, lengths)) = &mut kept {
            memory::reserve(text, word.len()).and(memory::reserve(lengths, 1))?;
            text.extend_from_slice(word);
            lengths.push(word.len() as u32);
        }
        Ok(())
    })?;
    progress::stop_counting_bytes();
    let Some((mut text, mut lengths)) = kept else {
        let budget = Budget::default().after_table(copy as u64);
        let refusal = budget.refusal_beside_table(|config| config.plan(job, length));
        return Err(refusal.context(input.name()));
    };
    text.shrink_to_fit();
    lengths.shrink_to_fit();
    Ok((text, lengths))
}

/// The factor array of a word that is short enough to draw.
pub fn factors_to_show(engine: Engine, kind: Kind, symbols: Symbols) -> Result<Array> {
    ensure!(
        symbols.len() <= MOST_SHOWN,
        "--show draws up to {MOST_SHOWN} symbols; add --prefix {MOST_SHOWN} to draw the start of the word"
    );
    factors(engine, kind, symbols)
}
