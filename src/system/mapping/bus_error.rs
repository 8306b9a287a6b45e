//! Turning SIGBUS into an error message and exit status 2.
//!
//! The signal is raised on access to a mapped page that was truncated away, or for which the disk has
//! no room. The faulting address tells which file is at fault. A signal handler may not lock or
//! allocate, so each mapping registers its addresses and its message beforehand, in a table of atomics.

use std::ffi::{c_int, c_void};
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicPtr, AtomicUsize};

use crate::terminal::escape;

/// More slots than there are mapped inputs, spools and work files at any one time.
static SLOTS: [Slot; 16] = [const { Slot::free() }; 16];
const UNWATCHED: &[u8] = b"error: a mapped file could not be read or written\n";

struct Slot {
    is_taken: AtomicBool,
    start: AtomicUsize,
    /// Set last and cleared first, so that a slot with addresses has its message.
    end: AtomicUsize,
    message: AtomicPtr<u8>,
    message_length: AtomicUsize,
}

impl Slot {
    const fn free() -> Self {
        Self {
            is_taken: AtomicBool::new(false),
            start: AtomicUsize::new(0),
            end: AtomicUsize::new(0),
            message: AtomicPtr::new(std::ptr::null_mut()),
            message_length: AtomicUsize::new(0),
        }
    }
}

/// The registration of a mapping. Until it is dropped, a bus error in the mapping prints its message.
pub struct Watch {
    slot: Option<&'static Slot>,
    _message: String,
}

impl Watch {
    pub fn new(bytes: &[u8], error: &str) -> Self {
        static INSTALL: Once = Once::new();
        INSTALL.call_once(install);
        let message = format!("error: {}\n", escape::terminal(error));
        let slot = SLOTS.iter().find(|slot| !slot.is_taken.swap(true, SeqCst));
        if let Some(slot) = slot {
            slot.message.store(message.as_ptr().cast_mut(), SeqCst);
            slot.message_length.store(message.len(), SeqCst);
            slot.start.store(bytes.as_ptr().addr(), SeqCst);
            slot.end.store(bytes.as_ptr().addr() + bytes.len(), SeqCst);
        }
        Self { slot, _message: message }
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        if let Some(slot) = self.slot {
            slot.end.store(0, SeqCst);
            slot.is_taken.store(false, SeqCst);
        }
    }
}

type Handler = extern "C" fn(c_int, *mut libc::siginfo_t, *mut c_void);

fn install() {
    // SAFETY: zeros are a valid `sigaction`. `handle` has the signature that SA_SIGINFO calls for,
    // and is async-signal-safe.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handle as Handler as libc::sighandler_t;
        action.sa_flags = libc::SA_SIGINFO;
        libc::sigaction(libc::SIGBUS, &action, std::ptr::null_mut());
    }
}

extern "C" fn handle(_signal: c_int, information: *mut libc::siginfo_t, _context: *mut c_void) {
    // Several threads can fault at once. The first reports the error, and its exit ends the others.
    static IS_REPORTED: AtomicBool = AtomicBool::new(false);
    while IS_REPORTED.swap(true, SeqCst) {
        std::hint::spin_loop();
    }
    // SAFETY: the system passes valid information, which for this signal holds an address.
    let address = unsafe { (*information).si_addr() }.addr();
    let is_hit = |slot: &&Slot| (slot.start.load(SeqCst)..slot.end.load(SeqCst)).contains(&address);
    let (message, length) = match SLOTS.iter().find(is_hit) {
        Some(slot) => (slot.message.load(SeqCst).cast_const(), slot.message_length.load(SeqCst)),
        None => (UNWATCHED.as_ptr(), UNWATCHED.len()),
    };
    // SAFETY: both calls are async-signal-safe. This thread borrows the mapping in which it faulted, so
    // that mapping's `Watch` and its message are alive.
    unsafe {
        libc::write(libc::STDERR_FILENO, message.cast(), length);
        libc::_exit(2);
    }
}
