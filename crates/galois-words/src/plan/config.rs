//! The configuration of a job: its method, its memory limit, its threads and its scratch space.

use std::io;
use std::num::NonZeroUsize;
use std::ops::DerefMut;

use super::Plan;

/// The limits for a job on bytes: a transform, an inverse, a grammar or an index.
///
/// Each job takes the fastest method that stays within the limits, and all methods give the same result.
/// A BWT has three methods:
///
/// | method | chosen for | memory, for `n` bytes of input |
/// | --- | --- | --- |
/// | through the [grammar](crate::grammar) | a repetitive text | up to about 100 bytes for each rule |
/// | sorting in memory | any other text | 5.5`n` to 8.5`n`; see [`Job`](crate::Job) |
/// | sorting in external memory, block by block | a text whose sort does not fit | the greater of `n`/32 and 1 MiB, beside 1.125`n` of [scratch space](Self::scratch) |
///
/// ```
/// use galois_words::{Config, Order, bwt::Form, words};
///
/// let text: Vec<u8> = words::fibonacci().take(10_000_000).collect();
/// let config = Config { memory: 1 << 20, threads: 2.try_into()?, ..Config::default() };
/// let abwt = config.transform(Order::Alternating, Form::Plain, &text)?;
/// abwt.column.write_to(std::io::sink())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy)]
pub struct Config<'a> {
    /// How the job is done. A job that does not support this method fails with [`Error::Invalid`](crate::Error::Invalid).
    pub method: Method,
    /// The most bytes that a job may allocate, on all threads together. The input does not count, and
    /// neither do up to 10 MiB of buffers and small tables. The default is `usize::MAX`, which sets no limit.
    pub memory: usize,
    /// The most threads that a job may use. The default is one. Up to four build each grammar, and up
    /// to eight work in external memory. Sorting in memory and inverting use one.
    pub threads: NonZeroUsize,
    /// Where a job that does not fit in memory keeps its large, temporary arrays. Without scratch space, the job
    /// uses the same algorithm but allocates those arrays, and they count towards [`Self::memory`]. It then needs
    /// 1.125`n` more memory for a transform of `n` bytes, and 2.6`n` to 3.6`n` more for an inverse.
    pub scratch: Option<&'a dyn Scratch>,
}

impl Default for Config<'_> {
    fn default() -> Self {
        Self { method: Method::Auto, memory: usize::MAX, threads: NonZeroUsize::MIN, scratch: None }
    }
}

/// A way to compute a BWT.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Method {
    /// Uses the grammar if a sample shows that the text is repetitive, and otherwise sorts. An inverse counts the runs
    /// in place of a sample.
    #[default]
    Auto,
    /// Sorts the rotations, in memory or in external memory. An inverse walks from row to row.
    Sort,
    /// Uses the grammar, and fails if the grammar does not fit the memory. A sampled or circular index
    /// does not support this method.
    Grammar,
}

/// A source of space outside the memory limit, for a job on a text that is larger than the memory.
///
/// The library opens no files itself. This example maps temporary files, with the crates `tempfile` and
/// `memmap2`. Their pages show in the resident size of the process, but the system can evict them.
///
/// ```
/// use std::{io, ops::DerefMut};
/// use galois_words::{Config, Order, Scratch, bwt::Form, words};
///
/// struct Files;
///
/// impl Scratch for Files {
///     fn reserve(&self, length: usize) -> io::Result<Box<dyn DerefMut<Target = [u8]> + Send + Sync>> {
///         let file = tempfile::tempfile()?;
///         file.set_len(length as u64)?;
///         // SAFETY: the file has no name, so no other process can change it.
///         Ok(Box::new(unsafe { memmap2::MmapMut::map_mut(&file)? }))
///     }
/// }
///
/// let text: Vec<u8> = words::random(b"ACGT", 1).take(2_000_000).collect();
/// let config = Config { memory: 1 << 20, scratch: Some(&Files), ..Config::default() };
/// config.transform(Order::Alternating, Form::Plain, &text)?.column.write_to(io::sink())?;
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[allow(unused_variables)]
pub trait Scratch: Sync {
    /// Provides exactly `length` bytes, with any content. The job's output, such as a column or an index, may
    /// keep them until that output is dropped.
    fn reserve(&self, length: usize) -> io::Result<Box<dyn DerefMut<Target = [u8]> + Send + Sync>>;

    /// Lowers the memory or the threads of a `plan` in external memory, before the job begins. Implement
    /// this if the scratch space itself takes up memory, as files in a RAM disk do.
    fn restrict(&self, plan: &mut Plan) {}

    /// Receives the progress of a job in external memory: the `share` that is done, from 0 to 1. The first
    /// call comes before the work, and any thread may make the others.
    fn report(&self, plan: &Plan, share: f64) {}
}
