//! The prefix that positions are tested against, and how much of it to use.

use crate::Order;

pub(super) const MAX_DEPTH: usize = 16;
/// Enough to hold `MAX_DEPTH` aligned bytes wherever it starts.
const PREFIX_LENGTH: usize = MAX_DEPTH + 3;

/// Each byte of depth costs about as much as one needless duel in this many positions.
const BREAK_EVEN_DISTANCE: usize = 2048;
/// Needless duels between two decisions on the depth.
const SAMPLE: usize = 16;

/// The first bytes at the start. Text needs two or three of them to leave few survivors, DNA six
/// and a binary word eleven, so the depth follows the survivors.
pub(super) struct Filter<'a> {
    order: Order,
    prefix: &'a [u8; PREFIX_LENGTH],
    /// XOR with these turns the order at each offset into the order of `i8`.
    pub flips: [i8; MAX_DEPTH],
    /// The prefix, flipped.
    pub bounds: [i8; MAX_DEPTH],
    pub depth: usize,
    pub repeat: Option<Repeat>,
    /// Where next to search for `repeat`.
    pub skip_from: usize,
    sample_start: usize,
    sample_size: usize,
}

/// A start that repeats one pair of bytes. Over a small alphabet the least suffix so far soon does:
/// `AAAA…` in the lexicographic order, `ATAT…` in the alternating one.
///
/// Among bytes from `pair[0]` to `greatest` nothing beats the repeat, so a cut has to copy it. That
/// is much cheaper to test than a deep filter.
#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub pair: [u8; 2],
    pub greatest: u8,
    /// How many aligned 4-byte words each copy covers.
    pub words: usize,
}

impl<'a> Filter<'a> {
    #[inline(always)]
    pub fn new(
        order: Order,
        prefix: &'a [u8; PREFIX_LENGTH],
        depth: usize,
        position: usize,
    ) -> Self {
        let odd_flip = if order == Order::Alternating { i8::MAX } else { i8::MIN };
        let flips = std::array::from_fn(|offset| if offset % 2 == 1 { odd_flip } else { i8::MIN });
        let bounds = std::array::from_fn(|offset| prefix[offset].cast_signed() ^ flips[offset]);
        Self {
            order,
            prefix,
            flips,
            bounds,
            depth,
            repeat: None,
            skip_from: usize::MAX,
            sample_start: position,
            sample_size: 0,
        }
    }

    /// Deepens the filter if too many survivors lose within the bytes that it could have tested.
    #[inline(always)]
    pub fn learn_from_loser(&mut self, position: usize, common: usize) {
        self.sample_size += usize::from(common < MAX_DEPTH);
        if self.sample_size < SAMPLE {
            return;
        }
        if position - self.sample_start < SAMPLE * BREAK_EVEN_DISTANCE {
            self.depth = MAX_DEPTH.min(self.depth + 1);
            // From this depth on, searching for a repeat is the cheaper test.
            if self.depth == 4 {
                self.repeat = Repeat::of(self.order, self.prefix);
                self.skip_from = position;
            }
        }
        self.sample_start = position;
        self.sample_size = 0;
    }
}

impl Repeat {
    fn of(order: Order, prefix: &[u8; PREFIX_LENGTH]) -> Option<Self> {
        let pair = [prefix[0], prefix[1]];
        let greatest = match order {
            Order::Alternating if pair[0] <= pair[1] => pair[1],
            Order::Lexicographic if pair[0] == pair[1] => u8::MAX,
            _ => return None,
        };
        let length = prefix.iter().zip(pair.iter().cycle()).take_while(|(a, b)| a == b).count();
        let words = length.saturating_sub(3) / 4;
        (words >= 2).then_some(Self { pair, greatest, words })
    }
}
