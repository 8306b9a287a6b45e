//! The textbook loop: from right to left, hop from factor to factor while the suffix there is greater.
//! It compares eight bytes at a time, and is quadratic on runs.

use galois_words::Order;

pub fn fill(order: Order, text: &[u8], lengths: &mut [u32]) {
    match order {
        Order::Alternating => fill_in_order::<true>(text, lengths),
        Order::Lexicographic => fill_in_order::<false>(text, lengths),
    }
}

#[inline(never)]
fn fill_in_order<const ALTERNATING: bool>(text: &[u8], lengths: &mut [u32]) {
    for start in (0..text.len()).rev() {
        let mut end = start + 1;
        while end < text.len() {
            let common = common_prefix(&text[start..], &text[end..]);
            let is_greater =
                text.get(end + common).is_some_and(|&byte| byte > text[start + common]);
            let is_reversed = ALTERNATING && common % 2 == 1;
            let is_odd_square = ALTERNATING && ((end - start) % 2 == 1) & (common >= end - start);
            if (is_greater == is_reversed) | is_odd_square {
                break;
            }
            end += lengths[end] as usize;
        }
        lengths[start] = (end - start) as u32;
    }
}

#[inline(always)]
fn common_prefix(left: &[u8], right: &[u8]) -> usize {
    let mut common = 0;
    while let Some(&theirs) = right[common..].first_chunk()
        && let Some(&ours) = left[common..].first_chunk()
    {
        let difference = u64::from_le_bytes(ours) ^ u64::from_le_bytes(theirs);
        if difference != 0 {
            return common + difference.trailing_zeros() as usize / 8;
        }
        common += 8;
    }
    (common..right.len()).find(|&offset| left[offset] != right[offset]).unwrap_or(right.len())
}
