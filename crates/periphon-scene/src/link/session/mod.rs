//! One process's part in one scene.
//!
//! The service thread polls each session. A poll does four things:
//!
//! 1. It writes what the audio threads have captured.
//! 2. It reads the scene's control file, and follows whatever has changed in it.
//! 3. It publishes this process's presence, and reads the others' if an editor or the OSC server needs them.
//! 4. It carries out new OSC commands.
//!
//! [`crate::records`] describes the files. A capture's buffers fill while this thread waits, so it never waits long.

mod audition;
mod numbering;

use std::fs::File;
use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use periphon_core::engine::RendererSet;

use super::Link;
use super::port::OscPort;
use super::slot::{InstanceSlot, Interest};
use crate::capture::{Drain, Log};
use crate::folder::{self, Folder, Processes};
use crate::osc::{self, Override, PublishedObject};
use crate::records::{Control, OutputChoices, Overview, Presence};
use crate::takes::TakeInfo;
use crate::{Error, checksummed};

/// The time between polls while there is nothing to do but wait for a command.
pub const IDLE_INTERVAL: Duration = Duration::from_millis(100);
/// The time between polls while an editor or OSC wants positions and levels.
const WATCHED_INTERVAL: Duration = Duration::from_millis(30);
/// The time between polls while there is a capture to write or OSC to receive.
const BUSY_INTERVAL: Duration = Duration::from_millis(6);
/// The time between looks at the takes while an editor is open.
const TAKES_INTERVAL: Duration = Duration::from_millis(400);
/// The longest wait for the scene's lock in one poll.
const WAIT_FOR_LOCK: Duration = Duration::from_millis(20);
/// The microseconds for which the time in the `watched` file counts. An open editor renews it at half time.
const WATCH_LIFE: u64 = 2_000_000;

pub(super) struct ProcessSession {
    pub folder: Folder,
    /// Names this process's files in the folder.
    id: String,
    /// The `.alive` file. The others know by its lock that this process still runs.
    alive: Option<File>,
    /// This process's instances in the scene.
    slots: Vec<InstanceSlot>,
    /// The control file as it was last followed.
    control: Control,
    /// What the others were last told, and when that was last found to be true.
    published: Option<(Presence, Instant)>,
    /// The other processes, as they were last read.
    others: Processes,
    /// When lent numbers were last looked at.
    reviewed: Instant,
    /// What the editors show. It is replaced only when it changes, so comparing pointers tells who needs a repaint.
    overview: Arc<Overview>,
    /// The scene's takes, and when they were read. None if they are to be read again.
    takes: Option<(Vec<TakeInfo>, Instant)>,
    /// What editors in any process, and OSC, want to know.
    interest: Interest,
    /// The take that is being written, and its log.
    log: Option<(u64, Log)>,
    /// The last take, and what went wrong with it.
    capture_fault: Option<(u64, String)>,
    audition: audition::Audition,
    port: OscPort,
}

impl ProcessSession {
    pub fn join(folder: Folder) -> Result<Self, Error> {
        folder.create()?;
        let _lock = folder.lock_within(WAIT_FOR_LOCK)?;
        let id = format!("{}-{:016x}", std::process::id(), fastrand::u64(..) ^ folder::now());
        let others = folder.processes(&id, &Processes::new());
        let stored = folder.control();
        if let Some(control) = &stored {
            // A host may have exited while it was deleting older takes.
            folder.lost_takes(control.take).delete_in_background();
        }
        let mut control = stored.unwrap_or_default();
        if others.is_empty() {
            // The first to join begins afresh. An earlier capture stays to be exported, but is no longer armed.
            control = Control { take: control.take, ..Control::default() };
            folder.write("control", &control)?;
        }
        let path = folder.file(&format!("{id}.alive"));
        let alive =
            checksummed::open(&path).and_then(|file| Ok(file.try_lock().map(|()| file)?)).map_err(Error::at(&path))?;
        let mut session = Self {
            port: OscPort::new(control.osc.unwrap_or_default()),
            folder,
            id,
            alive: Some(alive),
            slots: Vec::new(),
            control,
            published: None,
            others,
            reviewed: Instant::now(),
            overview: Arc::default(),
            takes: None,
            interest: Interest::default(),
            log: None,
            capture_fault: None,
            audition: Default::default(),
        };
        session.publish()?;
        Ok(session)
    }

    pub fn links(&self) -> impl Iterator<Item = Arc<Link>> {
        self.slots.iter().map(|slot| slot.link.clone())
    }

    pub fn has(&self, link: &Arc<Link>) -> bool {
        self.index_of(link).is_some()
    }

    fn index_of(&self, link: &Arc<Link>) -> Option<usize> {
        self.slots.iter().position(|slot| Arc::ptr_eq(&slot.link, link))
    }

    /// Whether someone has removed the folder.
    pub fn is_lost(&self) -> bool {
        !self.folder.file(&format!("{}.alive", self.id)).exists()
    }

