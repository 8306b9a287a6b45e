//! The work of `galois grammar --show`: writing the standard bracketing of a word. `measure.rs` counts the rules.

use std::io::Write;

use anyhow::Result;
use galois_words::Order;
use galois_words::grammar::{Grammar, Symbol};

use super::shared::budget::Budget;
use crate::input::{Symbols, Word};
use crate::output::Output;
use crate::system::memory;
use crate::terminal::{escape, progress};

/// Writes the standard bracketing of each factor of the word, with a space between factors.
pub fn show(output: &mut Output, order: Order, word: &Word) -> Result<()> {
    let (budget, length) = (Budget::default(), word.symbols.len());
    match word.symbols {
        Symbols::Bytes(bytes) => {
            progress::phase("grammar");
            let grammar = budget.run(&"", length, |config| config.grammar(order, bytes))?;
            write_brackets(output, &grammar, word)
        }
        Symbols::Chars(chars) => {
            write_brackets(output, &budget.run(&"", length, |_| Grammar::new(order, chars))?, word)
        }
    }
}

/// An item on the stack that writes a bracketing. The brackets can nest as deeply as the word is long,
/// which is too deep for recursion.
enum Step<T> {
    Write(Symbol<T>),
    Punctuate(u8),
}

fn write_brackets<T: Ord + Clone>(
    output: &mut Output,
    grammar: &Grammar<T>,
    word: &Word,
) -> Result<()> {
    // The letters come from the text as it was read, since the grammar has only their ranks.
    let (mut rest, mut position, mut steps) = (word.text, 0, Vec::new());
    for root in grammar.roots() {
        if position > 0 {
            output.write_all(b" ")?;
        }
        steps.push(Step::Write(root));
        while let Some(step) = steps.pop() {
            match step {
                Step::Punctuate(mark) => output.write_all(&[mark])?,
                Step::Write(Symbol::Rule(index)) => {
                    let (left, right) = grammar.rule(index).expect("a grammar has all its rules");
                    output.write_all(b"[")?;
                    memory::reserve(&mut steps, 4)?;
                    steps.extend([Step::Punctuate(b']'), Step::Write(right)]);
                    steps.extend([Step::Punctuate(b','), Step::Write(left)]);
                }
                Step::Write(Symbol::Letter(_)) => {
                    let letter;
                    (letter, rest) =
                        rest.split_at(word.symbols.byte_length(position..position + 1));
                    escape::write_part(output, letter, "[], ")?;
                    position += 1;
                }
            }
        }
    }
    Ok(writeln!(output)?)
}
