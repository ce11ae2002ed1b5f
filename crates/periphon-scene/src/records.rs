//! What the processes of a scene tell each other.
//!
//! The protocol has no leader and no messages. Processes poll two kinds of file in the scene's folder:
//!
//! - One [`Control`] says what the whole scene should be doing. Any process may change it, under the scene's lock, and
//!   every process acts on the difference from the last one that it read. An action that is to happen once carries a
//!   random serial number, so that asking for it again is a difference too.
//! - Each process writes a [`Presence`] of its own, which says what it is doing. That is also the acknowledgement: a
//!   capture has begun once every presence names its take.
//!
//! Two releases may share a scene, so the stored names of these fields never change, and a new field has a default.

use std::collections::{BTreeMap, BTreeSet};

use periphon_core::controls::{BASS_CORRECTION, BinauralMode, LayoutChoice, VirtualLayout};
use periphon_core::loudness::Lufs;
use periphon_core::{ChannelOrder, Controls, MAX_CHANNELS, Position, RendererKind};
use periphon_files::adm::Profile;
use periphon_files::programme::{Content, Presentations};
use serde::{Deserialize, Serialize};

use crate::capture::Description;
use crate::takes::{self, TakeInfo};
use crate::{osc, sanitise};

/// What the whole scene should be doing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Control {
    /// The number of the latest capture, which names its folder.
    pub take: Option<u64>,
    /// Whether that capture is still going on.
    pub armed: bool,
    /// Whether the scene had a Monitor when it was armed. The mix is then recorded, and what each track sends to it.
    pub with_mix: bool,
    /// The output that was last applied to all instances, after the serial number of that action.
    pub output: Option<(u64, OutputChoices)>,
    /// None until a user or a project has chosen.
    pub osc: Option<osc::OscSettings>,
    /// How the user last resolved a clash of numbers.
    pub resolution: Option<Resolution>,
}

impl Control {
    /// The take that every process should be writing.
    pub fn recording(&self) -> Option<u64> {
        self.take.filter(|_| self.armed)
    }
}

/// What the user has chosen for a group of instances whose numbers clash with others'.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Resolution {
    /// The [`Arrival::group`] of those instances.
    pub group: u64,
    /// The scene that they move to. With none they stay, and their lent numbers become their own.
    pub scene: Option<String>,
    /// Tells this choice from an equal one before it.
    pub serial: u64,
}

/// When an instance's state was loaded, and with which others.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Arrival {
    /// The same for instances that seem to be of one project. Later groups have higher values.
    pub group: u64,
    /// In microseconds, by the clock that all processes share.
    pub time: u64,
}

/// The choices that must agree for instances to be mixed on one bus: the renderer, the layout and the channel order.
///
/// ```
/// use periphon_core::{Controls, RendererKind};
/// use periphon_scene::OutputChoices;
///
/// let mut leader = Controls::default();
/// leader.renderer = RendererKind::Adm;
/// leader.x = 1.0;
/// let follower = OutputChoices::of(&leader, None).applied_to(Controls::default());
/// assert_eq!(follower.renderer, RendererKind::Adm);
/// assert_eq!(follower.x, 0.0);
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct OutputChoices {
    renderer: RendererKind,
    layout: LayoutChoice,
    order: ChannelOrder,
    binaural: BinauralMode,
    virtual_layout: VirtualLayout,
    #[serde(default)]
    bass_correction: f64,
    /// The custom layout as the text of a layout file, if it is in use.
    pub(crate) custom: Option<String>,
}

impl OutputChoices {
    /// One instance's choices. Its `custom` layout is among them only if the controls select it.
    pub fn of(controls: &Controls, custom: Option<&periphon_core::Layout>) -> Self {
        let Controls { renderer, layout, order, binaural, virtual_layout, bass_correction, .. } = *controls;
        let in_use = layout == LayoutChoice::Custom || virtual_layout == VirtualLayout::Custom;
        let custom = custom.filter(|_| in_use).map(periphon_files::layout::to_json);
        Self { renderer, layout, order, binaural, virtual_layout, bass_correction, custom }
    }

