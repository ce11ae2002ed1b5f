//! The audio thread's end of a link.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, MutexGuard};
use std::time::Duration;

use periphon_core::dsp::Channels;
use periphon_core::engine::Segment;
use periphon_core::motion::TransportPosition;
use periphon_core::{Position, SampleRate};

use super::levels::LevelMeter;
use super::{Attachment, Instance, Link, SceneService, TIME_TO_JOIN};
use crate::capture::{Feed, HostClock};
use crate::osc::Override;

/// How long a thread that may wait sleeps before it looks again.
const PAUSE: Duration = Duration::from_micros(250);

/// The audio thread's end of a [`Link`]. The instance leaves its scene when this is dropped.
///
/// In real time nothing here allocates or waits, but for making it, [`Self::activate`] and dropping it.
pub struct AudioHandle {
    link: Arc<Link>,
    service: Arc<SceneService>,
    overrides: triple_buffer::Output<Override>,
    position: triple_buffer::Input<Option<Position>>,
    meter: LevelMeter,
    is_offline: bool,
}

/// Shows the scene what the engine plays during one call: for a capture, for other editors and for OSC.
pub struct Observer<'a> {
    link: &'a Link,
    service: &'a SceneService,
    /// Present while an editor or OSC wants the position and the level.
    position: Option<&'a mut triple_buffer::Input<Option<Position>>>,
    meter: &'a mut LevelMeter,
    /// Present while the scene is capturing.
    feed: Option<MutexGuard<'a, Option<Feed>>>,
    is_offline: bool,
}

impl AudioHandle {
    /// Attaches `link` and its plugin to a service. The scene is joined at activation, or when state is restored.
    pub fn new(service: Arc<SceneService>, link: Arc<Link>, instance: Arc<dyn Instance>) -> Self {
        let (overrides_input, overrides) = triple_buffer::triple_buffer(&Override::default());
        let (position, position_output) = triple_buffer::triple_buffer(&None);
        link.state.lock().attachment = Some(Attachment {
            service: service.inbox.clone(),
            instance: Arc::new(instance),
            overrides: overrides_input,
            position: position_output,
        });
        Self { link, service, overrides, position, meter: LevelMeter::new(SampleRate(48_000.0)), is_offline: false }
    }

    /// Asks to join the scene, so it is not for the audio thread. `is_offline` tells whether the host is bouncing.
    pub fn activate(&mut self, rate: SampleRate, is_offline: bool) {
        self.link.rate.store((rate.0.round() as u32).max(1), Relaxed);
        self.meter = LevelMeter::new(rate);
        self.is_offline = is_offline;
        self.link.join();
    }

    /// Tells how many channels a Monitor has. Call it before [`Self::activate`].
    pub fn set_channels(&mut self, channels: usize) {
        self.link.channels.store(channels, Relaxed);
    }

    /// For a host that begins or ends a bounce without activating the plugin again.
    pub fn set_offline(&mut self, is_offline: bool) {
        self.is_offline = is_offline;
    }

    /// What OSC has put in place of the parameters.
    pub fn overrides(&mut self) -> &Override {
        self.overrides.read()
    }

    /// Begins one call of the engine. In a bounce it first waits until the scene has been joined.
    #[inline]
    pub fn observer(&mut self) -> Observer<'_> {
        if self.is_offline && self.link.is_joining() {
            self.wait_to_join();
        }
        let link = &*self.link;
        Observer {
            link,
            service: &self.service,
            position: link.observed.load(Relaxed).then_some(&mut self.position),
            meter: &mut self.meter,
            feed: if link.is_capturing() { link.try_feed() } else { None },
            is_offline: self.is_offline,
        }
    }

    /// The scene may be armed, and a bounce would be far along before the capture began.
    #[cold]
    fn wait_to_join(&self) {
        while self.link.is_joining()
            && self.link.state.try_lock().is_none_or(|state| state.requested.elapsed() < TIME_TO_JOIN)
        {
            std::thread::sleep(PAUSE);
        }
    }
}

impl Observer<'_> {
    /// Takes the next segment of the input. In a bounce it waits while the capture's buffer is full.
    #[inline]
    pub fn record(&mut self, segment: &Segment) {
        if segment.transport.playing {
            self.link.transport_position.store(segment.transport.seconds.to_bits(), Relaxed);
        }
        if self.position.is_some() || self.feed.is_some() {
            self.measure_and_capture(segment);
        }
    }

    /// For a Monitor: takes the next frames of the mix, which begin at `transport`. It waits as [`Self::record`] does.
    pub fn record_mix(&mut self, transport: TransportPosition, mix: Channels) {
        self.capture(|feed, host| feed.record_mix(transport, mix, host));
    }

    fn measure_and_capture(&mut self, segment: &Segment) {
        if let Some(position) = &mut self.position {
            position.write(Some(segment.controls.position()));
            self.meter.measure(segment, self.link.metered.load(Relaxed), &self.link.levels);
        }
        self.capture(|feed, host| feed.record(segment, host));
    }

    fn capture(&mut self, record: impl FnOnce(&mut Feed, &HostClock)) {
        let Some(Some(feed)) = self.feed.as_deref_mut() else { return };
        let wait = || {
            self.service.inbox.wake();
            std::thread::sleep(PAUSE);
        };
        record(feed, &HostClock { rate: self.link.rate(), is_offline: self.is_offline, wait: &wait });
    }
}

impl Drop for AudioHandle {
    fn drop(&mut self) {
        self.link.cancel_export();
        let Some(attachment) = self.link.state.lock().attachment.take() else { return };
        self.service.inbox.remove_link(&self.link);
        // The host may free what a call to the instance is using. No such call touches the disk.
        while Arc::strong_count(&attachment.instance) > 1 {
            std::thread::sleep(PAUSE);
        }
    }
}
