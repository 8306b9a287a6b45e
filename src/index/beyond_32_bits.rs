//! Tests of rows, positions and counts beyond 32 bits, on synthetic inputs that take little memory.

use super::*;
use crate::bwt::blocks::{Plan, sparse_zeros};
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
    let circles = [3 * FAR, 0].map(|own_start| [own_start, 3 * FAR, FAR + 1]);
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
        Sizes::new(length, options.sample_rate, WIDE).of_tables().map(sparse_zeros);
    let tables: Tables = [&shape, &lines, &blocks, &runs, &groups, &low_bytes, &positions];
    let index = Index::from_tables(options, tables).unwrap();

    assert_eq!((index.len(), index.factors()), (length, length));
    assert_eq!(index.count(&[7; 3]), Ok(length - 2));
    let mut found = index.find_many(&[[7; 3]]).remove(0).unwrap();
    assert_eq!(index.locate_found([&found.take(2)]), [Ok(vec![0, 1])]);
    assert_eq!(found.take(length - 6).count(), length - 6);
    assert_eq!(index.locate_found([&found]), [Ok(vec![length - 4, length - 3])]);
}