    /// Another instance's controls, with these choices in place of its own.
    pub fn applied_to(&self, mut controls: Controls) -> Controls {
        controls.renderer = self.renderer;
        controls.layout = self.layout;
        controls.order = self.order;
        controls.binaural = self.binaural;
        controls.virtual_layout = self.virtual_layout;
        controls.bass_correction = self.bass_correction.clamp(BASS_CORRECTION.min, BASS_CORRECTION.max);
        controls
    }
}

/// One instance, as the rest of its scene sees it.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Member {
    /// Its place in a master and its OSC address, from 1. No two members use one number.
    pub number: u32,
    /// The name that the user gave it, or else its track's.
    pub name: String,
    /// The track's red, green and blue.
    pub colour: Option<[u8; 3]>,
    /// Where its one or two objects are, a bed's loudspeakers, or the front of an Ambisonic scene.
    /// Empty unless an editor is open or OSC is on.
    pub places: Vec<Position>,
    /// The recent peak after Gain, from 0 at -60 dB to [`Self::FULL_LEVEL`] at full scale.
    pub level: u8,
    /// The name of its layout or order, if it is a bed or an Ambisonic scene. Like `places`, it is not always known.
    pub source: Option<String>,
    /// What it plays on, in words, while a Monitor's editor is open.
    pub playback: Option<String>,
    /// What it is to the listener.
    pub content: Content,
    /// Its short-term loudness in LUFS after Gain, while it sounds and a Monitor's editor is open.
    pub(crate) loudness: Option<f32>,
    /// The number that it was saved with, while another instance has that.
    pub(crate) wanted: Option<u32>,
    /// None unless its number came from saved state, or is lent.
    pub(crate) arrival: Option<Arrival>,
    /// What a query by OSC is answered with. None while OSC is off.
    pub(crate) osc: Option<osc::Values>,
}

impl Member {
    /// The [`Self::level`] of a signal at full scale.
    pub const FULL_LEVEL: u8 = 30;

    /// The number that it was saved with, if another member has that and [`Self::number`] is only lent to it.
    pub fn wanted_number(&self) -> Option<u32> {
        self.wanted
    }
}

/// What one process is doing.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Presence {
    /// Its instances in this scene.
    pub members: Vec<Member>,
    /// How many Monitors it has in this scene. They are not members.
    pub monitors: u32,
    /// Those of its first Monitor.
    pub presentations: Option<Presentations>,
    /// The sample rates of its members.
    pub rates: BTreeSet<u32>,
    /// The take that it is writing.
    pub recording: Option<u64>,
    /// The most that any of its instances has played during that take.
    pub seconds: u32,
    /// What has gone wrong with the latest take, in words for the user.
    pub capture_fault: Option<String>,
    /// What is wrong with the OSC port, in words for the user.
    pub osc_fault: Option<String>,
    /// The serial number of the last OSC command that `members` reflect.
    pub osc_serial: u64,
    /// For the number of each member that is playing, the time in milliseconds at which its transport was at zero.
    #[serde(rename = "song_starts")]
    pub transport_starts: BTreeMap<u32, i64>,
}

impl Presence {
    /// Another process's file may hold anything.
    pub fn sanitised(mut self) -> Self {
        for member in &mut self.members {
            member.level = member.level.min(Member::FULL_LEVEL);
            member.places.truncate(MAX_CHANNELS);
            member.places.iter_mut().for_each(|place| *place = sanitise::position(*place));
        }
        self
    }
}

