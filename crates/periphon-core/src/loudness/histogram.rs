//! The gated statistics of any number of blocks, in a fixed amount of memory.

use super::Lufs;

/// The width of a bin, in LU.
const WIDTH: f64 = 0.02;
/// From the absolute gate to +30 LUFS. Anything louder goes into the last.
const BINS: usize = 5000;

#[derive(Clone, Copy, Default)]
struct Bin {
    blocks: u32,
    /// The sum of its blocks' powers. So a mean is exact, and only a gate is rounded to a bin.
    power: f64,
}

pub(super) struct Histogram {
    bins: Vec<Bin>,
    /// The sum of all bins.
    total: Bin,
}

impl Histogram {
    pub fn new() -> Self {
        Self { bins: vec![Bin::default(); BINS], total: Bin::default() }
    }

    pub fn clear(&mut self) {
        self.bins.fill(Bin::default());
        self.total = Bin::default();
    }

    /// Adds a block, unless it is below the absolute gate.
    pub fn add(&mut self, power: f64) {
        let loudness = Lufs::of_power(power);
        if loudness > Lufs::GATE {
            for bin in [&mut self.bins[index(loudness)], &mut self.total] {
                bin.blocks += 1;
                bin.power += power;
            }
        }
    }

    /// The mean of the blocks that are at most `gate` LU below the mean of all.
    pub fn gated_mean(&self, gate: f64) -> Lufs {
        let bins = self.gated(gate);
        let blocks: u32 = bins.iter().map(|bin| bin.blocks).sum();
        Lufs::of_power(bins.iter().map(|bin| bin.power).sum::<f64>() / f64::from(blocks.max(1)))
    }

    /// The LU between two quantiles of those blocks, each given as a share from 0 to 1.
    pub fn gated_spread(&self, gate: f64, low: f64, high: f64) -> f64 {
        let bins = self.gated(gate);
        let blocks: u32 = bins.iter().map(|bin| bin.blocks).sum();
        let quantile = |share: f64| {
            let rank = (f64::from(blocks.saturating_sub(1)) * share).round() as u32;
            let mut passed = 0;
            let holds_rank = |bin: &Bin| {
                passed += bin.blocks;
                passed > rank
            };
            bins.iter().position(holds_rank).unwrap_or(0)
        };
        (quantile(high) - quantile(low)) as f64 * WIDTH
    }

    fn gated(&self, gate: f64) -> &[Bin] {
        let mean = Lufs::of_power(self.total.power / f64::from(self.total.blocks.max(1)));
        &self.bins[index(Lufs(mean.0 - gate))..]
    }
}

fn index(loudness: Lufs) -> usize {
    (((loudness.0 - Lufs::GATE.0) / WIDTH) as usize).min(BINS - 1)
}
