//! Everything that can be heard, whatever its format: objects, beds and Ambisonic scenes, with their audio.
//!
//! Readers and the capture make a [`Programme`], the mixer plays one, and writers store one. Its structure is that
//! of BS.2076: audio objects hold packs, packs hold channels, and channels hold timed blocks. It knows no file format.

pub(crate) mod audio;
mod build;
mod content;
pub(crate) mod coordinates;
mod cutting;
mod delivery;
pub(crate) mod format;
pub(crate) mod interaction;
mod keyframes;
pub(crate) mod loss;
pub(crate) mod motion;
mod options;
pub(crate) mod pack;
mod paths;
mod stems;
mod summary;
mod trim;

use std::path::{Path, PathBuf};

use periphon_core::{RendererKind, Screen};

use crate::samples::SampleFormat;
use crate::time::Time;
use crate::{Cause, Error};
pub use audio::{AudioSource, TrackReader};
pub use build::BedChannel;
pub use content::{Content, ContentKind, ExclusiveSet, GroupLevel, Interaction, Presentation, Presentations};
pub use delivery::{Delivery, FrameRate, StereoDownmix, SurroundDownmix};
use interaction::AudioObject;
pub use interaction::{Axis, Change};
pub use options::{InputLayout, Options};
pub use pack::Monitoring;
use pack::{Channel, Pack};
pub use paths::{ObjectTrack, TimedPosition};
pub use stems::{Stem, StemsBy};
pub use summary::{Allowed, Listed, PartSummary, Summary, TrackSummary};

// The first release also had this function here.
#[doc(no_inline)]
pub use crate::objects;

/// Enough to show that a file is in trouble.
const MOST_WARNINGS: usize = 1000;
/// The name by which other programs know an Atmos master.
pub(crate) const ATMOS_TITLE: &str = "Atmos_Master";
/// The sample rate of metadata that has no audio.
pub(crate) const DEFAULT_RATE: u32 = 48_000;

/// What a programme says of the format that it came from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    /// As [`Summary::format`] gives it.
    pub name: &'static str,
    /// The renderer of the format's own standard.
    pub renderer: RendererKind,
}

/// How a master's file was written, where that matters to other programs and not to the sound.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Spelling {
    /// Whether it is past 4 GB and begins with BW64, and not with RF64.
    pub is_bw64: bool,
    /// Whether a stream format names both a pack and a channel.
    pub streams_name_packs: bool,
    /// Whether the times of any blocks had to be repaired.
    pub has_faulty_times: bool,
}

/// Objects, beds and Ambisonic scenes. Their metadata is in memory, and their audio stays on disk.
///
/// [`Programme::open`] reads one from a file, and [`Programme::new`] begins one from any audio.
pub struct Programme {
    /// What errors name.
    pub(crate) path: PathBuf,
    pub(crate) origin: Origin,
    pub(crate) title: String,
    /// The sample of the timeline at which the audio starts.
    pub(crate) time_reference: u64,
    /// None for metadata alone, such as an XML file.
    pub(crate) audio: Option<Box<dyn AudioSource>>,
    pub(crate) sample_format: Option<SampleFormat>,
    /// The files that it is made of, beside `path`.
    pub(crate) companions: Vec<PathBuf>,
    /// What the file would need for its audio to be placed at all, if it lacks that.
    pub(crate) missing_metadata: Option<&'static str>,
    /// What is selected for playing.
    pub(crate) packs: Vec<Pack>,
    /// Packs refer to these by index.
    pub(crate) objects: Vec<AudioObject>,
    /// The screen that the positions were chosen for.
    pub(crate) reference_screen: Screen,
    /// The file's programmes, of which this is one.
    pub(crate) programmes: Vec<Listed>,
    /// The file's groups of complementary objects.
    pub(crate) groups: Vec<Vec<Listed>>,
    /// What is to be written for a listener to choose from. The first presentation is what plays.
    pub(crate) presentations: Presentations,
    /// The least amplitude to which the file lets anything be ducked.
    pub(crate) deepest_ducking: f64,
    /// None unless it is an Atmos master.
    pub(crate) delivery: Option<Delivery>,
    pub(crate) spelling: Spelling,
    warnings: Vec<String>,
}

