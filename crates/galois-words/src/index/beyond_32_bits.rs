//! Tests of rows, positions and counts beyond 32 bits, on synthetic inputs that take little memory.

use super::samples::{GROUP, Sampler};
use super::table_writer::TableWriter;
use super::*;
use crate::Run;
use crate::bwt::CircularWord;
use crate::bwt::blocks::{Mark, Plan, sparse_zeros};
use crate::rank::Shape;

const FAR: usize = 1 << 32;
const WIDE: Width = Width(5);

/// The positions of a circular index count in the given text, so the length of that text decides the
/// width, however short the circular sequences are.
#[test]
fn a_short_circular_sequence_at_the_end_of_a_long_text_gets_a_wide_index() {
    for (length, least_width, width) in
        [(MAX_LENGTH, 4, 4), (MAX_LENGTH + 1, 4, 5), (FAR + 9, 4, 5), (FAR + 9, 7, 7)]
    {
        let (order, mut text, start) = (Order::Alternating, sparse_zeros(length), length - 6);
        text[start..].copy_from_slice(b"banana");
        let rotations = LeastRotations::new(order, &text, std::iter::once(start..length)).unwrap();
        let joined = Vec::from_iter(rotations.joined(&text)).concat();
        let options = Options { width: Width(least_width), ..Options::new(order, Form::Plain) };
        let builder = Builder::circular(&joined, &rotations, options).unwrap();
        let plan = Plan::new(order, builder.form(), &joined, 2.try_into().unwrap());
        let mut scratch = vec![0; builder.scratch_length()];
        for built in [builder.in_memory(), builder.in_blocks(&plan, &mut scratch, &|_| {})] {
            let index = built.unwrap().index;
            assert_eq!(index.options().width, Width(width));
            assert_eq!(index.locate(b"ana"), Ok(vec![start + 1, start + 3]));
        }
    }
}

#[test]
fn positions_in_long_circular_sequences_are_turned_back() {
    let circles = [3 * FAR, 0].map(|offset| Run { offset, length: 3 * FAR, repeats: 1 });
    let circles = circles.map(|roots| CircularWord { roots, turn: FAR + 1 });
    let mut table = vec![0; Circles::size(circles.len(), WIDE)];
    Circles::write(circles.into_iter(), WIDE, &mut table);
    let mut positions = [0, 2 * FAR, 3 * FAR, 4 * FAR];
    Circles::read(&table, WIDE).unwrap().turn_back(&table, &mut positions);
    assert_eq!(positions, [4 * FAR + 1, 3 * FAR + 1, FAR + 1, 2 * FAR + 1]);
}

/// The text is one letter, repeated. Its rank structure holds only the digit 0, so zeros are right
/// for the first line of each block, and the searches here read no other lines.
#[test]
fn a_long_text_is_counted_and_located() {
    let length = FAR + 100;
    let tree = Shape::new(std::array::from_fn(|byte| if byte == 7 { length } else { 0 }));
    let shape = shape::to_bytes(&tree, WIDE);
    let [lines, mut blocks] = DigitTables::sizes(length).map(sparse_zeros);
    blocks.last_chunk_mut::<64>().unwrap()[..8].copy_from_slice(&FAR.to_le_bytes());
    let mut runs = [0; 15];
    WIDE.write(&mut runs, 0, &[0, 0, 1]);
    let options = Options { width: WIDE, ..Options::new(Order::Lexicographic, Form::Bijective) };
    let [groups, low_bytes, positions] =
        SampleSizes::new(length, options.sample_rate, WIDE).of_tables().map(sparse_zeros);
    let tables: Tables = [&shape, &lines, &blocks, &runs, &groups, &low_bytes, &positions];
    let index = Index::from_tables(options, tables).unwrap();

    assert_eq!((index.len(), index.factors()), (length, length));
    assert_eq!(index.count(&[7; 3]), Ok(length - 2));
    let mut found = index.find_many(&[[7; 3]]).remove(0).unwrap();
    assert_eq!(index.locate_found([&found.take(2)]), [Ok(vec![0, 1])]);
    assert_eq!(found.take(length - 6).count(), length - 6);
    assert_eq!(index.locate_found([&found]), [Ok(vec![length - 4, length - 3])]);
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
    let mut writer = TableWriter::new(order, factor_runs, sampler);
    writer.visit_marks(runs.into_iter(), marks.into_iter());
    writer.finish();

    let [groups, low_bytes, positions] = tables.each_ref().map(|table| &table[..]);
    let samples = Samples { groups, low_bytes, positions, sizes };
    let sampled = (top..top + 6).map(|row| samples.position(samples.find(row).unwrap()));
    assert_eq!(Vec::from_iter(sampled), [2 * FAR, 3 * FAR, FAR, 0, FAR + 1024, 1024]);
    let runs = FactorRuns { table: Table::Borrowed(&table), count: 2, width, text_length };
    let first_rows = FirstRows::new(order, runs).unwrap();
    let starts = (top..top + 4).map(|row| first_rows.position(row));
    assert_eq!(Vec::from_iter(starts), [Some(2 * FAR), None, Some(FAR), Some(0)]);
}
