//! One instance, as the service thread knows it.

use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, Release};

use periphon_core::controls::SourceChoice;
use periphon_core::motion::Shape;
use periphon_core::{Anchor, Choice, Controls, Direction, Position, Screen};
use periphon_files::programme::{GroupLevel, Presentation};

use super::levels::PublishedLevels;
use super::numbers::{self, Claim};
use super::settings::NumberSource;
use super::transport::TransportClock;
use super::{Link, NOT_PLAYED};
use crate::capture::{Description, Drain, Log, Recorder};
use crate::folder;
use crate::osc::{self, Change, Override, Values};
use crate::records::{Arrival, Member};

/// What the rest of the scene wants to know of each instance.
#[derive(Clone, Copy, Default)]
pub(super) struct Interest {
    /// Its position and its level, for an editor or for OSC.
    pub is_observed: bool,
    /// Its loudness and its output, for a Monitor's editor.
    pub is_metered: bool,
    /// Its answers to OSC's queries.
    pub with_osc: bool,
}

pub(super) struct InstanceSlot {
    pub link: Arc<Link>,
    /// The revision of the link's settings that was last acted on. The scene never overwrites a later one.
    pub revision: u64,
    pub claim: Claim,
    pub transport: TransportClock,
    pub drain: Option<Drain>,
    /// For a Monitor: when its state was loaded, in microseconds.
    pub loaded_at: Option<u64>,
    levels: PublishedLevels,
}

impl InstanceSlot {
    pub fn new(link: Arc<Link>) -> Self {
        Self {
            link,
            revision: 0,
            claim: Claim::default(),
            transport: TransportClock::default(),
            drain: None,
            loaded_at: None,
            levels: PublishedLevels::default(),
        }
    }

    /// Claims the number in the link's settings, or a lent one.
    pub fn claim_number(&mut self, others: &[Claim]) {
        let mut state = self.link.state.lock();
        if self.link.is_monitor {
            self.loaded_at = state.loaded_at.take().or(self.loaded_at);
            return;
        }
        let mut number = state.settings.number.unwrap_or(1);
        if state.number_source == NumberSource::Guessed {
            number = numbers::spare(number, others);
            state.settings.number = Some(number);
            state.number_source = NumberSource::Chosen;
        }
        // Newer settings may be for another scene, where the time is needed again.
        let loaded_at = if state.revision == self.revision { state.loaded_at.take() } else { state.loaded_at };
        drop(state);
        let mut claim = self.claim.renewed(number, others);
        // A lent number needs a group, or the user could not resolve its clash.
        let lacks_group = claim.wanted.is_some() && claim.arrival.is_none();
        if let Some(time) = loaded_at.or_else(|| lacks_group.then(folder::now)) {
            claim.arrival = Some(Arrival::new(time, number, others));
        }
        self.set_claim(claim);
    }

    pub fn set_claim(&mut self, claim: Claim) {
        self.claim = claim;
        self.link.state.lock().number_in_use = Some(claim.number);
    }

    /// Makes a lent number the instance's own.
    pub fn keep_number(&mut self) {
        let mut state = self.link.state.lock();
        if state.revision != self.revision {
            return;
        }
        state.settings.number = Some(self.claim.number);
        drop(state);
        self.claim.arrival = None;
        if self.claim.wanted.take().is_some() {
            self.link.with_instance(|instance| instance.settings_changed());
        }
    }

    pub fn set_osc(&self, settings: osc::OscSettings) {
        let mut state = self.link.state.lock();
        if state.revision == self.revision {
            state.settings.osc = settings;
        }
        if !settings.receive {
            state.set_overrides(Override::default());
        }
    }

    pub fn follow_transport(&mut self) {
        let seconds = f64::from_bits(self.link.transport_position.swap(NOT_PLAYED, Relaxed));
        self.transport.update(Some(seconds).filter(|seconds| seconds.is_finite()));
    }

