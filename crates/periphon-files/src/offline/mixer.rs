//! Sharing a programme's time between threads, and putting their results in order.

use std::sync::Arc;
use std::sync::mpsc::sync_channel;
use std::thread;

use periphon_core::mixer::Output;
use periphon_core::model::Headphones;
use periphon_core::{Decibels, Renderer, SampleRate};

use super::ducking::{Ducking, StepMeter};
use super::input::Input;
use super::objects::ObjectContext;
use super::room::Room;
use super::settings::RenderSettings;
use super::worker::{Rendering, Worker};
use crate::programme::pack::TypeDefinition;
use crate::programme::{AudioSource, ContentKind, Stem};
use crate::{Cause, Error, Programme};

/// With more, the thread that writes the output cannot keep up.
const MOST_THREADS: usize = 8;

/// Renders one programme for one room, on several threads. The [module's page](super) has an example.
///
/// Each thread has a mixer of its own, and the threads take turns at chunks of the programme's time.
/// The output is the same to the bit on any number of threads.
#[derive(Clone)]
pub struct OfflineMixer<'a> {
    programme: &'a Programme,
    audio: &'a dyn AudioSource,
    room: &'a Room,
    settings: RenderSettings,
    output: Output,
    /// The indices of the packs that it plays. None for all.
    packs: Option<Vec<usize>>,
    ducking: Option<Arc<Ducking>>,
}

impl<'a> OfflineMixer<'a> {
    /// Fails if the programme has nothing to play, or if the room's HRTFs are at another sample rate.
    pub fn new(programme: &'a Programme, room: &'a Room, settings: RenderSettings) -> Result<Self, Error> {
        let audio = programme.audio_to_play()?;
        if room.hrtfs().is_some_and(|hrtfs| hrtfs.rate().0 != f64::from(programme.rate())) {
            return Err(Cause::invalid("its sample rate", "is not that of the HRTFs").in_file(&programme.path));
        }
        let renderer = Renderer::new(settings.renderer.unwrap_or(programme.renderer()), room.loudspeakers.clone());
        // Without diffuse sound there is nothing to line up, and the mixer is quicker without the delay.
        let output = room.output(renderer).with_order(settings.order).with_diffuse_aligned(has_diffuse(programme));
        let output = output.with_room(has_room(programme, settings)).with_bass_correction(settings.bass_correction);
        Ok(Self { programme, audio, room, settings, output, packs: None, ducking: None })
    }

    /// A mixer for one of the programme's [stems](Programme::stems), which is like this one in all else.
    pub fn for_stem(&self, stem: &Stem) -> Self {
        self.for_packs(stem.packs.clone())
    }

    fn for_packs(&self, packs: Vec<usize>) -> Self {
        Self { packs: Some(packs), ..self.clone() }
    }

    /// Lowers all that is not dialogue, wherever the dialogue would be less than `margin` louder in this room.
    ///
    /// It renders the programme once to find out where that is, and tells `progress` the share that is done. The file's
    /// own limits on ducking hold, unless `ignore_limits` is true. It fails if the programme has no dialogue.
    pub fn duck<E: From<Error>>(
        &mut self,
        margin: Decibels,
        ignore_limits: bool,
        mut progress: impl FnMut(f64) -> Result<(), E>,
    ) -> Result<(), E> {
        let programme = self.programme;
        let dialogue = programme.of_kind(ContentKind::Dialogue)?;
        let may_duck = |index: &usize| {
            let is_allowed = programme.objects_of(&programme.packs[*index]).all(|object| object.can_be_ducked);
            !dialogue.contains(index) && (is_allowed || ignore_limits)
        };
        let rest: Vec<usize> = (0..programme.packs.len()).filter(may_duck).collect();
        self.ducking = None;
        let mut meters = [(); 2].map(|()| StepMeter::new(self.room, self.settings.order, programme.rate()));
        Self::run_all(&[self.for_packs(dialogue), self.for_packs(rest.clone())], |index, frames| {
            meters[index].add(frames);
            progress(meters[0].frames() as f64 / self.frames() as f64)
        })?;
        let floor = if ignore_limits { 0.0 } else { programme.deepest_ducking };
        self.ducking = Some(Arc::new(Ducking::new(meters, margin, floor, rest)));
        Ok(())
    }

