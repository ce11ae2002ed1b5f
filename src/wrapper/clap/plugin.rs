//! The `clap_plugin` table: an instance's life cycle and its `process` call. The rest goes to the framework.

use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::atomic::Ordering::Relaxed;

use clap_sys::audio_buffer::clap_audio_buffer;
use clap_sys::ext::latency::{CLAP_EXT_LATENCY, clap_plugin_latency};
use clap_sys::ext::params::CLAP_EXT_PARAMS;
use clap_sys::ext::render::{CLAP_EXT_RENDER, CLAP_RENDER_OFFLINE, clap_plugin_render, clap_plugin_render_mode};
use clap_sys::ext::tail::{CLAP_EXT_TAIL, clap_plugin_tail};
use clap_sys::ext::track_info::{CLAP_EXT_TRACK_INFO, CLAP_EXT_TRACK_INFO_COMPAT, clap_plugin_track_info};
use clap_sys::host::clap_host;
use clap_sys::plugin::clap_plugin;
use clap_sys::process::*;
use nice_plug::wrapper::clap::Wrapper;
use periphon_core::SampleRate;

use super::adapter::{Adapter, wants_process};
use super::events::{self, Events};
use super::{c_string, params, ports};
use crate::wrapper::buffers::{HostBuffers, channel_pointers};
use crate::wrapper::plugin::Product;
use crate::wrapper::shell::{self, Shell};

/// # Safety
/// `host` must be valid until the plugin is destroyed.
pub unsafe fn create<P: Product>(host: &'static clap_host) -> *const clap_plugin {
    // SAFETY: the caller's promise.
    let Some((wrapper, instance, _)) = shell::wrap(|| unsafe { Wrapper::<Shell<P>>::new(host) }) else {
        return ptr::null();
    };
    let inner = *wrapper.clap_plugin.borrow();
    // The framework's own `destroy` takes back this reference.
    std::mem::forget(wrapper);
    let table = clap_plugin {
        init: Some(init),
        destroy: Some(destroy),
        activate: Some(activate),
        deactivate: Some(deactivate),
        start_processing: Some(start_processing),
        stop_processing: Some(stop_processing),
        reset: Some(reset),
        process: Some(process),
        get_extension: Some(get_extension),
        on_main_thread: Some(on_main_thread),
        ..inner
    };
    Box::into_raw(Box::new(Adapter::new(table, inner, instance, host))).cast()
}

unsafe extern "C" fn init(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host's call on the main thread, passed on.
    let adapter = unsafe { Adapter::of(plugin) };
    adapter.host.find_extensions();
    adapter.host.read_track(&adapter.instance);
    let host = adapter.host.clone();
    adapter.instance.plugin.bridge().set_listener(Some(Box::new(move |request| host.request(request))));
    // SAFETY: as above.
    adapter.inner.init.is_some_and(|init| unsafe { init(&adapter.inner) })
}

unsafe extern "C" fn destroy(plugin: *const clap_plugin) {
    // SAFETY: the host gives back, once, what `create` made.
    unsafe {
        let adapter = Box::from_raw(plugin.cast::<Adapter>().cast_mut());
        adapter.instance.plugin.bridge().set_listener(None);
        adapter.inner.destroy.inspect(|destroy| destroy(&adapter.inner));
    }
}

unsafe extern "C" fn activate(plugin: *const clap_plugin, rate: f64, _min_frames: u32, max_frames: u32) -> bool {
    // SAFETY: the host's call.
    let adapter = unsafe { Adapter::of(plugin) };
    if !adapter.instance.activate(SampleRate(rate), max_frames as usize) {
        return false;
    }
    let timing = adapter.instance.plugin.timing();
    adapter.tail.store(timing.tail, Relaxed);
    adapter.is_restart_requested.store(false, Relaxed);
    adapter.is_active.store(true, Relaxed);
    if adapter.latency.swap(timing.latency, Relaxed) != timing.latency {
        adapter.host.latency_changed();
    }
    if wants_process(timing) {
        adapter.host.request_callback();
    }
    true
}

unsafe extern "C" fn deactivate(plugin: *const clap_plugin) {
    // SAFETY: the host's call.
    let adapter = unsafe { Adapter::of(plugin) };
    adapter.is_active.store(false, Relaxed);
    adapter.instance.deactivate();
}

/// A host also stops and starts a plugin that it lets sleep, which must wake at its gains and not ramp to them.
unsafe extern "C" fn start_processing(plugin: *const clap_plugin) -> bool {
    // SAFETY: the host's call.
    unsafe { reset(plugin) };
    true
}

extern "C" fn stop_processing(_: *const clap_plugin) {}

unsafe extern "C" fn reset(plugin: *const clap_plugin) {
    // SAFETY: the host's call.
    unsafe { Adapter::of(plugin) }.instance.reset();
}

