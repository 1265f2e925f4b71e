use apf_grid::Direction;

/// A move or none for each slot, as three bitboards: who has one, and two bits of its direction.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Pending(pub(super) [u32; 3]);

impl Pending {
    pub(super) const NONE: Self = Self([0; 3]);

    #[inline]
    pub(super) fn slots(self) -> u32 {
        self.0[0]
    }

    #[inline]
    pub(super) fn get(self, slot: usize) -> Option<Direction> {
        let [decided, low, high] = self.0.map(|board| (board >> slot & 1) as usize);
        (decided == 1).then_some(Direction::ALL[2 * high + low])
    }

    /// With this step for a slot that has none.
    #[inline]
    pub(super) fn with(self, slot: usize, step: Option<Direction>) -> Self {
        let code = step.map_or(0, |direction| 2 * direction as u32 + 1);
        Self([0, 1, 2].map(|bit| self.0[bit] | ((code >> bit & 1) << slot)))
    }

    #[inline]
    pub(super) fn is_among(self, all: Self) -> bool {
        (0..3).fold(0, |odd, bit| odd | (all.0[bit] & self.slots()) ^ self.0[bit]) == 0
    }

    /// Which subset of `all` these moves are, as a bit for each move of `all`; if they are one.
    #[inline]
    pub(super) fn subset_of(self, all: Self) -> Option<u32> {
        let (mut rest, mut subset) = (all.slots(), 0);
        while rest != 0 {
            subset = 2 * subset + (self.slots() >> rest.trailing_zeros() & 1);
            rest &= rest - 1;
        }
        self.is_among(all).then_some(subset)
    }

    /// The robot in `slot` has made its move and now has `new_slot`. Those between close up.
    #[inline]
    pub(super) fn after_move(self, slot: usize, new_slot: usize) -> Self {
        let (below_old, below_new) = ((1u32 << slot) - 1, (1u32 << new_slot) - 1);
        Self(self.0.map(|board| {
            let without = (board & below_old) | (board >> 1 & !below_old);
            (without & below_new) | ((without & !below_new) << 1)
        }))
    }
}
