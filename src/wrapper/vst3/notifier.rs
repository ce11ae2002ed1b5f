//! The calls that the plugin makes to its host. VST3 allows them only on the main thread.

use std::sync::Arc;
use std::sync::atomic::AtomicPtr;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;
use vst3::Steinberg::IPlugView;
use vst3::Steinberg::Vst::RestartFlags_::{kLatencyChanged, kParamValuesChanged};
use vst3::Steinberg::Vst::*;
use vst3::{ComPtr, ComRef};

use crate::wrapper::bridge::{Action, Edit, Request};
use crate::wrapper::parameters::ParameterIndex;
use crate::wrapper::plugin::{Plugin, Timing};

pub struct Notifier {
    plugin: Arc<dyn Plugin>,
    handler: Mutex<Option<ComPtr<IComponentHandler>>>,
    requests: Mutex<Vec<Request>>,
    told: Mutex<Told>,
    /// The open editor as the host knows it, or null.
    view: AtomicPtr<IPlugView>,
}

/// What the host has been told. It need not hear of a change to a value that it has never asked for.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
struct Told {
    latency: Option<u32>,
    tail: Option<u32>,
}

impl Told {
    /// An announcement may interrupt the audio. So an endless tail, which does no harm, stays until the host asks again.
    fn updated(self, timing: Timing) -> Self {
        let tail = self.tail.map(|told| if told == kInfiniteTail { told } else { tail(timing) });
        Self { latency: self.latency.map(|_| timing.latency), tail }
    }
}

/// An endless tail is VST3's only way to keep a host from putting the plugin to sleep.
fn tail(timing: Timing) -> u32 {
    if timing.stays_awake { kInfiniteTail } else { timing.tail }
}

impl Notifier {
    pub fn new(plugin: Arc<dyn Plugin>) -> Self {
        Self {
            plugin,
            handler: Mutex::default(),
            requests: Mutex::default(),
            // A host may take the latency for zero until it hears otherwise.
            told: Mutex::new(Told { latency: Some(0), tail: None }),
            view: AtomicPtr::default(),
        }
    }

    pub fn set_handler(&self, handler: Option<ComPtr<IComponentHandler>>) {
        let previous = std::mem::replace(&mut *self.handler.lock(), handler);
        // Releasing it calls the host, so the lock is not held.
        drop(previous);
    }

    pub fn set_view(&self, view: *mut IPlugView) {
        self.view.store(view, Relaxed);
    }

    pub fn queue(&self, request: Request) {
        let mut requests = self.requests.lock();
        if matches!(request, Request::Edits(_)) || !requests.contains(&request) {
            requests.push(request);
        }
    }

    pub fn tell_latency(&self) -> u32 {
        *self.told.lock().latency.insert(self.plugin.timing().latency)
    }

    pub fn tell_tail(&self) -> u32 {
        *self.told.lock().tail.insert(tail(self.plugin.timing()))
    }

    pub fn is_timing_stale(&self) -> bool {
        let told = *self.told.lock();
        told != told.updated(self.plugin.timing())
    }

    /// Makes the calls that are waiting. No lock is held across any, since a host may call back.
    pub fn deliver(&self) {
        self.plugin.bridge().faults.write_log();
        self.plugin.prepare();
        let requests = std::mem::take(&mut *self.requests.lock());
        let handler = self.handler.lock().clone();
        for request in &requests {
            match (&handler, request) {
                (Some(handler), _) => self.serve(handler, request),
                (None, Request::Edits(edits)) => {
                    let ended = edits.iter().filter(|edit| edit.action == Action::End);
                    ended.for_each(|edit| self.plugin.bridge().parameters[edit.parameter].end_gesture());
                }
                (None, _) => {}
            }
        }
        if let Some(handler) = handler.filter(|_| self.update_told()) {
            // VST3 has no flag for the tail. A host reads both again after this one.
            // SAFETY: the call takes only a number.
            unsafe { handler.restartComponent(kLatencyChanged) };
        }
    }

    /// True if the timing has changed.
    fn update_told(&self) -> bool {
        let timing = self.plugin.timing();
        let mut told = self.told.lock();
        let now = told.updated(timing);
        std::mem::replace(&mut *told, now) != now
    }

    fn serve(&self, handler: &ComPtr<IComponentHandler>, request: &Request) {
        // SAFETY: the call takes only a number.
        let mark_unsaved = || handler.cast::<IComponentHandler2>().map(|host| unsafe { host.setDirty(1) });
        match request {
            Request::Edits(edits) => self.send_edits(handler, edits),
            Request::Unsaved => _ = mark_unsaved(),
            Request::Rescan => {
                // SAFETY: the call takes only a number.
                unsafe { handler.restartComponent(kParamValuesChanged) };
                mark_unsaved();
            }
            Request::CheckTiming => {}
            &Request::ContextMenu { parameter, position } => _ = self.open_menu(handler, parameter, position),
        }
    }

    /// Edits of several parameters go as a group, which a host records at one time and undoes as one.
    fn send_edits(&self, handler: &ComPtr<IComponentHandler>, edits: &[Edit]) {
        let is_group = edits.iter().any(|edit| edit.parameter != edits[0].parameter);
        let group = handler.cast::<IComponentHandler2>().filter(|_| is_group);
        // SAFETY: the calls take only numbers.
        unsafe {
            group.as_ref().map(|group| group.startGroupEdit());
            for edit in edits {
                let parameter = &self.plugin.bridge().parameters[edit.parameter];
                let id = parameter.host_id;
                match edit.action {
                    Action::Begin => handler.beginEdit(id),
                    Action::Set(normalised) => handler.performEdit(id, normalised.into()),
                    Action::End => {
                        // A host may put its envelope's value back from within this call.
                        parameter.end_gesture();
                        handler.endEdit(id)
                    }
                };
            }
            group.map(|group| group.finishGroupEdit());
        }
    }

    fn open_menu(
        &self,
        handler: &ComPtr<IComponentHandler>,
        parameter: ParameterIndex,
        [x, y]: [i32; 2],
    ) -> Option<()> {
        let id = self.plugin.bridge().parameters[parameter].host_id;
        // SAFETY: a view takes its address away before it goes, on this thread. The menu is ours to release.
        unsafe {
            let view = ComRef::from_raw(self.view.load(Relaxed))?.to_com_ptr();
            let menu = handler.cast::<IComponentHandler3>()?.createContextMenu(view.as_ptr(), &id);
            ComPtr::from_raw(menu)?.popup(x, y);
        }
        Some(())
    }
}
