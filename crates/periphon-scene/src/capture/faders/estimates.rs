//! The gains that best explain one frame, and how much the frame says of each.

use nalgebra::{DMatrix, DVector};

use super::frame::Frame;
use super::linear::products;

/// The pull of each gain towards 0 dB, as a share of its track's energy. It decides only what the sound cannot.
const PULL: f64 = 1e-5;
/// A track is ambiguous where the others can stand in for all but this share of its energy.
pub(super) const AMBIGUOUS: f64 = 3e-4;
/// The share of a frame's energy below which rounding hides what is unexplained.
const RESOLUTION: f64 = 1e-6;

/// What one frame says of one track.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub track: usize,
    pub gain: f64,
    /// Of what the track sent.
    pub energy: f64,
    /// The part of that which no mix of the other tracks can stand in for.
    pub own_energy: f64,
}

pub(super) struct FrameEstimates {
    /// One for each track that sent anything.
    pub tracks: Vec<Estimate>,
    /// The energy that they leave unexplained. It is never zero.
    pub residual: f64,
}

pub(super) fn of(frame: &Frame) -> FrameEstimates {
    let sent = frame.sounding.iter().map(|&(track, _)| &frame.sent[track][..]);
    let fit = Fit::new(&sent.collect::<Vec<_>>(), &frame.heard);
    let estimate = |(index, &(track, energy)): (usize, &(usize, f64))| Estimate {
        track,
        gain: fit.gains[index],
        energy,
        own_energy: fit.own_energies[index],
    };
    FrameEstimates { tracks: frame.sounding.iter().enumerate().map(estimate).collect(), residual: fit.residual }
}

/// The least residual that can be told from none, given the energy that was heard and that the tracks sent.
pub(super) fn least_residual(heard: f64, sent: f64) -> f64 {
    (RESOLUTION * heard).max(1e-10 * sent).max(f64::MIN_POSITIVE)
}

/// The constant gains with which some signals, none of them silent, come nearest to another.
pub(super) struct Fit {
    pub gains: DVector<f64>,
    own_energies: DVector<f64>,
    residual: f64,
}

impl Fit {
    pub fn new(sent: &[&[f32]], heard: &[f32]) -> Self {
        let count = sent.len();
        let all = products(&[sent, &[heard]].concat());
        let gram = all.view((0, 0), (count, count));
        let correlations = all.column(count).rows(0, count).into_owned();
        let heard = all[(count, count)];
        let pulled = |pull: f64| (gram + DMatrix::from_diagonal(&(gram.diagonal() * pull))).cholesky();
        let mut gains = DVector::repeat(count, 1.0);
        let Some(factors) = [PULL, 100.0 * PULL].into_iter().find_map(pulled) else {
            return Self { gains, own_energies: DVector::zeros(count), residual: f64::MAX };
        };
        // The second round takes out the bias that the pull has left in the gains that the sound does decide.
        for _ in 0..2 {
            gains += factors.solve(&(&correlations - gram * &gains));
        }
        let residual = heard - 2.0 * gains.dot(&correlations) + gains.dot(&(gram * &gains));
        let own_energies = factors.inverse().diagonal().map(f64::recip);
        Self { gains, own_energies, residual: residual.max(least_residual(heard, gram.trace())) }
    }
}
