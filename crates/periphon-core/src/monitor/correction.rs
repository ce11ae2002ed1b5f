//! The headphones' equaliser on the first two channels, and the crossfade from one correction to the next.

use std::sync::Arc;

use crate::SampleRate;
use crate::dsp::{BLOCK, Interpolation, OutputBuffers, Progress};
use crate::equaliser::{Equaliser, HeadphoneCorrection};

pub(super) struct Corrector {
    rate: SampleRate,
    /// None while the audio is to pass unchanged.
    correction: Option<Arc<HeadphoneCorrection>>,
    /// The one that is in force, and the one that fades out.
    equalisers: Box<[Equaliser; 2]>,
    fade: Progress,
}

impl Corrector {
    pub fn new(rate: SampleRate) -> Self {
        let flat = Equaliser::new(&HeadphoneCorrection::default(), rate);
        Self { rate, correction: None, equalisers: Box::new([flat.clone(), flat]), fade: Progress::default() }
    }

    pub fn reset(&mut self) {
        self.correction = None;
        self.equalisers[0] = Equaliser::new(&HeadphoneCorrection::default(), self.rate);
        self.fade = Progress::default();
    }

    /// Starts to move to `correction`. It returns false, and must be asked again, while the last crossfade goes on.
    pub fn set_target(&mut self, correction: Option<&Arc<HeadphoneCorrection>>, fade: Interpolation) -> bool {
        if correction.map(Arc::as_ptr) == self.correction.as_ref().map(Arc::as_ptr) {
            return true;
        }
        if self.fade.is_moving() {
            return false;
        }
        self.correction = correction.cloned();
        self.equalisers.swap(0, 1);
        self.equalisers[0] = Equaliser::new(correction.map_or(&HeadphoneCorrection::default(), |own| own), self.rate);
        self.fade = Progress::start(fade);
        true
    }

    pub fn process(&mut self, outputs: &mut OutputBuffers) {
        if self.correction.is_none() && !self.fade.is_moving() {
            return;
        }
        let frames = &mut [[0.0; 2]; BLOCK][..outputs.frames()];
        for ear in 0..2 {
            let Some(samples) = outputs.sum(ear) else { continue };
            frames.iter_mut().zip(samples).for_each(|(frame, sample)| frame[ear] = *sample);
        }
        let [current, outgoing] = &mut *self.equalisers;
        for (index, frame) in (0..).zip(&mut *frames) {
            let new = current.step(*frame);
            let left = self.fade.left(index);
            let old = if left > 0.0 { outgoing.step(*frame) } else { new };
            *frame = std::array::from_fn(|ear| new[ear] + left * (old[ear] - new[ear]));
        }
        self.fade.advance(frames.len());
        for ear in 0..2 {
            let Some(samples) = outputs.sum(ear) else { continue };
            samples.iter_mut().zip(&*frames).for_each(|(sample, frame)| *sample = frame[ear]);
        }
    }
}