    /// Describes the instance to the scene. Its position and level cost the audio thread some work, so they are
    /// measured only while someone wants them.
    pub fn member(&mut self, Interest { is_observed, is_metered, with_osc }: Interest) -> Member {
        self.link.observed.store(is_observed, Relaxed);
        self.link.metered.store(is_metered, Relaxed);
        let playback = is_metered.then(|| self.link.with_instance(|instance| instance.playback())).flatten().flatten();
        let parameters = is_observed.then(|| self.link.with_instance(|instance| instance.controls())).flatten();
        let mut state = self.link.state.lock();
        let Claim { number, wanted, arrival } = self.claim;
        let mut member = Member {
            number,
            wanted,
            arrival,
            name: state.name(),
            colour: state.track_colour,
            content: state.settings.content.clone(),
            ..Member::default()
        };
        let Some(mut controls) =
            parameters.map(|controls| state.overrides.applied_to(controls).sanitised().in_effect())
        else {
            return member;
        };
        // Only the audio thread knows where a motion is, but it says nothing while the host lets it sleep.
        let moved = state.attachment.as_mut().and_then(|attachment| *attachment.position.read());
        if let Some(position) = moved.filter(|_| controls.motion != Shape::Off) {
            controls = controls.at(position);
        }
        member.places = places(&controls);
        member.osc = with_osc.then(|| Values::new(&controls, state.overrides, state.settings.follows_osc));
        member.source = (controls.source != SourceChoice::Object).then(|| controls.source.name().to_owned());
        member.playback = playback.map(|playback| playback.to_string());
        self.levels.publish(&self.link.levels, &mut member);
        member
    }

    pub fn apply_osc(&self, change: &Change) {
        let mut state = self.link.state.lock();
        let mut overrides = state.overrides;
        change.apply(state.settings.follows_osc, &mut state.settings.name, &mut overrides);
        state.set_overrides(overrides);
    }

    /// Has the track play as it does in `presentation`, or with none as it is mixed.
    pub fn set_audition(&self, presentation: Option<&Presentation>) {
        let mut state = self.link.state.lock();
        let level = |presentation: &Presentation| {
            let level = *presentation.levels.get(&state.settings.content.group)?;
            (level != GroupLevel::ON).then(|| (presentation.name.clone(), level))
        };
        let audition = presentation.and_then(level);
        state.set_audition(audition);
    }

    pub fn start_capture(&mut self, log: &mut Log, with_mix: bool) {
        self.set_audition(None);
        let source = self.link.with_instance(|instance| instance.controls().source).unwrap_or_default();
        let (recorder, channels) = match (self.link.is_monitor, with_mix) {
            (true, true) => {
                let channels = self.link.channels.load(Relaxed);
                (Recorder::Monitor(channels), channels)
            }
            (true, false) => return,
            (false, true) => (Recorder::TrackAndOutput, source.channels()),
            (false, false) => (Recorder::Track, source.channels()),
        };
        let (feed, drain) = log.add(recorder, self.link.rate(), channels);
        let mut feed = Some(feed);
        while self.swap_feed(&mut feed).is_none() {
            std::thread::yield_now();
        }
        self.drain = Some(drain);
        self.label(log);
        self.set_capturing(true);
    }

    pub fn label(&mut self, log: &mut Log) {
        if let Some(drain) = &mut self.drain {
            let name = self.link.state.lock().name();
            let content = self.link.state.lock().settings.content.clone();
            log.label(
                drain,
                self.claim.number,
                &name,
                Description { content, presentations: self.link.presentations() },
            );
            if drain.has_played()
                && let Some(playback) = self.link.with_instance(|instance| instance.playback()).flatten()
            {
                log.describe_output(drain, playback);
            }
        }
    }

    pub fn stop_capture(&mut self, log: &mut Log) {
        self.set_capturing(false);
        self.label(log);
        if let Some(drain) = self.drain.take() {
            log.close(drain, || {
                let mut feed = None;
                self.swap_feed(&mut feed).map(|()| feed)
            });
        }
    }

    fn set_capturing(&self, capturing: bool) {
        if self.link.capturing.swap(capturing, Release) != capturing {
            self.link.with_instance(|instance| instance.capture_changed());
        }
    }

    /// None while the audio thread is using it.
    fn swap_feed(&self, feed: &mut Option<crate::capture::Feed>) -> Option<()> {
        std::mem::swap(&mut *self.link.try_feed()?, feed);
        Some(())
    }
}

/// An anchored object is shown at its channel.
fn places(controls: &Controls) -> Vec<Position> {
    if let Some(layout) = controls.source.named() {
        return layout.layout().speakers().iter().filter(|it| !it.is_lfe).map(|it| Position::Room(it.room)).collect();
    }
    if controls.source != SourceChoice::Object {
        return vec![Position::Sphere {
            direction: Direction::new(controls.azimuth, controls.elevation),
            distance: 1.0,
        }];
    }
    let place = |(_, object): (_, periphon_core::Object)| match object.anchor {
        Anchor::None => object.position,
        anchor => Position::Sphere { direction: anchor.direction(), distance: 1.0 },
    };
    controls.objects(Screen::default()).map(place).collect()
}
