//! One transform, from a word to the output: in memory where it fits, and else in blocks.

use std::num::NonZeroUsize;

use anyhow::Result;
use galois_words::Order;
use galois_words::bwt::blocks::Plan;
use galois_words::bwt::container::Header;
use galois_words::bwt::{self, Form, Transform};
use memmap2::MmapMut;

use super::budget::{Budget, Method, unless_out_of_memory};
use super::collection::{Purpose, SpooledWords};
use crate::input::{Input, Origin};
use crate::output::Output;
use crate::system::mapping::Mapping;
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

/// A transform that is to be done.
#[derive(Clone, Copy)]
pub struct Task<'a> {
    pub order: Order,
    pub form: Form,
    pub text: &'a [u8],
}

impl Task<'_> {
    /// The bytes that [`Self::in_memory`] allocates at most.
    pub fn memory(self) -> u64 {
        (self.text.len() as f64 * self.form.memory_per_byte(self.order)) as u64
    }

    pub fn in_memory(self) -> Result<Transform, bwt::Error> {
        progress::phase(name(self.order, self.form));
        self.form.transform(self.order, self.text)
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
        task: Task,
        wrapping: Wrapping,
        origin: &Origin,
        output: &mut Output,
    ) -> Result<()> {
        if wrapping == Wrapping::Container {
            output.ensure_takes_binary()?;
        }
        let Task { order, form, text } = task;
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
        if let Method::InMemory { .. } = self.budget.choose_method(text.len(), task.memory())?
            && let Some(Transform { column, row }) = unless_out_of_memory(task.in_memory())?
        {
            return write(&column, row);
        }
        self.in_blocks(&[task], origin, write)
    }

    /// The bare column of all words as one collection.
    pub fn write_extended(
        mut self,
        order: Order,
        input: &Input,
        output: &mut Output,
    ) -> Result<()> {
        let (words, name) =
            (SpooledWords::gather(input, Purpose::Transform, self.budget)?, input.name());
        let origin = Origin::named(&name);
        let written = words.into_joined(&[order]).and_then(|texts| {
            self.budget = self.budget.with_spooled(&texts);
            let task = Task { order, form: Form::Bijective, text: &texts[0] };
            self.write(task, Wrapping::Bare, &origin, output)
        });
        written.map_err(|error| origin.blame(error))
    }

    /// Shows `take` the column and the row of one transform after another. Their texts are equally long.
    pub fn in_blocks(
        self,
        tasks: &[Task],
        origin: &Origin,
        mut take: impl FnMut(&[u8], usize) -> Result<()>,
    ) -> Result<()> {
        let length = tasks[0].text.len();
        let (plans, mut space) = self.begin_blocks(tasks, origin, length + length.div_ceil(8))?;
        let (column, bits) = space.split_at_mut(length);
        for (index, (plan, task)) in plans.iter().zip(tasks).enumerate() {
            progress::phase(name(task.order, task.form));
            let show = |share| progress::share((index as f64 + share) / plans.len() as f64);
            let row = plan.transform(column, &mut bits[..plan.bits_length()], &show)?;
            take(column, row)?;
        }
        Ok(())
    }

    /// A plan for each task, and so many `temporary` bytes for them to work in. A note says so.
    pub fn begin_blocks<'a>(
        self,
        tasks: &[Task<'a>],
        origin: &Origin,
        temporary: usize,
    ) -> Result<(Vec<Plan<'a>>, Mapping<MmapMut>)> {
        let memory = self.budget.for_external_memory(tasks[0].text.len(), temporary)?;
        let threads = threads::that_fit(self.threads, 0, temporary + memory);
        let plan = |&Task { order, form, text }: &Task<'a>| {
            Plan::within(order, form, text, memory).with_threads(threads)
        };
        let plans: Vec<_> = tasks.iter().map(plan).collect();
        let mut how =
            format!("in {}", units::counted(plans.iter().map(Plan::blocks).sum(), "block"));
        if plans.len() > 1 {
            how += &format!(" for {} transforms", plans.len());
        }
        Ok((plans, self.budget.begin_external(&origin.to_string(), &how, memory, temporary)?))
    }
}
