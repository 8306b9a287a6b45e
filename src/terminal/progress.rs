//! The progress line on stderr. It appears only on a terminal, and only once work has taken a while.

use std::io::{self, IsTerminal};
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{LazyLock, Once};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::terminal::{escape, fit};

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);
/// The length of a bar that shows a [`share`]. No count of bytes has this total.
const WHOLE: u64 = 1 << 60;

/// `None` unless stderr is a terminal. The bar's prefix is the phase, and its message is the input.
static BAR: LazyLock<Option<ProgressBar>> = LazyLock::new(|| {
    io::stderr().is_terminal().then(|| ProgressBar::hidden().with_style(style("")))
});
static INPUTS: AtomicUsize = AtomicUsize::new(0);
static INPUTS_BEGUN: AtomicUsize = AtomicUsize::new(0);

/// The style of a line that shows the template `figures` before the phase and the input.
fn style(figures: &str) -> ProgressStyle {
    let template = format!("{{spinner}} {{elapsed:>3}} {figures}{{prefix}}{{wide_msg}}");
    ProgressStyle::with_template(&template).expect("the template is valid")
}

/// Starts a new count up to `total`, which the template `figures` shows.
fn measure(figures: &str, total: u64) {
    let Some(bar) = &*BAR else { return };
    bar.set_style(style(figures));
    bar.set_length(total);
    bar.set_position(0);
    bar.reset_eta();
}

pub fn start_batch(inputs: usize) {
    INPUTS.store(inputs, Relaxed);
    INPUTS_BEGUN.store(0, Relaxed);
}

pub fn next_input(name: &str) {
    let Some(bar) = &*BAR else { return };
    let (number, inputs) = (INPUTS_BEGUN.fetch_add(1, Relaxed) + 1, INPUTS.load(Relaxed));
    let place = if inputs > 1 { format!("{number}/{inputs}  ") } else { String::new() };
    let name = escape::terminal(if name == "-" { "stdin" } else { name });
    bar.set_message(place + &fit::shortened(&name, 32));
    bar.set_prefix("");
    stop_counting_bytes();
    if bar.elapsed() > DELAY {
        expect_a_wait();
    }
}

/// Names the current phase of the work, such as "writing".
pub fn phase(phase: &str) {
    BAR.iter().for_each(|bar| bar.set_prefix(format!("{phase}  ")));
}

/// Names the phase of a computation on `length` symbols, and shows the line if the computation may be slow.
pub fn begin(name: &str, length: usize) {
    if length >= 1 << 19 {
        phase(name);
        expect_a_wait();
    }
}

/// Starts counting the bytes passed to [`advance`], out of `total` if that is known.
pub fn count_bytes(total: Option<u64>) {
    let bar = if total.is_some() { "{bar:12} " } else { "" };
    let figures = format!("{bar}{{decimal_bytes}}, {{decimal_bytes_per_sec}}  ");
    measure(&figures, total.unwrap_or(u64::MAX));
}

pub fn advance(bytes: u64) {
    BAR.iter().for_each(|bar| bar.inc(bytes));
}

pub fn stop_counting_bytes() {
    // Parsing a template takes longer than the work on a small file.
    if let Some(bar) = BAR.as_ref().filter(|bar| bar.length().is_some()) {
        bar.set_style(style(""));
        bar.unset_length();
    }
}

/// Sets the fraction of the work on this input that is done.
pub fn share(share: f64) {
    let Some(bar) = &*BAR else { return };
    if bar.length() != Some(WHOLE) {
        measure("{bar:12} {percent}%, {eta} left  ", WHOLE);
    }
    bar.set_position((share * WHOLE as f64) as u64);
}

/// Shows the line once [`DELAY`] has passed. Only work that may be slow calls this, so small inputs need no thread.
pub fn expect_a_wait() {
    static TICKER: Once = Once::new();
    let Some(bar) = &*BAR else { return };
    // indicatif's own ticker cannot wait before it draws, and panics where `ulimit` has no room for its thread.
    let tick = || {
        thread::sleep(DELAY.saturating_sub(bar.elapsed()));
        while !bar.is_finished() {
            if bar.is_hidden() {
                bar.set_draw_target(ProgressDrawTarget::stderr());
            }
            bar.tick();
            thread::sleep(TICK);
        }
    };
    TICKER.call_once(|| drop(thread::Builder::new().stack_size(256 << 10).spawn(tick)));
}

/// Clears the line while `write` runs, so that its output does not mix with the line.
pub fn suspend<R>(write: impl FnOnce() -> R) -> R {
    match &*BAR {
        Some(bar) => bar.suspend(write),
        None => write(),
    }
}

/// Removes the line for good.
pub fn hide() {
    if let Some(bar) = BAR.as_ref().filter(|bar| !bar.is_finished()) {
        bar.finish_and_clear();
        bar.set_draw_target(ProgressDrawTarget::hidden());
    }
}
