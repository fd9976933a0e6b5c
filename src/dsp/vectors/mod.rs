//! The vector instructions that the long loops use, chosen when the plugin runs.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod baseline;
mod quads;

use std::sync::LazyLock;

pub use baseline::Baseline;
pub use quads::{Quad, Quads};

use super::pair::Pair;
use crate::error::quoted;
use crate::{Error, Result};

/// Arithmetic on `WIDTH` doubles at once. A value of the type is proof that the processor has it.
pub trait Vectors: Quads {
    type V: Copy;
    const WIDTH: usize;

    /// Lets the compiler use this set in `work`. See [`vectorised`].
    fn enable<A, B, R>(self, a: A, b: B, work: impl FnOnce(A, B) -> R) -> R;

    fn splat(self, value: f64) -> Self::V;
    /// Left and right in turn.
    fn splat_pair(self, pair: Pair) -> Self::V;
    /// The first `WIDTH` values of the slice.
    fn load(self, values: &[f64]) -> Self::V;
    fn store(self, vector: Self::V, values: &mut [f64]);
    fn add(self, a: Self::V, b: Self::V) -> Self::V;
    fn mul(self, a: Self::V, b: Self::V) -> Self::V;
    /// `c + a·b`.
    fn mul_add(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// `c - a·b`.
    fn neg_mul_add(self, a: Self::V, b: Self::V, c: Self::V) -> Self::V;
    /// The sum of each vector's lanes.
    fn totals(self, vectors: [Self::V; 2]) -> Pair;

    /// `c + a·b`, in one instruction where there is one. The compiler never fuses them by itself.
    fn fused(self, a: f64, b: f64, c: f64) -> f64;
    /// The same for each channel.
    fn fused_pair(self, a: Pair, b: Pair, c: Pair) -> Pair;
}

/// An instruction set that this processor has.
#[derive(Debug, Clone, Copy)]
pub enum InstructionSet {
    Baseline(Baseline),
    #[cfg(target_arch = "x86_64")]
    Avx2(pulp::x86::V3),
    #[cfg(target_arch = "x86_64")]
    Avx512(avx512::Avx512),
}

impl InstructionSet {
    /// From the narrowest to the widest.
    pub fn available() -> impl Iterator<Item = Self> {
        #[cfg(target_arch = "x86_64")]
        let wider =
            [pulp::x86::V3::try_new().map(Self::Avx2), avx512::Avx512::detect().map(Self::Avx512)];
        #[cfg(not(target_arch = "x86_64"))]
        let wider = [None];
        [Self::Baseline(Baseline)].into_iter().chain(wider.into_iter().flatten())
    }

    /// The widest, or the one that `DASHPOT_VECTORS` names. The first call reads that, so it is not for
    /// the audio thread.
    pub fn best() -> Self {
        static CHOSEN: LazyLock<InstructionSet> = LazyLock::new(|| {
            let named = InstructionSet::asked_for().inspect_err(|error| tracing::error!("{error}"));
            named
                .ok()
                .flatten()
                .or(InstructionSet::available().last())
                .unwrap_or(InstructionSet::Baseline(Baseline))
        });
        *CHOSEN
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Baseline(_) => "baseline",
            #[cfg(target_arch = "x86_64")]
            Self::Avx2(_) => "avx2",
            #[cfg(target_arch = "x86_64")]
            Self::Avx512(_) => "avx512",
        }
    }

    fn asked_for() -> Result<Option<Self>> {
        let name = std::env::var_os("DASHPOT_VECTORS").unwrap_or_default();
        let name = name.to_string_lossy();
        match Self::available().find(|set| set.name().eq_ignore_ascii_case(&name)) {
            None if !name.is_empty() => Err(Error::new(format_args!(
                "DASHPOT_VECTORS is {}, but this processor has only {}",
                quoted(&name),
                Vec::from_iter(Self::available().map(Self::name)).join(", ")
            ))),
            set => Ok(set),
        }
    }
}

/// The name of the vector instructions that play: `baseline`, `avx2` or `avx512`. They are the widest
/// that the processor has, unless the environment variable `DASHPOT_VECTORS` names others.
///
/// # Errors
/// It names a set that this processor lacks. The widest plays then, and the log says so.
pub fn vector_set() -> Result<&'static str> {
    InstructionSet::asked_for().map(|_| InstructionSet::best().name())
}

/// Compiles a closure once for each instruction set, and runs the one for `set`, with that set's
/// [`Vectors`] as its first argument. Only what is `#[inline(always)]` into it gets the instructions.
///
/// The second form hands over two references as arguments. Captured ones might overlap, and then
/// nothing behind them could stay in registers.
macro_rules! vectorised {
    (@run $set:ident, $first:expr, $second:expr, $simd:pat, $a:pat, $b:pat, $body:expr) => {{
        let $simd = $set;
        $crate::dsp::vectors::Vectors::enable($set, $first, $second, #[inline(always)] |$a, $b| $body)
    }};
    ($set:expr, |$simd:pat_param| $body:expr) => {
        vectorised!($set, (), (), |$simd, (), ()| $body)
    };
    ($set:expr, $first:expr, $second:expr, |$simd:pat_param, $a:pat_param, $b:pat_param| $body:expr) => {
        match $set {
            $crate::dsp::vectors::InstructionSet::Baseline(set) => {
                vectorised!(@run set, $first, $second, $simd, $a, $b, $body)
            }
            #[cfg(target_arch = "x86_64")]
            $crate::dsp::vectors::InstructionSet::Avx2(set) => {
                vectorised!(@run set, $first, $second, $simd, $a, $b, $body)
            }
            #[cfg(target_arch = "x86_64")]
            $crate::dsp::vectors::InstructionSet::Avx512(set) => {
                vectorised!(@run set, $first, $second, $simd, $a, $b, $body)
            }
        }
    };
}
pub(crate) use vectorised;

/// Replaces each value. Inside [`vectorised`] the loop vectorises, if `function` is inlined and has
/// no branches.
#[inline(always)]
pub fn map(values: &mut [f64], mut function: impl FnMut(f64) -> f64) {
    for value in values {
        *value = function(*value);
    }
}
