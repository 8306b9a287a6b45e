//! The grammar from which a transform is derived: of a text, of a least rotation, or of the least rotations
//! of many words. This file reads that grammar, and then leads it through the stages of the transform.

use super::allowance::{Allowance, Growing};
use super::chains::link;
use super::circle::Circle;
use super::levels::Levels;
use super::lists::{Entry, Lists};
use super::positions::Positions;
use super::reader::Reader;
use super::rows::Rows;
use super::rules::{Kind, Rules, Symbols};
use super::runs::RunColumn;
use super::sort::sorted;
use super::stack::{Stack, Word};
use super::{Factor, Source, Stop, TERMINATOR, parts};
use crate::Run;

/// A grammar of bytes. Its roots are the words whose rotations the transform sorts.
pub(crate) struct Forest {
    pub(super) symbols: Symbols,
    /// The roots, in any order. A symbol may occur more than once.
    pub(super) roots: Growing<Factor>,
    /// For a plain BWT, the way to the row of the input: the factors of the root's suffix that begins
    /// with the input's first letter, from left to right.
    pub(super) hops: Option<Growing<Factor>>,
    /// The memory that is left for the derivation.
    pub(super) allowance: Allowance,
}

impl Forest {
    /// The grammar of the whole text, for its bijective BWT. The roots go from right to left.
    pub fn of_text(source: Source) -> Result<Self, Stop> {
        let forest = Self::of_circle(source, Circle { start: 0, end: source.text.len(), turn: 0 })?;
        Ok(Self { hops: None, ..forest })
    }

    /// The grammar for the plain BWT of a word that consists of these `copies` of a primitive word. The
    /// least rotation of the primitive word starts at its offset `turn`, and becomes the only root.
    pub fn of_rotation(source: Source, copies: Run, turn: usize) -> Result<Self, Stop> {
        let mut forest = Self::of_circle(source, Circle::new(copies, turn))?;
        forest.roots.iter_mut().for_each(|factor| factor.repeats = copies.repeats);
        Ok(forest)
    }

    /// The grammar for the extended BWT of `words`, each given as for [`Self::of_rotation`].
    pub fn of_rotations(
        source: Source,
        words: impl Iterator<Item = (Run, usize)>,
    ) -> Result<Self, Stop> {
        let (mut reader, mut roots) = (Reader::new(source, source.text.len())?, Growing::default());
        for (copies, turn) in words.filter(|(copies, _)| copies.length > 0) {
            let circle = Circle::new(copies, turn);
            for side in reader.comparer.begin(circle, circle.start..circle.end) {
                reader.read(side)?;
            }
            reader.stack.top().repeats = copies.repeats;
            reader.stack.move_to(&mut roots)?;
        }
        let (symbols, allowance) = reader.finish();
        Ok(Self { symbols, roots, hops: None, allowance })
    }

    /// The grammar whose roots are the factors on a `stack`.
    pub(super) fn of_stack(stack: Stack) -> Self {
        let (symbols, allowance) = stack.rules.finish();
        Self { symbols, roots: stack.factors, hops: None, allowance }
    }

    /// A copy of the grammar [of a text](Self::of_text). The copy may use all the memory that is left, so it must be
    /// dropped before the original allocates again.
    pub fn try_clone(&self) -> Result<Self, Stop> {
        let mut allowance = Allowance(self.allowance.0);
        let symbols = Symbols { nodes: allowance.copy(&self.symbols.nodes)?, ..self.symbols };
        Ok(Self { symbols, roots: allowance.copy(&self.roots)?, hops: None, allowance })
    }

    /// Turns the grammar [of a text](Self::of_text) into that of a terminator followed by the text. That word is its own least
    /// rotation, so it becomes the only root. The terminator is less than each factor, and joins them from left to right.
    pub fn terminated(self) -> Result<Self, Stop> {
        // Every new rule holds the terminator, so none equals a rule of the text.
        let rules = Rules::new(self.symbols, self.allowance)?;
        let mut stack = Stack { rules, factors: self.roots };
        stack.push(Word { symbol: TERMINATOR, length: 1 }, |_, _| true)?;
        Ok(Self::of_stack(stack))
    }

    /// The last column of the sorted rotations of all roots.
    pub fn transform(self) -> Result<RunColumn, Stop> {
        self.transform_with(())
    }

    /// The transform, with the positions at the ends of each run. The roots' own rows get the positions `of_roots`,
    /// and all other positions count back from there.
    pub fn transform_with<P: Positions>(self, of_roots: P) -> Result<RunColumn<P>, Stop> {
        let Self { mut symbols, roots, hops, mut allowance } = self;
        let runs = link(&mut symbols, &roots, &mut allowance)?;
        let (descending, mut gaps) = sorted(&symbols, runs, &mut allowance)?;
        let mut lists = Lists::new(symbols.nodes.len(), allowance)?;
        // A root is a circular word, so the word before it is the root itself.
        for &Factor { symbol, repeats, .. } in roots.iter() {
            let entry = Entry::new(symbol, repeats, of_roots);
            lists.append(symbol, Entry { is_marked: hops.is_some(), ..entry })?;
        }
        lists.allowance.free(roots);

        let (hops, result) = (hops.unwrap_or_default(), RunColumn::default());
        let mut rows = Rows { symbols: &symbols, lists, hops, result };
        let mut levels = Levels::default();
        for (index, &symbol) in descending.iter().enumerate().rev() {
            rows.prefetch_next(&descending[..index]);
            match gaps.pop_if(|_| symbols[symbol].kind() == Kind::Head) {
                Some(gap) => rows.emit_gap(gap)?,
                None => levels.visit(&mut rows, symbol)?,
            }
        }
        Ok(rows.result)
    }

    /// The grammar of one rotation. If its parts do not fit the memory side by side, one thread reads it.
    fn of_circle(source: Source, circle: Circle) -> Result<Self, Stop> {
        let length = circle.end - circle.start;
        let parts = (length / source.shortest_part).min(source.threads);
        let read = |reader| Self::read(reader, circle);
        if parts > 1 {
            match parts::read(source, circle, parts).and_then(read) {
                Err(Stop::OutOfMemory) => {}
                result => return result,
            }
        }
        read(Reader::new(source, length)?)
    }

    /// Reads both sides of the seam, and notes the stack in between.
    fn read(mut reader: Reader, circle: Circle) -> Result<Self, Stop> {
        let [after_seam, before_seam] = reader.comparer.begin(circle, circle.start..circle.end);
        reader.read(after_seam)?;
        let mut hops = reader.stack.rules.allowance.copy(&reader.stack.factors)?;
        hops.reverse();
        reader.read(before_seam)?;
        let roots = std::mem::take(&mut reader.stack.factors);
        let (symbols, allowance) = reader.finish();
        Ok(Self { symbols, roots, hops: Some(hops), allowance })
    }
}
