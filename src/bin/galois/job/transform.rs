//! One transform, from a word to the output: in memory where it fits, and else in blocks.

use std::num::NonZeroUsize;

use anyhow::{Context, Result};
use galois_words::Order;
use galois_words::bwt::blocks::Plan;
use galois_words::bwt::container::Header;
use galois_words::bwt::{self, Collection, Form, Transform};

use super::budget::{self, Budget, Need, Way};
use crate::input::{Input, Origin};
use crate::output::Output;
use crate::system::threads;
use crate::terminal::{message, progress, units};

pub fn name(order: Order, form: Form) -> &'static str {
    match (order, form) {
        (Order::Alternating, Form::Plain) => "Galois transform",
        (Order::Alternating, Form::Bijective) => "bijective Galois transform",
        (Order::Lexicographic, Form::Plain) => "Lyndon transform",
        (Order::Lexicographic, Form::Bijective) => "bijective Lyndon transform",
    }
}

/// What a transform in memory allocates for each byte of the hungriest input.
pub fn memory_per_byte(order: Order, form: Form) -> f64 {
    match (order, form) {
        (Order::Lexicographic, Form::Plain) => 5.5,
        (Order::Lexicographic, Form::Bijective) => 7.5,
        (Order::Alternating, _) => 8.5,
    }
}

/// How a last column is written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wrapping {
    Container,
    Bare,
}

#[derive(Clone, Copy)]
pub struct Transformer {
    pub budget: Budget,
    pub threads: NonZeroUsize,
}

impl Transformer {
    pub fn write(
        self,
        (order, form): (Order, Form),
        wrapping: Wrapping,
        origin: &Origin,
        text: &[u8],
        output: &mut Output,
    ) -> Result<()> {
        if wrapping == Wrapping::Container {
            output.ensure_takes_binary()?;
        }
        let mut write = |column: &[u8], row: usize| {
            if wrapping == Wrapping::Container {
                return Ok(
                    output.write_raw(&[&Header::new(order, form, text, row).to_bytes(), column])?
                );
            }
            if form == Form::Plain {
                message::plain(format_args!("row {row}"));
            }
            Ok(output.write_word(&[column])?)
        };
        progress::phase(name(order, form));
        let need = Need { length: text.len(), per_byte: memory_per_byte(order, form) };
        match self.budget.try_in_memory(need, |_| form.transform(order, text))? {
            Way::InMemory(Transform { column, row }) => write(&column, row),
            Way::InBlocks => self.in_blocks(&[(order, form)], origin, text, write),
        }
    }

    /// Shows `take` the column and the row of one transform after another.
    pub fn in_blocks(
        self,
        transforms: &[(Order, Form)],
        origin: &Origin,
        text: &[u8],
        mut take: impl FnMut(&[u8], usize) -> Result<()>,
    ) -> Result<()> {
        let temporary = text.len() + text.len().div_ceil(8);
        let memory = self.budget.for_blocks(text.len(), temporary)?;
        let threads = threads::that_fit(self.threads, 0, temporary + memory);
        let plan =
            |&(order, form): &_| Plan::within(order, form, text, memory).with_threads(threads);
        let plans: Vec<_> = transforms.iter().map(plan).collect();
        let mut how =
            format!("in {}", units::counted(plans.iter().map(Plan::blocks).sum(), "block"));
        if plans.len() > 1 {
            how += &format!(" for {} transforms", plans.len());
        }
        let mut space = budget::begin(&origin.to_string(), &how, memory, temporary)?;
        let (column, bits) = space.split_at_mut(text.len());
        for (index, (plan, &(order, form))) in plans.iter().zip(transforms).enumerate() {
            progress::phase(name(order, form));
            let show = |share| progress::share((index as f64 + share) / plans.len() as f64);
            let row = plan.transform(column, &mut bits[..plan.bits_length()], &show)?;
            take(column, row)?;
        }
        Ok(())
    }
}

/// A collection that lacks a word has another transform, so any error ends the command.
pub fn collect(input: &Input) -> Result<Collection> {
    let mut words = Collection::default();
    input.for_each_word(|origin, word| {
        word.and_then(|word| Ok(words.push(word.symbols.bytes())?))
            .with_context(|| origin.name().to_owned())
    })?;
    progress::stop_measuring();
    Ok(words)
}

pub fn write_extended(order: Order, input: &Input, output: &mut Output) -> Result<()> {
    let words = collect(input)?;
    progress::phase("extended transform");
    let column = bwt::extended_transform(order, &words).with_context(|| input.name())?;
    Ok(output.write_word(&[&column])?)
}