impl Programme {
    pub(crate) fn empty(path: &Path, origin: Origin) -> Self {
        Self {
            path: path.to_owned(),
            origin,
            title: path.file_stem().unwrap_or_default().to_string_lossy().into_owned(),
            time_reference: 0,
            audio: None,
            sample_format: None,
            companions: Vec::new(),
            missing_metadata: None,
            packs: Vec::new(),
            objects: Vec::new(),
            reference_screen: Screen::REFERENCE,
            programmes: Vec::new(),
            groups: Vec::new(),
            presentations: Presentations::default(),
            deepest_ducking: 0.0,
            delivery: None,
            spelling: Spelling::default(),
            warnings: Vec::new(),
        }
    }

    /// Samples per second. Metadata without audio is taken to be at 48 kHz.
    pub fn rate(&self) -> u32 {
        self.audio.as_ref().map_or(DEFAULT_RATE, |audio| audio.rate())
    }

    /// The length of its audio.
    pub fn frames(&self) -> u64 {
        self.audio.as_ref().map_or(0, |audio| audio.frames())
    }

    /// The finest sample format among its audio files. None if it has no such file.
    pub fn sample_format(&self) -> Option<SampleFormat> {
        self.sample_format
    }

    /// The renderer of the file's own standard.
    pub fn renderer(&self) -> RendererKind {
        self.origin.renderer
    }

    /// Every file that it is made of.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.path).chain(&self.companions).map(PathBuf::as_path)
    }

    /// What is suspect, repaired or left out, each as a sentence. Names in them are the file's own text.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// Its audio, or the reason why it can only be described, and not rendered or written.
    pub(crate) fn playable_audio(&self) -> Result<&dyn AudioSource, Error> {
        match (&self.audio, self.missing_metadata) {
            (Some(audio), None) => Ok(audio.as_ref()),
            (_, missing) => Err(Cause::Missing(missing.unwrap_or("audio to render").to_owned()).in_file(&self.path)),
        }
    }

    /// As [`Self::playable_audio`], but it also fails if there is nothing to play that audio.
    pub(crate) fn audio_to_play(&self) -> Result<&dyn AudioSource, Error> {
        let audio = self.playable_audio()?;
        if self.packs.is_empty() {
            let reason = self.warnings.iter().find(|warning| warning.starts_with("skipped"));
            let reason = reason.map(|reason| format!(": Periphon {reason}")).unwrap_or_default();
            return Err(Cause::invalid("it", format!("has nothing that can be played{reason}")).in_file(&self.path));
        }
        Ok(audio)
    }

    pub(crate) fn warn(&mut self, warning: String) {
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// The length of its audio.
    pub(crate) fn length(&self) -> Time {
        Time::of_sample(self.frames(), self.rate()).unwrap_or(Time::NEVER)
    }

    /// Every channel, with its pack.
    pub(crate) fn channels(&self) -> impl Iterator<Item = (&Pack, &Channel)> + Clone {
        self.packs.iter().flat_map(|pack| pack.channels.iter().map(move |channel| (pack, channel)))
    }

    /// The name by which a user knows a pack.
    pub(crate) fn name_of<'a>(&'a self, pack: &'a Pack) -> &'a str {
        self.object_of(pack).map_or(&pack.format, |object| &object.name)
    }

    /// The name by which a user knows an object's channel.
    pub(crate) fn name_of_channel<'a>(&'a self, pack: &'a Pack, channel: &'a Channel) -> &'a str {
        self.object_of(pack).filter(|_| pack.channels.len() == 1).map_or(&channel.name, |object| &object.name)
    }

    /// Adds a pack that is in an audio object of its own.
    pub(crate) fn add(&mut self, object: AudioObject, mut pack: Pack) {
        pack.objects = vec![self.objects.len()];
        self.objects.push(object);
        self.packs.push(pack);
    }
}