unsafe extern "C" fn on_main_thread(plugin: *const clap_plugin) {
    // SAFETY: the host's call on the main thread.
    let adapter = unsafe { Adapter::of(plugin) };
    // SAFETY: the same call, passed on.
    adapter.inner.on_main_thread.inspect(|run_tasks| unsafe { run_tasks(&adapter.inner) });
    adapter.instance.plugin.bridge().faults.write_log();
    adapter.instance.plugin.prepare();
    adapter.check_timing();
    adapter.host.serve_requests(&adapter.instance);
}

/// The ports of one `process` call.
struct Ports<'a>(&'a clap_process);

impl Ports<'_> {
    fn channels(&self, ports: *const clap_audio_buffer, count: u32, index: usize) -> &[*mut f32] {
        if ports.is_null() || index >= count as usize {
            return &[];
        }
        // SAFETY: the index is in range, and the host's call lasts as long as `self`.
        unsafe {
            let port = &*ports.add(index);
            channel_pointers(port.data32, port.channel_count as usize)
        }
    }
}

// SAFETY: a host's channels hold the call's frames.
unsafe impl HostBuffers for Ports<'_> {
    fn input(&self) -> &[*mut f32] {
        self.channels(self.0.audio_inputs, self.0.audio_inputs_count, 0)
    }

    fn output(&self, port: usize) -> &[*mut f32] {
        self.channels(self.0.audio_outputs, self.0.audio_outputs_count, port)
    }
}

unsafe extern "C" fn process(plugin: *const clap_plugin, call: *const clap_process) -> clap_process_status {
    // SAFETY: the host's call on the audio thread, in which all that it points to is valid.
    unsafe {
        let adapter = Adapter::of(plugin);
        let Some(call) = call.as_ref() else { return CLAP_PROCESS_ERROR };
        let transport = call.transport.as_ref().and_then(events::transport_position);
        let mut events = Events::new(call.in_events.as_ref());
        let outcome = adapter.instance.process(&Ports(call), call.frames_count as usize, transport, &mut events);
        events::send_edits(&adapter.host, adapter.instance.parameters(), call.out_events);
        let Some(outcome) = outcome else { return CLAP_PROCESS_ERROR };
        if !call.audio_outputs.is_null() {
            (0..call.audio_outputs_count as usize).for_each(|port| (*call.audio_outputs.add(port)).constant_mask = 0);
        }
        adapter.report(outcome);
        if wants_process(outcome.timing) { CLAP_PROCESS_CONTINUE } else { CLAP_PROCESS_TAIL }
    }
}

unsafe extern "C" fn get_extension(plugin: *const clap_plugin, id: *const c_char) -> *const c_void {
    static LATENCY: clap_plugin_latency = clap_plugin_latency { get: Some(latency) };
    static TAIL: clap_plugin_tail = clap_plugin_tail { get: Some(tail) };
    static TRACK_INFO: clap_plugin_track_info = clap_plugin_track_info { changed: Some(track_changed) };
    static RENDER: clap_plugin_render =
        clap_plugin_render { has_hard_realtime_requirement: Some(never), set: Some(set_render_mode) };
    // SAFETY: the host's call with a C string.
    let Some(id) = (unsafe { c_string(id) }) else { return ptr::null() };
    // SAFETY: as above.
    let adapter = unsafe { Adapter::of(plugin) };
    if id == CLAP_EXT_LATENCY {
        ptr::from_ref(&LATENCY).cast()
    } else if id == CLAP_EXT_TAIL {
        ptr::from_ref(&TAIL).cast()
    } else if id == CLAP_EXT_TRACK_INFO || id == CLAP_EXT_TRACK_INFO_COMPAT {
        ptr::from_ref(&TRACK_INFO).cast()
    } else if id == CLAP_EXT_RENDER {
        ptr::from_ref(&RENDER).cast()
    } else if id == CLAP_EXT_PARAMS {
        ptr::from_ref(&params::EXTENSION).cast()
    } else {
        ports::extension(id, &adapter.instance.descriptor).unwrap_or_else(|| adapter.inner_extension(id))
    }
}

unsafe extern "C" fn latency(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host's call.
    unsafe { Adapter::of(plugin) }.latency.load(Relaxed)
}

unsafe extern "C" fn tail(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host's call.
    unsafe { Adapter::of(plugin) }.tail.load(Relaxed)
}

unsafe extern "C" fn track_changed(plugin: *const clap_plugin) {
    // SAFETY: the host's call on the main thread.
    let adapter = unsafe { Adapter::of(plugin) };
    adapter.host.read_track(&adapter.instance);
}

extern "C" fn never(_: *const clap_plugin) -> bool {
    false
}

unsafe extern "C" fn set_render_mode(plugin: *const clap_plugin, mode: clap_plugin_render_mode) -> bool {
    // SAFETY: the host's call.
    unsafe { Adapter::of(plugin) }.instance.set_offline(mode == CLAP_RENDER_OFFLINE);
    true
}
