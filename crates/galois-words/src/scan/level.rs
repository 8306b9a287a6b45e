//! The choice of vector instructions, made at run time.

use fearless_simd::Level;

/// A set of vector instructions that this CPU can run.
///
/// ```
/// use galois_words::scan::VectorLevel;
///
/// let levels = VectorLevel::available();
/// assert_eq!(levels[0].name(), VectorLevel::best().name());
/// assert_eq!(levels.last().unwrap().name(), "scalar");
/// ```
#[derive(Clone, Copy, Debug)]
pub struct VectorLevel(pub(crate) Level);

impl VectorLevel {
    /// The fastest instructions available.
    pub fn best() -> Self {
        let widest = Level::new();
        // AVX-512 compares into mask registers, and fetching the masks back makes it the slower one.
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if let Some(avx2) = widest.as_avx2() {
            return Self(Level::Avx2(avx2));
        }
        Self(widest)
    }

    /// Every available level, best first. The last one uses no vector instructions of its own.
    pub fn available() -> Vec<Self> {
        let widest = Level::new();
        let mut levels = vec![Some(Self::best().0), Some(widest)];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        levels.extend([widest.as_sse4_2().map(Level::Sse4_2), widest.as_sse2().map(Level::Sse2)]);
        levels.push(Some(Level::fallback()));
        let mut levels = Vec::from_iter(levels.into_iter().flatten().map(Self));
        levels.dedup_by_key(|level| level.name());
        levels
    }

    /// The name of the instruction set: `avx512`, `avx2`, `sse4.2`, `sse2`, `neon` or `scalar`.
    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx512(_) => "avx512",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Avx2(_) => "avx2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse4_2(_) => "sse4.2",
            #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
            Level::Sse2(_) => "sse2",
            #[cfg(target_arch = "aarch64")]
            Level::Neon(_) => "neon",
            Level::Fallback(_) => "scalar",
            _ => "other",
        }
    }
}
