//! One track's frames, joined into spans in which its fader stands still.
//!
//! The two neighbours that differ least are joined, again and again, until every step that is left explains more of the
//! mix than chance would. A ride stays a staircase of short spans.

use super::estimates::{AMBIGUOUS, FrameEstimates};

/// What a step must explain, in units of the energy that is unexplained in one frame.
///
/// It is cautious, because the reverb of a held note looks like more of the note for as long as it lasts.
const STEP_COST: f64 = 3.0;
/// A gain becomes exactly 0 dB, or else a mute, if that costs less than this in the same units.
const ROUNDING_COST: f64 = 0.25;
/// A gain below this, -80 dB, is a mute.
const MUTED: f64 = 1e-4;
/// The share of its weight that an ambiguous estimate keeps. Any other estimate of the same span then outweighs it.
const AMBIGUOUS_WEIGHT: f64 = 1e-6;
/// A span of fewer frames, which is about a second, is taken for a part of a movement.
const SHORTEST_REST: usize = 24;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Segment {
    /// The index of the frame after its last.
    end: usize,
    pub frames: usize,
    pub gain: f64,
    /// How well the gain is known: the cost of being wrong by 1.
    weight: f64,
    /// In how many of its frames the track sent anything.
    pub sounding: usize,
    /// Of what it sent.
    energy: f64,
    /// The part of that which no other tracks could stand in for.
    own_energy: f64,
}

impl Segment {
    /// Whether other tracks could stand in for this one throughout.
    pub fn is_ambiguous(&self) -> bool {
        self.own_energy < AMBIGUOUS * self.energy
    }

    pub fn is_short(&self) -> bool {
        self.frames < SHORTEST_REST
    }

    /// The share of the weight of both that `next` has.
    fn share_of(&self, next: &Self) -> f64 {
        if next.weight > 0.0 { next.weight / (self.weight + next.weight) } else { 0.0 }
    }

    /// By how much one gain for both explains the mix worse than two.
    fn cost_of_joining(&self, next: &Self) -> f64 {
        self.weight * self.share_of(next) * (next.gain - self.gain).powi(2)
    }

    fn joined(&self, next: &Self) -> Self {
        Self {
            end: next.end,
            frames: self.frames + next.frames,
            gain: self.gain + self.share_of(next) * (next.gain - self.gain),
            weight: self.weight + next.weight,
            sounding: self.sounding + next.sounding,
            energy: self.energy + next.energy,
            own_energy: self.own_energy + next.own_energy,
        }
    }
}

/// In order, and without gaps.
#[derive(Default)]
pub(super) struct Segments(pub Vec<Segment>);

impl Segments {
    /// Each track's segments in some consecutive frames.
    pub fn of_batch(frames: &[FrameEstimates], tracks: usize) -> Vec<Self> {
        // A frame that is explained much better than those around it has been lucky, and must not outweigh them.
        let mut residuals: Vec<f64> =
            frames.iter().filter(|frame| !frame.tracks.is_empty()).map(|it| it.residual).collect();
        residuals.sort_by(f64::total_cmp);
        let usual = residuals.get(residuals.len() / 2).copied().unwrap_or(0.0);

        let silent = Segment { frames: 1, gain: 1.0, ..Segment::default() };
        let mut all: Vec<Self> = (0..tracks).map(|_| Self(vec![silent; frames.len()])).collect();
        for (index, frame) in frames.iter().enumerate() {
            for estimate in &frame.tracks {
                let segment = &mut all[estimate.track].0[index];
                segment.gain = estimate.gain;
                segment.sounding = 1;
                segment.energy = estimate.energy;
                segment.own_energy = estimate.own_energy;
                segment.weight = estimate.own_energy / frame.residual.max(usual);
            }
        }
        for segments in &mut all {
            segments.discount_ambiguous();
            segments.join();
        }
        all
    }

    pub fn append(&mut self, later: Self) {
        self.0.extend(later.0);
    }

    /// Joins the batches to each other, and settles each gain.
    pub fn finish(&mut self) {
        self.join();
        let mut end = 0;
        for segment in &mut self.0 {
            end += segment.frames;
            segment.end = end;
            // Ambiguous gains are right only together, so none of them may move alone.
            let could_be =
                |gain: &f64| segment.weight * (segment.gain - gain).powi(2) < ROUNDING_COST && !segment.is_ambiguous();
            let rounded = [1.0, 0.0].into_iter().find(could_be).unwrap_or(segment.gain);
            segment.gain = if rounded < MUTED { 0.0 } else { rounded };
        }
    }

    /// The gain where the frame with this index begins: between its own and that of the frame before.
    pub fn gain_before(&self, frame: usize) -> f64 {
        (self.at(frame.saturating_sub(1)).gain + self.at(frame).gain) / 2.0
    }

    /// Whether the gain may be other than constant in this frame.
    pub fn may_move(&self, frame: usize) -> bool {
        let own = self.at(frame);
        let is_near_step = self.at(frame.saturating_sub(2)).end != self.at(frame + 2).end;
        is_near_step || own.is_ambiguous() || (own.is_short() && self.0.len() > 1)
    }

    fn at(&self, frame: usize) -> &Segment {
        &self.0[self.0.partition_point(|segment| segment.end <= frame).min(self.0.len() - 1)]
    }

    /// Where two tracks are in unison for a while, their faders are taken to stay as they were. Tracks that are always
    /// alike have nothing better to go by.
    fn discount_ambiguous(&mut self) {
        let whole = self.0.iter().fold(Segment::default(), |whole, segment| whole.joined(segment));
        if !whole.is_ambiguous() {
            self.0.iter_mut().filter(|it| it.is_ambiguous()).for_each(|segment| segment.weight *= AMBIGUOUS_WEIGHT);
        }
    }

    fn join(&mut self) {
        let segments = &mut self.0;
        let mut costs: Vec<f64> = segments.windows(2).map(|pair| pair[0].cost_of_joining(&pair[1])).collect();
        while let Some((index, _)) =
            costs.iter().enumerate().filter(|(_, cost)| **cost < STEP_COST).min_by(|a, b| a.1.total_cmp(b.1))
        {
            let next = segments.remove(index + 1);
            segments[index] = segments[index].joined(&next);
            costs.remove(index);
            for pair in index.saturating_sub(1)..costs.len().min(index + 1) {
                costs[pair] = segments[pair].cost_of_joining(&segments[pair + 1]);
            }
        }
    }
}