/// A scene at one moment.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Overview {
    /// The instances, in order of number.
    pub members: Vec<Member>,
    /// How many Monitors there are.
    pub monitors: u32,
    /// Those of the first Monitor.
    pub(crate) presentations: Option<Presentations>,
    /// The sample rates that the members run at, in hertz.
    pub rates: BTreeSet<u32>,
    /// The takes that have any sound, from the newest to the oldest. One that is being captured is not among them.
    pub takes: Vec<TakeInfo>,
    /// Whether a capture is going on.
    pub armed: bool,
    /// Whether every process has followed the last Arm or Stop.
    pub settled: bool,
    /// Whether a capture is going on, or waits to be exported.
    pub has_capture: bool,
    /// The most that any instance has played since it was armed.
    pub seconds: u32,
    /// What has gone wrong with the capture in any process, in words for the user.
    pub capture_fault: Option<String>,
    /// The settings of ADM-OSC that are in force.
    pub osc: osc::OscSettings,
    /// Why OSC cannot be received or sent, in words for the user.
    pub osc_fault: Option<String>,
}

impl Overview {
    /// The short-term loudness of all the tracks as objects: the sum of their K-weighted powers, before any fader.
    ///
    /// It is known only while a Monitor's editor is open.
    pub fn object_loudness(&self) -> Lufs {
        let power = |loudness: f32| 10f64.powf(f64::from(loudness) / 10.0);
        Lufs(10.0 * self.members.iter().filter_map(|member| member.loudness).map(power).sum::<f64>().log10())
    }

    /// The takes that are older than the last [`Scene::KEPT_TAKES`](crate::Scene::KEPT_TAKES), and are still there because they were never exported.
    pub fn surplus_takes(&self) -> impl Iterator<Item = &TakeInfo> {
        self.takes.iter().skip(takes::KEPT - usize::from(self.armed)).filter(|take| !take.is_exported)
    }

    /// Why a capture at the members' sample rates could not be exported in `profile`, in words for the user.
    pub fn rate_warning(&self, profile: Profile) -> Option<String> {
        match self.rates.iter().collect::<Vec<_>>()[..] {
            [first, second, ..] => {
                Some(format!("the scene has tracks at {first} Hz and at {second} Hz, and a master has one rate"))
            }
            [&rate] => profile.check_rate(rate).err().map(|error| error.to_string()),
            [] => None,
        }
    }

    /// The names of the groups that have members, in the order of their first.
    pub fn groups(&self) -> Vec<&str> {
        let mut groups = Vec::new();
        for group in self.members.iter().map(|member| member.content.group.as_str()) {
            groups.extend(Some(group).filter(|group| !group.is_empty() && !groups.contains(group)));
        }
        groups
    }

    /// That of the member with this number and name, with the scene's presentations.
    pub(crate) fn description(&self, number: u32, name: &str) -> Option<Description> {
        let member = self.members.iter().find(|member| member.number == number && member.name == name)?;
        Some(Description { content: member.content.clone(), presentations: self.presentations.clone() })
    }

    pub(crate) fn of<'a>(
        control: &Control,
        processes: impl Iterator<Item = &'a Presence> + Clone,
        takes: &[TakeInfo],
    ) -> Self {
        let mut members: Vec<Member> = processes.clone().flat_map(|process| process.members.clone()).collect();
        members.sort_by_key(|member| member.number);
        let armed = control.armed && !members.is_empty();
        let is_listed = |take: &&TakeInfo| !(take.is_empty() || (armed && Some(take.id) == control.take));
        Self {
            armed,
            members,
            monitors: processes.clone().fold(0, |count, process| count.saturating_add(process.monitors)),
            presentations: processes.clone().find_map(|process| process.presentations.clone()),
            rates: processes.clone().flat_map(|process| process.rates.iter().copied()).collect(),
            takes: takes.iter().filter(is_listed).cloned().collect(),
            settled: processes.clone().all(|process| process.recording == control.recording()),
            has_capture: control.take.is_some(),
            seconds: processes.clone().map(|process| process.seconds).max().unwrap_or(0),
            capture_fault: processes.clone().find_map(|process| process.capture_fault.clone()),
            osc: control.osc.unwrap_or_default(),
            osc_fault: processes.clone().find_map(|process| process.osc_fault.clone()),
        }
    }
}
