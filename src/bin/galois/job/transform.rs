//! One transform, or one inverse, from a word to the output.

use anyhow::{Context, Result, bail, ensure};
use galois_words::bwt::container::{self, Header};
use galois_words::bwt::{self, Collection, Form, Transform};
use galois_words::{FileError, Order};

use crate::input::Input;
use crate::output::Output;
use crate::terminal::{message, progress};

pub fn name(order: Order, form: Form) -> &'static str {
    match (order, form) {
        (Order::Alternating, Form::Plain) => "Galois transform",
        (Order::Alternating, Form::Bijective) => "bijective Galois transform",
        (Order::Lexicographic, Form::Plain) => "Lyndon transform",
        (Order::Lexicographic, Form::Bijective) => "bijective Lyndon transform",
    }
}

/// How a last column is written.
#[derive(Clone, Copy)]
pub enum Wrapping {
    Container,
    Bare,
}

pub fn write(
    order: Order,
    form: Form,
    wrapping: Wrapping,
    text: &[u8],
    output: &mut Output,
) -> Result<()> {
    progress::phase(name(order, form));
    let Transform { column, row } = form.transform(order, text)?;
    match wrapping {
        Wrapping::Container => {
            output.write_raw(&[&Header::new(order, form, text, row).to_bytes(), &column])?
        }
        Wrapping::Bare => {
            if form == Form::Plain {
                message::plain(format_args!("row {row}"));
            }
            output.write_word(&[&column])?;
        }
    }
    Ok(())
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

/// What `unbwt` is given.
#[derive(Clone, Copy)]
pub enum Stored {
    Container,
    Bare { order: Order, form: Form, row: usize },
    Extended(Order),
}

pub fn write_inverse(stored: Stored, bytes: &[u8], output: &mut Output) -> Result<()> {
    progress::phase("inverting");
    let original = match stored {
        Stored::Container => match container::restore(bytes) {
            Err(error @ FileError::Foreign { .. }) => {
                bail!("{error}; for a bare last column use --raw or --extended")
            }
            original => original?,
        },
        Stored::Bare { order, form, row } => form.invert(order, bytes, row)?,
        Stored::Extended(order) => return write_words(order, bytes, output),
    };
    output.leave_unpacked_if_packed(&original);
    Ok(output.write_word(&[&original])?)
}

fn write_words(order: Order, column: &[u8], output: &mut Output) -> Result<()> {
    ensure!(
        !column.contains(&b'\n'),
        "the column holds a newline, so its words cannot be lines; --raw --bijective gives them end to end"
    );
    for word in bwt::extended_invert(order, column)?.words() {
        output.write_raw(&[word, b"\n"])?;
    }
    Ok(())
}