    /// What this rendering does not play as the programme asks, each as a sentence.
    pub fn warnings(&self) -> Vec<String> {
        let is_lost = self.room.hrtfs().is_none() && self.programme.packs.iter().any(|pack| pack.is_binaural);
        let warning = is_lost.then_some("its binaural audio is played as stereo, since the output is not binaural");
        warning.map(str::to_owned).into_iter().collect()
    }

    /// The output's length: the programme's, and any time by which a loudspeaker is delayed.
    pub fn frames(&self) -> u64 {
        let rate = SampleRate(self.programme.rate().into());
        let delays = self.room.loudspeakers.speakers().iter().map(|speaker| rate.samples(speaker.delay));
        self.programme.frames() + u64::from(delays.max().unwrap_or(0))
    }

    /// Gives all of the output to `sink`, in order, some interleaved frames at a time.
    ///
    /// The mixer's latency is taken out, so the output lines up with the programme.
    pub fn run<E: From<Error>>(&self, mut sink: impl FnMut(&[f32]) -> Result<(), E>) -> Result<(), E> {
        Self::run_all(std::slice::from_ref(self), |_, frames| sink(frames))
    }

    /// As [`Self::run`], for several `mixers` in one pass over the audio. `sink` is also told the mixer's index.
    ///
    /// # Panics
    ///
    /// If the mixers are not all of one programme.
    pub fn run_all<E: From<Error>>(
        mixers: &[Self],
        mut sink: impl FnMut(usize, &[f32]) -> Result<(), E>,
    ) -> Result<(), E> {
        let Some(first) = mixers.first() else { return Ok(()) };
        assert!(mixers.iter().all(|mixer| std::ptr::eq(mixer.programme, first.programme)), "several programmes");
        let renderings: Vec<Rendering> = mixers.iter().map(Self::rendering).collect();
        let frames = mixers.iter().map(Self::frames).max().unwrap_or(0);
        // The samples that each output still lacks. Their lengths differ by their loudspeakers' delays.
        let mut lacking: Vec<u64> = mixers.iter().map(|mixer| mixer.frames() * mixer.room.channels() as u64).collect();
        let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
        thread::scope(|scope| {
            let start_thread = |turn: usize| {
                let (sender, receiver) = sync_channel(1);
                let mut worker = Worker::new(first.audio, &renderings);
                let length = worker.chunk_length();
                let starts = (0..frames).step_by(length).skip(turn).step_by(threads);
                let mut chunks = starts.map(move |start| start..frames.min(start + length as u64));
                // Once the receivers are dropped, sending fails and the thread ends.
                scope.spawn(move || chunks.try_for_each(|chunk| sender.send(worker.render(chunk))));
                receiver
            };
            let receivers: Vec<_> = (0..threads).map(start_thread).collect();
            for chunks in receivers.iter().cycle().map_while(|receiver| receiver.recv().ok()) {
                for (index, (chunk, lacking)) in chunks?.iter().zip(&mut lacking).enumerate() {
                    let length = (chunk.len() as u64).min(*lacking);
                    *lacking -= length;
                    sink(index, &chunk[..length as usize])?;
                }
            }
            Ok(())
        })
    }

    fn rendering(&self) -> Rendering<'_> {
        let context = ObjectContext {
            programme: self.programme,
            renderer: self.output.renderer(),
            plain_stereo: self.output.plain_stereo(),
            screen: self.room.screen,
            conversion: self.settings.conversion,
            headphone_distance: self.settings.headphone_distance,
        };
        let plays = |index: usize| self.packs.as_ref().is_none_or(|packs| packs.contains(&index));
        Rendering {
            inputs: Input::all(context, self.settings.gain, &plays),
            output: &self.output,
            channels: self.room.channels(),
            ducking: self.ducking.as_deref(),
        }
    }
}

fn has_diffuse(programme: &Programme) -> bool {
    programme.packs.iter().flat_map(|pack| &pack.channels).any(|channel| match &channel.definition {
        TypeDefinition::Objects { motion, .. } => motion.blocks.iter().any(|block| block.value.diffuse > 0.0),
        TypeDefinition::DirectSpeakers { .. } | TypeDefinition::Hoa(_) => false,
    })
}

/// Whether headphones would play any of it in the room.
fn has_room(programme: &Programme, settings: RenderSettings) -> bool {
    let mut asked = programme.packs.iter().flat_map(|pack| &pack.channels).flat_map(|it| it.definition.headphones());
    match settings.headphone_distance {
        Some(distance) => distance.direct_to_reverberant().is_some(),
        None => asked.any(Headphones::is_in_room),
    }
}
