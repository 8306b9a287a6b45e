//! The prefix that positions are tested against, and how much of it to use.

use crate::Order;

pub(super) const MAX_DEPTH: usize = 16;

/// Each byte of depth costs about as much as one needless duel in this many positions.
const BREAK_EVEN_DISTANCE: usize = 2048;
/// Needless duels between two decisions on the depth.
const SAMPLE: usize = 16;

/// The first bytes at the start. Text needs two or three of them to leave few survivors, DNA six
/// and a binary word eleven, so the depth begins at 1 and follows the survivors.
pub(super) struct Filter {
    /// XOR with these turns the order at each offset into the order of `i8`.
    pub flips: [i8; MAX_DEPTH],
    /// The prefix, flipped.
    pub bounds: [i8; MAX_DEPTH],
    pub depth: usize,
    sample_start: usize,
    sample_size: usize,
}

impl Filter {
    #[inline(always)]
    pub fn new(order: Order, prefix: &[u8; MAX_DEPTH], position: usize) -> Self {
        let odd_flip = if order == Order::Alternating { i8::MAX } else { i8::MIN };
        let flips = std::array::from_fn(|offset| if offset % 2 == 1 { odd_flip } else { i8::MIN });
        let bounds = std::array::from_fn(|offset| prefix[offset].cast_signed() ^ flips[offset]);
        Self { flips, bounds, depth: 1, sample_start: position, sample_size: 0 }
    }

    /// Deepens the filter if too many survivors lose within the bytes that it could have tested.
    #[inline(always)]
    pub fn learn_from_loser(&mut self, position: usize, common: usize) {
        self.sample_size += usize::from(common < MAX_DEPTH);
        if self.sample_size == SAMPLE {
            if position - self.sample_start < SAMPLE * BREAK_EVEN_DISTANCE {
                self.depth = MAX_DEPTH.min(self.depth + 1);
            }
            self.sample_start = position;
            self.sample_size = 0;
        }
    }
}
