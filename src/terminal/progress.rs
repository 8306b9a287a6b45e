//! The progress line on stderr. It appears only on a terminal, and only once work has taken a while.
//!
//! The functions here update a global state, and a separate thread draws it.

use std::fmt::Write;
use std::io::{self, IsTerminal};
use std::sync::{LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use indicatif::{HumanDuration, ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::terminal::{escape, fit, units};

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);
static STATE: LazyLock<Mutex<State>> = LazyLock::new(Mutex::default);

#[derive(Default)]
struct State {
    inputs: usize,
    inputs_begun: usize,
    name: String,
    phase: &'static str,
    meter: Option<Meter>,
    work: Option<Work>,
    is_over: bool,
}

/// Progress counted in bytes, as of reading or downloading.
struct Meter {
    bytes: u64,
    total: Option<u64>,
    start: Instant,
}

/// Progress of a computation, as a fraction from 0 to 1.
#[derive(Clone, Copy)]
struct Work {
    share: f64,
    start: Instant,
}

fn state() -> MutexGuard<'static, State> {
    STATE.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn start_batch(inputs: usize) {
    let mut state = state();
    (state.inputs, state.inputs_begun) = (inputs, 0);
}

pub fn next_input(name: &str) {
    let mut state = state();
    state.inputs_begun += 1;
    name.clone_into(&mut state.name);
    (state.phase, state.meter, state.work) = ("", None, None);
    if BAR.elapsed() > DELAY {
        expect_a_wait();
    }
}

/// Names the current phase of the work, such as "writing".
pub fn phase(phase: &'static str) {
    state().phase = phase;
}

/// Names the phase of a computation on `length` symbols, and shows the line if the computation may be slow.
pub fn begin(name: &'static str, length: usize) {
    if length >= 1 << 19 {
        phase(name);
        expect_a_wait();
    }
}

/// Starts counting the bytes passed to [`advance`], out of `total` if that is known.
pub fn count_bytes(total: Option<u64>) {
    state().meter = Some(Meter { bytes: 0, total, start: Instant::now() });
}

pub fn advance(bytes: u64) {
    if let Some(meter) = &mut state().meter {
        meter.bytes += bytes;
    }
}

/// Sets the fraction of the work on this input that is done. The first call starts the clock for the
/// estimate of the time left.
pub fn share(share: f64) {
    state().work.get_or_insert_with(|| Work { share, start: Instant::now() }).share = share;
}

pub fn stop_counting_bytes() {
    state().meter = None;
}

/// Starts the drawing thread, once. Only work that may be slow calls this, so small inputs need no
/// thread.
pub fn expect_a_wait() {
    static TICKER: Once = Once::new();
    TICKER.call_once(|| {
        if io::stderr().is_terminal() {
            // Without the thread there is no bar, and no other harm.
            let _ = thread::Builder::new().stack_size(256 << 10).spawn(draw);
        }
    });
}

fn draw() {
    thread::sleep(DELAY.saturating_sub(BAR.elapsed()));
    // The lock is held while drawing, so that nothing is drawn after `hide`.
    loop {
        let state = state();
        if state.is_over {
            return;
        }
        let (template, taken) = match state.fraction() {
            Some(fraction) => {
                BAR.set_length(1000);
                BAR.set_position((1000.0 * fraction) as u64);
                ("{spinner} {elapsed:>3} {bar:16} {msg}", 24)
            }
            None => ("{spinner} {elapsed:>3} {msg}", 7),
        };
        if let Ok(style) = ProgressStyle::with_template(template) {
            BAR.set_style(style);
        }
        // indicatif would truncate the message by characters, not by columns.
        let screen =
            terminal_size::terminal_size_of(io::stderr()).map_or(80, |(width, _)| width.0.into());
        BAR.set_message(state.text(usize::saturating_sub(screen, taken)));
        if BAR.is_hidden() {
            BAR.set_draw_target(ProgressDrawTarget::stderr());
        }
        BAR.tick();
        drop(state);
        thread::sleep(TICK);
    }
}

impl State {
    /// How much is done, where that can be measured.
    fn fraction(&self) -> Option<f64> {
        match (self.work, &self.meter) {
            (Some(work), _) => Some(work.share),
            (_, &Some(Meter { bytes, total: Some(total), .. })) => {
                Some(bytes as f64 / total as f64)
            }
            _ => {
                (self.inputs_begun > 1).then(|| (self.inputs_begun - 1) as f64 / self.inputs as f64)
            }
        }
    }

    fn text(&self, width: usize) -> String {
        let mut text = String::new();
        if let Some(Meter { bytes, total, start }) = self.meter {
            let of_total = total.map(|total| format!(" of {}", units::size(total)));
            let speed = units::speed(bytes as f64 / start.elapsed().as_secs_f64());
            let _ =
                write!(text, "{}{}, {speed}  ", units::size(bytes), of_total.unwrap_or_default());
        }
        if let Some(Work { share, start }) = self.work {
            let _ = write!(text, "{:.0}%", (100.0 * share).floor());
            if let Ok(left) =
                Duration::try_from_secs_f64(start.elapsed().as_secs_f64() * (1.0 - share) / share)
            {
                let _ = write!(text, ", {} left", HumanDuration(left));
            }
            text += "  ";
        }
        if self.inputs > 1 {
            let _ = write!(text, "{}/{}  ", self.inputs_begun, self.inputs);
        }
        let name = if self.name == "-" { "stdin" } else { &self.name };
        let gap = if self.phase.is_empty() { "" } else { "  " };
        text.extend([self.phase, gap]);
        text += &fit::shortened(&escape::terminal(name), width.saturating_sub(fit::width(&text)));
        fit::shortened(&text, width).into()
    }
}

/// Clears the line while `write` runs, so that its output does not mix with the line.
pub fn suspend<R>(write: impl FnOnce() -> R) -> R {
    BAR.suspend(write)
}

/// Removes the line for good.
pub fn hide() {
    let mut state = state();
    if !std::mem::replace(&mut state.is_over, true) {
        BAR.finish_and_clear();
        BAR.set_draw_target(ProgressDrawTarget::hidden());
    }
}