    fn lock(&self) -> Result<File, Error> {
        self.folder.lock_within(WAIT_FOR_LOCK)
    }

    /// Gives a link a slot if it has none, and the number in its settings if that is free.
    pub fn add_link(&mut self, link: &Arc<Link>, revision: u64) -> Result<(), Error> {
        // An "apply to all" from before the link came must not reach it, so that is dealt with first.
        self.follow_stored_control();
        let lock = self.lock()?;
        let control = self.offer_osc(link, revision)?;
        let index = self.index_of(link).unwrap_or_else(|| {
            self.slots.push(InstanceSlot::new(link.clone()));
            self.slots.len() - 1
        });
        self.slots[index].revision = revision;
        self.renumber(index);
        // The number is published under the lock, or another process could take it too.
        self.publish()?;
        drop(lock);
        self.follow(control);
        self.slots[index].set_osc(self.port.settings);
        if let (Some((_, log)), slot @ InstanceSlot { drain: None, .. }) = (&mut self.log, &mut self.slots[index]) {
            slot.start_capture(log, self.control.with_mix);
        }
        self.publish()
    }

    /// Gives a scene that has no OSC settings those that were saved with `link`, and returns the control as it then is.
    /// Call it under the scene's lock.
    fn offer_osc(&self, link: &Link, revision: u64) -> Result<Control, Error> {
        let mut control = self.folder.control().unwrap_or_default();
        let state = link.state.lock();
        let saved = state.settings.osc;
        // A later revision may be for another scene, and has a request of its own.
        let is_current = state.revision == revision;
        drop(state);
        if is_current && control.osc.is_none() && saved != osc::OscSettings::default() {
            control.osc = Some(saved);
            self.folder.write("control", &control)?;
        }
        Ok(control)
    }

    pub fn remove_link(&mut self, link: &Arc<Link>) {
        let Some(mut slot) = self.index_of(link).map(|index| self.slots.remove(index)) else { return };
        if let Some((_, log)) = &mut self.log {
            slot.stop_capture(log);
        }
        slot.set_audition(None);
        link.observed.store(false, Relaxed);
        link.state.lock().set_overrides(Override::default());
        // A failure is met again in the next poll.
        _ = self.publish();
    }

    /// Returns the time until the next poll.
    pub fn poll(&mut self) -> Duration {
        if let Some((_, log)) = &mut self.log {
            self.slots.iter_mut().filter_map(|slot| slot.drain.as_mut()).for_each(|drain| log.drain(drain));
        }
        self.slots.iter_mut().for_each(InstanceSlot::follow_transport);
        self.review_numbers();
        let mut is_due = self.published.as_ref().is_none_or(|(_, when)| when.elapsed() >= WATCHED_INTERVAL);
        is_due |= self.follow_stored_control();
        if self.port.try_to_open(&self.folder) || is_due {
            self.exchange();
        }
        for command in self.port.new_commands(&self.folder) {
            for slot in self.slots.iter().filter(|slot| command.is_for(slot.claim.number)) {
                slot.apply_osc(&command.change);
            }
        }
        if self.log.is_some() || self.port.settings.receive {
            BUSY_INTERVAL
        } else if self.interest.is_observed {
            WATCHED_INTERVAL
        } else {
            IDLE_INTERVAL
        }
    }

    /// Reads the control file and follows it. Returns true if it has changed.
    fn follow_stored_control(&mut self) -> bool {
        let Some(control) = self.folder.control() else { return false };
        let has_changed = control != self.control;
        self.follow(control);
        has_changed
    }

    /// Acts on each difference between `control` and the one that was last followed.
    fn follow(&mut self, control: Control) {
        if let Some((_, output)) = control.output.as_ref().filter(|_| control.output != self.control.output) {
            self.set_output(output);
        }
        if let Some(resolution) = control.resolution.as_ref().filter(|_| control.resolution != self.control.resolution)
        {
            self.resolve(resolution);
        }
        let settings = control.osc.unwrap_or_default();
        if settings != self.port.settings {
            self.port = OscPort::new(settings);
            self.slots.iter().for_each(|slot| slot.set_osc(settings));
        }
        if control.recording() != self.log.as_ref().map(|(take, _)| *take) {
            self.stop_capture();
            if let Some(take) = control.recording() {
                let mut log = Log::create(self.folder.take(take), &self.id);
                self.slots.iter_mut().for_each(|slot| slot.start_capture(&mut log, control.with_mix));
                self.log = Some((take, log));
            }
        }
        self.takes.take_if(|_| control != self.control);
        // A fault is shown until its take is replaced or discarded.
        self.capture_fault.take_if(|(take, _)| Some(*take) != control.take);
        self.control = control;
    }

