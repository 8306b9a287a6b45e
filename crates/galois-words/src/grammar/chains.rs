//! Links the heads and the tails of a grammar into pairs, for `sort.rs` and `rows.rs`.
//!
//! The rules that differ only in their number of copies are the *members* of a *chain*. The definition has a rule
//! for every number up to the greatest, and each such *step* is a child of the next. A step that is no member is
//! *hidden*. A hidden step is the child of nothing but the next step, so one new symbol, a *run*, can stand for all
//! the hidden steps between two members:
//!
//! ```text
//! as read:    y1 = Head(u × 1, p)    y2 = Head(u × 2, p)    y9 = Head(u × 9, p)
//! linked:     y1 = (u, p)            y2 = (u, y1)           y9 = (u, h)            h = Head(u × 6, y2)
//! ```
//!
//! After linking, every head is a *head run* and every tail is a *tail run*. A child may then be younger than its parent.

use super::allowance::{Allowance, Growing};
use super::rules::{Kind, Node, Symbols};
use super::{Factor, Id, Stop};

/// A member of a chain: its rule as it was read, and its symbol.
pub(super) type Member = (Node, Id);

/// The members of all chains. Each chain is contiguous, and ascends by length.
pub(super) fn members(nodes: &[Node], allowance: &mut Allowance) -> Result<Growing<Member>, Stop> {
    let mut members = Growing::default();
    for (&node, symbol) in nodes.iter().zip(0..) {
        if matches!(node.kind(), Kind::Head | Kind::Tail) {
            allowance.push(&mut members, (node, symbol))?;
        }
    }
    members.sort_unstable();
    Ok(members)
}

/// Splits sorted [`members`] into their chains. The children of a rule decide its kind, so they identify the chain.
pub(super) fn chains(members: &[Member]) -> impl Iterator<Item = &[Member]> {
    members.chunk_by(|(one, _), (other, _)| (one.left, one.right) == (other.left, other.right))
}

/// A rule of the chain of `member`, with another `base` and `length`.
pub(super) fn rebased(member: Node, base: Id, length: usize) -> Node {
    match member.kind() {
        Kind::Head => Node::new(Kind::Head, member.left, base, length),
        kind => Node::new(kind, base, member.right, length),
    }
}

/// The hidden steps that one run stands for.
pub(super) struct Hidden {
    /// The number of steps. `sort.rs` counts it down as it passes them.
    pub steps: usize,
    /// How often each of the steps occurs in the bracketing of the roots.
    pub weight: usize,
}

/// Rewrites each member as a pair, and appends the runs to `symbols`. Returns the steps of each run, in their order.
pub(super) fn link(
    symbols: &mut Symbols,
    roots: &[Factor],
    allowance: &mut Allowance,
) -> Result<Growing<Hidden>, Stop> {
    let (members, mut runs) = (members(&symbols.nodes, allowance)?, Growing::default());
    let mut uses = allowance.array(symbols.nodes.len())?;
    count_uses(symbols, roots, &mut uses);
    for chain in chains(&members) {
        let (repeated, mut previous) = chain[0].0.repeated_and_base();
        // Each use of a member contains all the steps below it.
        let mut weight = chain.iter().map(|&(_, symbol)| uses[symbol as usize]).sum();
        for &(member, symbol) in chain {
            let one_step_less = member.length() - symbols[repeated].length();
            if one_step_less > symbols[previous].length() {
                previous = symbols.add(rebased(member, previous, one_step_less), allowance)?;
                let steps = symbols.copies(symbols[previous]);
                allowance.push(&mut runs, Hidden { steps, weight })?;
            }
            let Node { left, right, .. } = rebased(member, previous, member.length());
            symbols.nodes[symbol as usize] = Node::new(Kind::Pair, left, right, member.length());
            previous = symbol;
            weight -= uses[symbol as usize];
        }
    }
    allowance.free(members);
    allowance.free_array(uses);
    Ok(runs)
}

/// Counts how often each symbol occurs when the `roots` are spelled out. A rule is younger than its children, so its own
/// count is complete when it is passed on to them.
fn count_uses(symbols: &Symbols, roots: &[Factor], uses: &mut [usize]) {
    roots.iter().for_each(|root| uses[root.symbol as usize] += root.repeats);
    for symbol in (symbols.letters..uses.len()).rev() {
        let node = symbols.nodes[symbol];
        let copies_if = |kind| if node.kind() == kind { symbols.copies(node) } else { 1 };
        uses[node.left as usize] += uses[symbol] * copies_if(Kind::Head);
        uses[node.right as usize] += uses[symbol] * copies_if(Kind::Tail);
    }
}
