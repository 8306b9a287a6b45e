//! Counting the gaps of a block: how many rotations of earlier blocks sort directly before each of its rows.
//!
//! The text of earlier blocks is *finished*: its rotations are already in the BWT.
//! A *walk* goes backwards through that text. Each step gives the rank of one more rotation among the
//! block's rows (`step.rs`), and adds one to the gap at that rank (`gaps.rs`). A step waits for a cache miss, so the
//! finished text is divided into *lanes* (`lanes.rs`), and each thread walks a batch of lanes together.

use std::sync::Mutex;

use super::gaps::Gaps;
use super::lanes::{Lane, Stretch, lanes};
use super::rows::Rows;
use super::sides::Sides;
use super::step::Stepper;
use crate::Error;
use crate::rank::{BATCH, RankQuery};
use crate::threads::{self, lock};

/// A thread collects this many ranks before it locks the gap counters.
const NOTED_RANKS: usize = 1 << 14;

/// Counts the gaps of the block whose BWT is `column`. The steps read and update the bits of `sides`, and
/// `advance` is told now and then how many more steps are done.
pub(super) fn count_gaps(
    rows: &Rows,
    column: &[u8],
    sides: &mut Sides,
    threads: usize,
    advance: impl Fn(usize) + Sync,
) -> Result<Gaps, Error> {
    let mut gaps = Gaps::new(rows.len(), rows.block.finished_length())?;
    if rows.block.finished_length() == 0 {
        return Ok(gaps);
    }
    // All lanes are laid out before any walk, because that reads the bits which a walk overwrites.
    let parts = rows.block.finished().map(|range| lanes(rows, range, BATCH * threads, sides));

    let stepper = Stepper::new(rows, column)?;
    let shared_gaps = Mutex::new(&mut gaps);
    let count = |ranks: &[u32]| {
        lock(&shared_gaps).add(ranks);
        advance(ranks.len());
    };
    for lanes in parts {
        // Each thread gets a batch of lanes, and the bits that belong to their positions.
        let (batches, mut sides) = (lanes.chunks(BATCH).rev(), sides.lend());
        let jobs = batches.map(|batch| (batch, sides.split_off(batch[0].positions.start)));
        let work = |(batch, sides)| walk(rows, &stepper, batch, sides, count);
        threads::for_each(jobs.len(), jobs, work);
    }
    gaps.finish();
    Ok(gaps)
}

/// Walks a batch of `lanes` together, each through one stretch at a time, and gives the ranks that it finds to `count`.
fn walk(rows: &Rows, stepper: &Stepper, lanes: &[Lane], mut sides: Sides, count: impl Fn(&[u32])) {
    let mut upcoming: Vec<_> = lanes.iter().map(|lane| lane.stretches(rows)).collect();
    let mut current = vec![Stretch::default(); lanes.len()];
    let mut ranks = Vec::with_capacity(NOTED_RANKS);
    let mut queries = [RankQuery { byte: 0, places: [0] }; BATCH];
    loop {
        // A lane that has finished its stretch goes on to the next, or leaves the batch.
        for lane in (0..current.len()).rev() {
            if current[lane].positions.is_empty() {
                match upcoming[lane].next() {
                    Some(stretch) => current[lane] = stretch,
                    None => {
                        current.swap_remove(lane);
                        drop(upcoming.swap_remove(lane));
                    }
                }
            }
        }
        // All lanes step together until the shortest stretch ends.
        let Some(steps) = current.iter().map(|stretch| stretch.positions.len()).min() else {
            break;
        };
        for step in 0..steps {
            if step % 32 == 0 {
                for stretch in &current {
                    rows.text.prefetch(stretch.positions.end.saturating_sub(128));
                }
            }
            stepper.step(&mut current, &mut queries, &mut sides);
            ranks.extend(current.iter().map(|stretch| stretch.rank as u32));
            if ranks.len() + BATCH > NOTED_RANKS {
                count(&ranks);
                ranks.clear();
            }
        }
    }
    count(&ranks);
}
