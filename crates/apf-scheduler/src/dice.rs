use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

/// Seeded random numbers that are the same on every machine and in every release.
///
/// Only ChaCha8's raw words are used, because the range and shuffle helpers of `rand` have changed
/// their output between versions.
#[derive(Clone, Debug)]
pub struct Dice(ChaCha8Rng);

impl Dice {
    /// Dice of one seed and different `stream`s are independent. Schedulers use stream 0.
    pub fn new(seed: u64, stream: u64) -> Self {
        let mut key = [0; 32];
        key[..8].copy_from_slice(&seed.to_le_bytes());
        let mut generator = ChaCha8Rng::from_seed(key);
        generator.set_stream(stream);
        Self(generator)
    }

    /// A uniform number below `bound`, or 0 if `bound` is 0. This is Lemire's method: multiply,
    /// keep the high word, and reject the few draws that would bias it.
    #[inline]
    pub fn below(&mut self, bound: u64) -> u64 {
        loop {
            let product = u128::from(self.word()) * u128::from(bound);
            let low = product as u64;
            if low >= bound || low >= bound.wrapping_neg() % bound {
                return (product >> 64) as u64;
            }
        }
    }

    #[inline]
    pub(crate) fn word(&mut self) -> u64 {
        self.0.next_u64()
    }

    /// A uniform index into a list of `length` items, if it has any.
    #[inline]
    pub(crate) fn index(&mut self, length: usize) -> Option<usize> {
        (length > 0).then(|| self.below(length as u64) as usize)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn seed_zero_is_chacha8_with_the_zero_key() {
        // The published test vector's keystream begins 3e 00 ef 2f 89 5f 40 d6.
        assert_eq!(Dice::new(0, 0).word(), 0xd640_5f89_2fef_003e);
    }

    #[test]
    fn draws_are_pinned() {
        let mut dice = Dice::new(7, 1);
        let draws = [6, 1000, 1, 0, u64::MAX / 3 * 2].map(|bound| dice.below(bound));
        assert_eq!(draws, [5, 281, 0, 0, 7_764_334_691_437_724_176]);
    }
}
