//! The steps on an attack as a polynomial in its pumps. It is found on texts so short that even a
//! high degree costs little, and then stands in for the backtracker on longer ones.

/// Newton's form: the forward differences of each order at `first` pumps.
pub(crate) struct Polynomial {
    first: usize,
    differences: Vec<f64>,
}

impl Polynomial {
    /// One that gives the last of `counts`, which are for 1, 2, 3 … pumps. It must give two more
    /// of them than determine it, or one more if it has the degree `most`.
    pub(crate) fn through(counts: &[u64], most: u32) -> Option<Polynomial> {
        (1..=most as usize).find_map(|degree| {
            let spare = if degree == most as usize { 1 } else { 2 };
            let skipped = counts.len().checked_sub(degree + 1 + spare)?;
            let mut row: Vec<f64> = counts[skipped..].iter().map(|&count| count as f64).collect();
            let mut differences: Vec<f64> = Vec::new();
            for _ in 0..=degree {
                differences.push(row[0]);
                row = row.windows(2).map(|pair| pair[1] - pair[0]).collect();
            }
            let fits = row.iter().all(|&left| left == 0.0) && differences[degree] > 0.0;
            fits.then_some(Polynomial { first: skipped + 1, differences })
        })
    }

    pub(crate) fn at(&self, pumps: usize) -> f64 {
        let (beyond, mut choose, mut sum) = (pumps as f64 - self.first as f64, 1.0, 0.0);
        for (order, difference) in (0..).map(f64::from).zip(&self.differences) {
            sum += choose * difference;
            choose = choose * (beyond - order) / (order + 1.0);
        }
        sum
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_counts_that_have_settled_on_a_polynomial_give_one() {
        let cubic = |n: u64| 2 * n * n * n + 5 * n + 1;
        let mut counts: Vec<u64> = (1..=6).map(cubic).collect();
        assert_eq!(Polynomial::through(&counts, 5).unwrap().at(1000), cubic(1000) as f64);
        counts[0] = 0;
        assert!(Polynomial::through(&counts, 5).is_none());
        assert_eq!(Polynomial::through(&counts, 3).unwrap().at(50), cubic(50) as f64);
        assert!(Polynomial::through(&[1, 2, 4, 8, 16, 32, 64, 128, 256], 5).is_none());
    }
}
