//! The work of the commands, in a file for each command: from the words of the input to rows or bytes of
//! output. `shared/` holds the machinery that several of them use.

pub mod array;
pub mod bench;
pub mod bwt;
pub mod check;
pub mod corpus;
pub mod factor;
pub mod grammar;
pub mod index;
pub mod measure;
pub mod rotate;
pub mod search;
pub mod shared;
pub mod unbwt;
