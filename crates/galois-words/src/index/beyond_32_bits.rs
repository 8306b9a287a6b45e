//! Tests of rows, positions and counts beyond 32 bits, on synthetic inputs that take little memory.

use std::iter::once;

use super::large_tests::{circular, sampled};
use super::samples::{GROUP, Sampler, Samples};
use super::table_writer::TableWriter;
use super::*;
use crate::Run;
use crate::bwt::blocks::Mark;
use crate::bwt::{CircularWord, Form, LeastRotations};
use crate::plan::MAX_LENGTH;
use crate::testing::sparse_zeros;

const FAR: usize = 1 << 32;
const WIDE: Width = Width(5);

/// The positions of a circular index count in the given text, however short the circular sequences are.
#[test]
fn a_short_circular_sequence_at_the_end_of_a_long_text_is_located() {
    for length in [MAX_LENGTH, MAX_LENGTH + 1, FAR + 9] {
        let (order, mut text, start) = (Order::Alternating, sparse_zeros(length), length - 6);
        text[start..].copy_from_slice(b"banana");
        let rotations = LeastRotations::new(order, &text, once(start..length), 1).unwrap();
        let mut joined = [0; 6];
        rotations.join(&text, &mut joined);
        let options = Options { order, kind: circular(32), width: Width::for_length(length) };
        let index = Config::default().run(Builder::new(&joined, options, Some(&rotations)));
        assert_eq!(index.unwrap().locate(b"ana"), Ok(vec![start + 1, start + 3]));
    }
}

#[test]
fn positions_in_long_circular_sequences_are_turned_back() {
    let circles = [3 * FAR, 0].map(|offset| Run { offset, length: 3 * FAR, repeats: 1 });
    let circles = circles.map(|roots| CircularWord { roots, turn: FAR + 1 });
    let mut table = vec![0; circles::size(circles.len(), WIDE)];
    circles::write(circles.into_iter(), WIDE, &mut table);
    let mut positions = [0, 2 * FAR, 3 * FAR, 4 * FAR];
    circles::turn_back(&table, WIDE, &mut positions);
    assert_eq!(positions, [4 * FAR + 1, 3 * FAR + 1, FAR + 1, 2 * FAR + 1]);
}

/// The text is one letter, repeated. Its rank structure holds only the digit 0, so zeros are right
/// for the first line of each block, and the searches here read no other lines.
#[test]
fn a_long_text_is_counted_and_located() {
    let length = FAR + 100;
    let tree = Shape::new(std::array::from_fn(|byte| if byte == 7 { length } else { 0 }));
    let shape = shape_table(&tree, WIDE);
    let [lines, mut blocks] = tree.table_sizes.map(sparse_zeros);
    blocks.last_chunk_mut::<64>().unwrap()[..8].copy_from_slice(&FAR.to_le_bytes());
    let (runs, kind) = (WIDE.table(&[0, 0, 1]), sampled(Form::Bijective, 32));
    let [groups, low_bytes, positions] =
        SampleSizes::new(length, kind.rate(), WIDE).of_tables().map(sparse_zeros);
    let tables: [&[u8]; 7] = [&shape, &lines, &blocks, &runs, &groups, &low_bytes, &positions];
    let options = Options { order: Order::Lexicographic, kind, width: WIDE };
    let index = Index::from_tables(options, tables.map(Table::Borrowed)).unwrap();

    assert_eq!((index.info().length, index.info().factors), (length, length));
    assert_eq!(index.count(&[7; 3]), Ok(length - 2));
    let mut found = index.occurrences(&[vec![7; 3].into()]).unwrap().remove(0);
    let (first, middle) = (found.take(2), found.take(length - 6));
    assert_eq!(middle.count(), length - 6);
    assert_eq!(index.positions(&[first, found]).unwrap(), [[1, 0], [length - 3, length - 4]]);
}

#[test]
fn marks_beyond_32_bits_become_samples_and_factor_runs() {
    let (order, width, text_length) = (Order::Lexicographic, WIDE, 4 * FAR);
    let sizes = SampleSizes::new(text_length, 1024.try_into().unwrap(), width);
    let (mut table, mut tables) = ([0; 30], sizes.of_tables().map(sparse_zeros));
    let mut sampler = Sampler::new(sizes, tables.each_mut().map(|table| &mut table[..]));
    // The marks straddle the start of the last group. The sampler skips the empty groups before them.
    let top = text_length - GROUP - 2;
    sampler.groups_begun = top / GROUP;
    let run = |offset, length, repeats| Run { offset, length, repeats };
    let runs = [run(0, FAR, 2), run(2 * FAR, 2 * FAR, 1)];
    let marks = [(0, 2 * FAR), (1, 3 * FAR), (2, 0), (4, 1024)]
        .map(|(row, position)| Mark { row: top + row, position });
    let factor_runs = FactorRuns { table: &mut table[..], count: 2, width, text_length };
    TableWriter::new(order, factor_runs, sampler).fill_from(runs.into_iter(), marks.into_iter());

    let samples = Samples::new(sizes, &tables);
    let sampled = (top..top + 6).map(|row| samples.position(samples.find(row).unwrap()));
    assert_eq!(Vec::from_iter(sampled), [2 * FAR, 3 * FAR, FAR, 0, FAR + 1024, 1024]);
    let runs = FactorRuns { table: Table::Borrowed(&table), count: 2, width, text_length };
    let first_rows = FirstRows::new(order, runs).unwrap();
    let starts = (top..top + 4).map(|row| first_rows.position(row));
    assert_eq!(Vec::from_iter(starts), [Some(2 * FAR), None, Some(FAR), Some(0)]);
}
