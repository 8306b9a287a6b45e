//! The one progress bar. It appears on a terminal only, and only once work has taken a while.

use std::io::{self, IsTerminal};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, Once};
use std::thread;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::escape;

const DELAY: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

static BAR: LazyLock<ProgressBar> = LazyLock::new(ProgressBar::hidden);
/// Held while the bar is being revealed, so that `hide` cannot be overtaken.
static REVEALING: Mutex<()> = Mutex::new(());
static IS_OVER: AtomicBool = AtomicBool::new(false);

#[derive(Clone, Copy)]
pub enum Unit {
    Inputs,
    Bytes,
}

pub fn start(unit: Unit, total: u64) {
    let template = match unit {
        Unit::Inputs => "{spinner} {elapsed:>3} {bar:24} {pos}/{len} {wide_msg}",
        Unit::Bytes => {
            "{spinner} {elapsed:>3} {bar:24} {decimal_bytes}/{decimal_total_bytes} {wide_msg}"
        }
    };
    BAR.set_style(
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    BAR.set_length(total);
    BAR.set_position(0);
}

pub fn working_on(name: &str) {
    BAR.set_message(escape::terminal(name));
    if BAR.elapsed() > DELAY {
        expect_a_wait();
    }
}

pub fn set(position: u64) {
    BAR.set_position(position);
}

pub fn advance(amount: u64) {
    BAR.inc(amount);
}

/// Starts the thread that draws the bar, which small inputs never need.
pub fn expect_a_wait() {
    static TICKER: Once = Once::new();
    TICKER.call_once(|| {
        if io::stderr().is_terminal() {
            // Without the thread there is no bar, and no other harm.
            let _ = thread::Builder::new().spawn(draw);
        }
    });
}

fn draw() {
    thread::sleep(DELAY.saturating_sub(BAR.elapsed()));
    if let Ok(_revealing) = REVEALING.lock()
        && !IS_OVER.load(Relaxed)
    {
        BAR.set_draw_target(ProgressDrawTarget::stderr());
    }
    while !IS_OVER.load(Relaxed) {
        BAR.tick();
        thread::sleep(TICK);
    }
}

pub fn suspend<R>(write: impl FnOnce() -> R) -> R {
    BAR.suspend(write)
}

/// Removes the bar for good.
pub fn hide() {
    let _revealing = REVEALING.lock();
    if !IS_OVER.swap(true, Relaxed) {
        BAR.finish_and_clear();
        BAR.set_draw_target(ProgressDrawTarget::hidden());
    }
}
