//! A set of numbers in which the neighbours of any number are a few steps away.

/// A bit for each number, and on each further level a bit for each word of the level below that is
/// not 0. The top level has one word.
#[derive(Clone, Debug, Default)]
pub(super) struct Offsets {
    levels: Vec<Vec<u64>>,
}

impl Offsets {
    pub(super) fn clear(&mut self) {
        self.levels.iter_mut().for_each(Vec::clear);
    }

    /// Numbers must come in rising order.
    #[inline(always)]
    pub(super) fn push(&mut self, number: usize) {
        match self.levels.first_mut().and_then(|bits| bits.get_mut(number / 64)) {
            Some(word) => *word |= 1 << (number % 64),
            None => self.push_word(number),
        }
    }

    fn push_word(&mut self, mut number: usize) {
        for level in 0.. {
            if level == self.levels.len() {
                let has_first = self.levels.last().is_some_and(|below| below[0] != 0);
                self.levels.push(vec![has_first.into()]);
            }
            let is_top = level + 1 == self.levels.len();
            let bits = &mut self.levels[level];
            bits.resize(number / 64 + 1, 0);
            let before = bits[number / 64];
            bits[number / 64] |= 1 << (number % 64);
            number /= 64;
            if is_top && number == 0 || !is_top && before != 0 {
                return;
            }
        }
    }

    /// The least member from `number` on.
    #[inline]
    pub(super) fn first_from(&self, mut number: usize) -> Option<usize> {
        for (level, bits) in self.levels.iter().enumerate() {
            let word = bits.get(number / 64)? >> (number % 64);
            if word != 0 {
                let first = |above: usize, bits: &Vec<u64>| {
                    64 * above + bits[above].trailing_zeros() as usize
                };
                return Some(
                    self.levels[..level]
                        .iter()
                        .rfold(number + word.trailing_zeros() as usize, first),
                );
            }
            number = number / 64 + 1;
        }
        None
    }

    /// The greatest member up to `number`.
    #[inline]
    pub(super) fn last_to(&self, mut number: usize) -> Option<usize> {
        for (level, bits) in self.levels.iter().enumerate() {
            number = number.min((64 * bits.len()).checked_sub(1)?);
            let word = bits[number / 64] << (63 - number % 64);
            if word != 0 {
                let last =
                    |above: usize, bits: &Vec<u64>| 64 * above + bits[above].ilog2() as usize;
                return Some(
                    self.levels[..level].iter().rfold(number - word.leading_zeros() as usize, last),
                );
            }
            number = (number / 64).checked_sub(1)?;
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::Offsets;

    #[test]
    fn neighbours_are_those_of_a_sorted_list() {
        let (mut random, mut offsets) = (fastrand::Rng::with_seed(1), Offsets::default());
        for range in [1 << 20, 3, 70, 5000, 1 << 19, 1 << 22, 64] {
            let mut list = Vec::from_iter((0..random.usize(1..40)).map(|_| random.usize(..range)));
            list.sort_unstable();
            offsets.clear();
            list.iter().for_each(|&number| offsets.push(number));
            let near =
                list.iter().flat_map(|&number| [number.saturating_sub(1), number, number + 1]);
            for number in near.chain([0, 2 * range]) {
                assert_eq!(offsets.first_from(number), list.iter().copied().find(|&n| n >= number));
                assert_eq!(offsets.last_to(number), list.iter().copied().rfind(|&n| n <= number));
            }
        }
    }
}