    /// Building the renderers of a custom layout is slow, so all instances share one set.
    fn set_output(&self, output: &OutputChoices) {
        let layout =
            output.custom.as_ref().and_then(|json| periphon_files::layout::parse(json.as_bytes(), "Custom").ok());
        let renderers = layout.map(|layout| Arc::new(RendererSet::new(layout)));
        for link in self.links() {
            link.with_instance(|instance| instance.set_output(output, renderers.as_ref()));
        }
    }

    fn stop_capture(&mut self) {
        if let Some((take, mut log)) = self.log.take() {
            self.slots.iter_mut().for_each(|slot| slot.stop_capture(&mut log));
            self.capture_fault = log.finish().map(|fault| (take, fault));
        }
    }

    /// Tells the others about this process, and reads about them if anyone here wants to know.
    fn exchange(&mut self) {
        let watchers: Vec<Arc<Link>> = self.links().filter(|link| link.state.lock().watching).collect();
        let is_watched = self.is_wanted("watched", !watchers.is_empty());
        self.interest.is_observed = is_watched || self.port.settings.is_on();
        self.interest.is_metered = is_watched && self.is_wanted("metered", watchers.iter().any(|link| link.is_monitor));
        self.follow_audition();
        if !watchers.is_empty() || self.port.server.is_some() {
            self.others = self.folder.processes(&self.id, &self.others);
        }
        if let Some((_, log)) = &mut self.log {
            self.slots.iter_mut().for_each(|slot| slot.label(log));
        }
        _ = self.publish();
        let processes = self.others.values().chain(self.published.iter().map(|(own, _)| own));
        if let Some(server) = &mut self.port.server {
            server.update(processes.clone().flat_map(osc_objects));
        }
        if !watchers.is_empty() {
            self.takes.take_if(|(_, read)| read.elapsed() > TAKES_INTERVAL);
            let (takes, _) = self.takes.get_or_insert_with(|| (self.folder.takes(), Instant::now()));
            let overview = Overview::of(&self.control, processes, takes);
            if overview != *self.overview {
                self.overview = Arc::new(overview);
            }
        }
        for link in watchers {
            let shown = std::mem::replace(&mut link.state.lock().overview, self.overview.clone());
            if !Arc::ptr_eq(&shown, &self.overview) {
                link.with_instance(|instance| instance.repaint());
            }
        }
    }

    /// Whether any process has an editor of some kind open. One that has keeps the time in the `file` for that kind fresh,
    /// so a crash cannot leave the others publishing positions for ever.
    fn is_wanted(&self, file: &str, has_open_editor: bool) -> bool {
        let now = folder::now();
        let age = checksummed::read(&self.folder.file(file)).map_or(u64::MAX, |then| now.abs_diff(then));
        if has_open_editor && age > WATCH_LIFE / 2 {
            _ = self.folder.write(file, &now);
        }
        has_open_editor || age < WATCH_LIFE
    }

    /// Writes this process's presence, if it has changed.
    fn publish(&mut self) -> Result<(), Error> {
        let interest = Interest { with_osc: self.port.settings.is_on(), ..self.interest };
        let members: Vec<_> =
            self.slots.iter_mut().filter(|slot| !slot.link.is_monitor).map(|slot| slot.member(interest)).collect();
        let drains = || self.slots.iter().filter_map(|slot| Some((slot.drain.as_ref()?, slot.link.rate())));
        let presence = Presence {
            monitors: (self.slots.len() - members.len()) as u32,
            members,
            presentations: self.slots.iter().find_map(|slot| slot.link.presentations()),
            rates: self.slots.iter().filter(|slot| !slot.link.is_monitor).map(|slot| slot.link.rate()).collect(),
            recording: self.log.as_ref().map(|(take, _)| *take),
            seconds: drains().map(|(drain, rate)| drain.seconds(rate)).max().unwrap_or(0),
            capture_fault: (self.log.as_ref().and_then(|(_, log)| log.fault()))
                .or_else(|| Drain::fault(drains()))
                .or_else(|| self.capture_fault.as_ref().map(|(_, fault)| fault.clone())),
            osc_fault: self.port.fault(),
            osc_serial: self.port.serial,
            transport_starts: self.slots.iter().filter_map(|it| Some((it.claim.number, it.transport.start?))).collect(),
        };
        if self.published.as_ref().is_none_or(|(published, _)| *published != presence) {
            self.folder.write(&format!("{}.presence", self.id), &presence)?;
        }
        self.published = Some((presence, Instant::now()));
        Ok(())
    }
}

/// What the OSC server needs to know of one process.
fn osc_objects(process: &Presence) -> impl Iterator<Item = PublishedObject<'_>> {
    let serial = process.osc_serial;
    process.members.iter().filter_map(move |member| {
        Some(PublishedObject { number: member.number, name: &member.name, values: member.osc?, serial })
    })
}

impl Drop for ProcessSession {
    fn drop(&mut self) {
        self.stop_capture();
        // The file is closed before it is removed, for the sake of Windows.
        self.alive = None;
        self.folder.forget(&self.id);
    }
}
