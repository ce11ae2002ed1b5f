//! Making a programme from audio and metadata that are not in a file, such as a capture.

use std::ops::Range;
use std::path::Path;
use std::sync::Arc;

use periphon_core::model::{Harmonic, Headphones, Keyframe, Normalisation, SpeakerBlock};
use periphon_core::{Anchor, Choice, NamedLayout, RendererKind, Speaker};

use super::audio::{AudioSource, TrackRef};
use super::content::{Content, Interaction, Presentations};
use super::interaction::{AudioObject, Axis, Limits};
use super::motion::Motion;
use super::pack::{Channel, Monitoring, Pack, TypeDefinition};
use super::{Origin, Programme};
use crate::time::{Span, Time, Timed};

const ORIGIN: Origin = Origin { name: "built", renderer: RendererKind::Adm };

/// One channel for [`Programme::add_bed`].
#[derive(Debug)]
pub struct BedChannel(Channel);

impl BedChannel {
    /// The channel for `speaker`, which is one of a named layout.
    ///
    /// Its signal is the sum of `tracks`, each at its amplitude.
    pub fn new(speaker: &Speaker, tracks: impl IntoIterator<Item = (usize, f64)>) -> Self {
        let mut block = SpeakerBlock::towards(Some(&speaker.label), speaker.nominal);
        // On a layout that lacks the loudspeaker, another one may have the same role.
        let anchor = Anchor::of_label(&speaker.label);
        let others = anchor.iter().flat_map(|anchor| anchor.labels()).filter(|&&label| label != speaker.label);
        block.labels.extend(others.map(|&label| label.to_owned()));
        let blocks = Arc::new(vec![Timed::always(block)]);
        Self(Channel {
            name: anchor.map_or(speaker.label.as_str(), |anchor| anchor.name()).to_owned(),
            tracks: tracks.into_iter().map(|(track, gain)| TrackRef { gain, ..TrackRef::new(track) }).collect(),
            definition: TypeDefinition::DirectSpeakers { blocks, is_lfe: speaker.is_lfe, system: None },
        })
    }
}

impl Programme {
    /// A programme that has this audio, and as yet no objects or beds to play it.
    ///
    /// `path` is what errors name. `time_reference` is the sample of the timeline at which the audio starts.
    ///
    /// ```
    /// use periphon_core::Object;
    /// use periphon_core::model::Keyframe;
    /// use periphon_files::programme::{AudioSource, TrackReader};
    /// use periphon_files::{Error, Programme};
    ///
    /// /// One second of a steady level.
    /// struct Steady;
    ///
    /// impl AudioSource for Steady {
    ///     fn rate(&self) -> u32 { 48_000 }
    ///     fn frames(&self) -> u64 { 48_000 }
    ///     fn tracks(&self) -> usize { 1 }
    ///     fn reader(&self) -> Box<dyn TrackReader> { Box::new(Steady) }
    /// }
    ///
    /// impl TrackReader for Steady {
    ///     fn read(&mut self, _track: usize, first: u64, samples: &mut [f32]) -> Result<(), Error> {
    ///         for (frame, sample) in (first..).zip(samples) {
    ///             *sample = if frame < 48_000 { 0.25 } else { 0.0 };
    ///         }
    ///         Ok(())
    ///     }
    /// }
    ///
    /// let mut programme = Programme::new("memory", "Example", Steady, 0);
    /// programme.add_object("Voice", 0, &[Keyframe { time: 0.0, metadata: (&Object::default()).into() }]);
    /// assert_eq!(programme.summary().objects[0].name, "Voice");
    /// ```
    pub fn new(path: impl AsRef<Path>, title: &str, audio: impl AudioSource + 'static, time_reference: u64) -> Self {
        Self {
            title: title.to_owned(),
            time_reference,
            audio: Some(Box::new(audio)),
            ..Self::empty(path.as_ref(), ORIGIN)
        }
    }

    /// Adds an object that plays `track`. The keyframes are in order, and are timed in samples of the audio.
    pub fn add_object(&mut self, name: &str, track: usize, keyframes: &[Keyframe]) {
        let motion = Arc::new(Motion::from_keyframes(keyframes, self.frames(), self.rate()));
        let definition = TypeDefinition::Objects { motion, is_lfe: false };
        self.add_throughout(
            name,
            vec![Channel { name: name.to_owned(), tracks: vec![TrackRef::new(track)], definition }],
        );
    }

    /// As [`Self::add_object`], for an object whose `monitoring` is known.
    ///
    /// A profile that converts its position then keeps it where it was heard.
    pub fn add_monitored_object(&mut self, name: &str, track: usize, keyframes: &[Keyframe], monitoring: Monitoring) {
        self.add_object(name, track, keyframes);
        self.packs.last_mut().into_iter().for_each(|pack| pack.monitoring = Some(monitoring));
    }

    /// Adds a bed, unless it has no channels.
    pub fn add_bed(&mut self, name: &str, channels: impl IntoIterator<Item = BedChannel>) {
        let channels: Vec<Channel> = channels.into_iter().map(|channel| channel.0).collect();
        if !channels.is_empty() {
            self.add_throughout(name, channels);
        }
    }

