//! The widest vector instructions of the machine, chosen at run time.

/// Runs `work` as compiled for AVX-512 or AVX2, if the machine has them. Elsewhere it is compiled
/// for the baseline, which on ARM includes NEON. Only what is inlined into `work` is affected, so
/// it and its loops need `#[inline(always)]`.
///
/// Rust neither fuses nor reorders arithmetic, so every version gives the same bits.
#[multiversion::multiversion(targets("x86_64+avx512f+avx512vl+avx512dq", "x86_64+avx2"))]
pub fn vectorised<R, F: FnOnce() -> R>(work: F) -> R {
    work()
}

/// The same for work on this many numbers, which for a few is not worth the call.
#[inline(always)]
pub(crate) fn vectorised_if_long<R>(count: usize, work: impl FnOnce() -> R) -> R {
    if count < 16 { work() } else { vectorised(work) }
}

/// Σ aᵢbᵢ for slices of one length, in eight separate sums that the compiler can vectorise.
#[inline(always)]
pub(crate) fn long_dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a, a_rest), (b, b_rest)) = (a.as_chunks::<8>(), b.as_chunks::<8>());
    let mut sums = [0.0; 8];
    for (a, b) in a.iter().zip(b) {
        sums = std::array::from_fn(|k| sums[k] + a[k] * b[k]);
    }
    crate::dot(a_rest, b_rest) + if a.is_empty() { 0.0 } else { sums.iter().sum() }
}

/// Numbers that start on a cache line, so that no vector of them straddles two.
#[derive(Debug)]
pub struct Aligned {
    memory: Vec<f64>,
    /// The numbers are those from here on.
    start: usize,
}

impl Aligned {
    pub fn zeros(count: usize) -> Self {
        let mut memory = vec![0.0; count + 7];
        let start = memory.as_ptr().align_offset(64).min(7);
        memory.truncate(start + count);
        Self { memory, start }
    }
}

impl From<&[f64]> for Aligned {
    fn from(values: &[f64]) -> Self {
        let mut aligned = Self::zeros(values.len());
        aligned.copy_from_slice(values);
        aligned
    }
}

impl Clone for Aligned {
    fn clone(&self) -> Self {
        Self::from(&self[..])
    }
}

impl std::ops::Deref for Aligned {
    type Target = [f64];

    #[inline(always)]
    fn deref(&self) -> &[f64] {
        &self.memory[self.start..]
    }
}

impl std::ops::DerefMut for Aligned {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.memory[self.start..]
    }
}