    /// Adds a whole bed in a named layout, whose loudspeakers play the tracks from `first_track` on.
    ///
    /// Unlike one from [`Self::add_bed`], it is folded down by BS.2127's mapping rules.
    pub fn add_standard_bed(&mut self, name: &str, layout: NamedLayout, first_track: usize) {
        let channel = |(speaker, track): (&Speaker, usize)| {
            let blocks = Arc::new(vec![Timed::always(SpeakerBlock::towards(Some(&speaker.label), speaker.nominal))]);
            let definition =
                TypeDefinition::DirectSpeakers { blocks, is_lfe: speaker.is_lfe, system: Some(layout.into()) };
            Channel { name: speaker.name.clone(), tracks: vec![TrackRef::new(track)], definition }
        };
        self.add_throughout(name, layout.layout().speakers().iter().zip(first_track..).map(channel).collect());
    }

    /// Adds an Ambisonic scene whose components, in ACN order and SN3D, are these `tracks`.
    ///
    /// A profile that has no Ambisonics decodes it as its `monitoring` did.
    pub fn add_ambisonics(&mut self, name: &str, tracks: Range<usize>, monitoring: Option<Monitoring>) {
        let channel = |(acn, track): (usize, usize)| Channel {
            name: format!("ACN {acn}"),
            tracks: vec![TrackRef::new(track)],
            definition: TypeDefinition::fixed_component(Harmonic {
                acn,
                normalisation: Normalisation::Sn3d,
                gain: 1.0,
            }),
        };
        self.add_throughout(name, tracks.enumerate().map(channel).collect());
        self.packs.last_mut().into_iter().for_each(|pack| pack.monitoring = monitoring);
    }

    /// Calls `add`, and gives `content` to all that it adds, which is one track called `name`.
    ///
    /// If a listener may change the track, its objects become one audio object, so that a pair is changed together.
    pub fn add_with_content(&mut self, name: &str, content: &Content, add: impl FnOnce(&mut Self)) {
        let first = self.packs.len();
        add(self);
        let is_interactive = content.interaction.limits(Axis::ALL) != Limits::default();
        for mut pack in self.packs.split_off(first) {
            pack.group.clone_from(&content.group);
            pack.kind = content.kind;
            let joins = is_interactive && pack.has_objects();
            match self.packs[first..].iter_mut().find(|earlier| joins && earlier.has_objects()) {
                Some(earlier) => earlier.channels.append(&mut pack.channels),
                None => self.packs.push(pack),
            }
        }
        for pack in self.packs[first..].iter().filter(|_| is_interactive) {
            let styles = || pack.channels.iter().filter_map(Channel::motion).flat_map(|motion| &motion.styles);
            let axes = Axis::ALL.into_iter().filter(|axis| styles().any(|style| style.has_xyz == axis.is_cartesian()));
            let limits = content.interaction.limits(axes);
            pack.objects
                .iter()
                .for_each(|&index| self.objects[index] = AudioObject { limits, ..AudioObject::fixed(None, name) });
        }
    }

    /// Calls `add`, and has all that it adds played on headphones as `headphones` says.
    pub fn add_with_headphones(&mut self, headphones: Headphones, add: impl FnOnce(&mut Self)) {
        let first = self.packs.len();
        add(self);
        for channel in self.packs[first..].iter_mut().flat_map(|pack| &mut pack.channels) {
            channel.definition.edit_headphones(|own| *own = headphones);
        }
    }

    /// Sets what a listener may choose from. Call it when everything has been added.
    pub fn set_presentations(&mut self, mut presentations: Presentations) {
        presentations.keep_groups(|group| self.packs.iter().any(|pack| pack.group == group));
        self.presentations = presentations;
    }

    /// Adds a pack that lasts as long as the audio.
    fn add_throughout(&mut self, name: &str, channels: Vec<Channel>) {
        let window = Span::new(None, Time::of_sample(self.frames(), self.rate()));
        self.add(AudioObject::fixed(None, name), Pack { window, ..Pack::new(name, channels) });
    }
}

impl Interaction {
    /// The limits of an audio object that moves along these `axes`.
    fn limits(self, axes: impl IntoIterator<Item = Axis>) -> Limits {
        let Self { least_gain, most_gain, across, up_and_down } = self.sanitised();
        let gain = (least_gain < most_gain).then(|| (least_gain.amplitude(), most_gain.amplitude()));
        let mut limits = Limits { gain, ..Limits::default() };
        for axis in axes {
            let reach = match axis {
                Axis::X | Axis::Y => across,
                Axis::Z => up_and_down,
                Axis::Azimuth => Self::DEGREES * across,
                Axis::Elevation => Self::DEGREES * up_and_down,
                Axis::Distance => 0.0,
            };
            limits.position[axis as usize] = (reach > 0.0).then_some((-reach, reach));
        }
        limits
    }
}
