//! The extensions that describe and configure the audio ports, surround and Ambisonics among them.

use std::ffi::{CStr, c_char, c_void};
use std::ptr;

use clap_sys::ext::ambisonic::*;
use clap_sys::ext::audio_ports::*;
use clap_sys::ext::audio_ports_config::*;
use clap_sys::ext::configurable_audio_ports::*;
use clap_sys::ext::surround::*;
use clap_sys::id::{CLAP_INVALID_ID, clap_id};
use clap_sys::plugin::clap_plugin;
use clap_sys::string_sizes::CLAP_NAME_SIZE;
use periphon_core::SpeakerPosition::{self, *};
use periphon_core::{Arrangement, MAX_CHANNELS};

use super::adapter::Adapter;
use super::c_string;
use crate::wrapper::buses::{Buses, Port};
use crate::wrapper::plugin::Descriptor;
use crate::wrapper::plugin::Widths;

/// CLAP's loudspeakers, by their numbers in surround.h.
const CHANNELS: [SpeakerPosition; 20] = [
    FrontLeft,
    FrontRight,
    FrontCentre,
    Lfe,
    BackLeft,
    BackRight,
    LeftOfCentre,
    RightOfCentre,
    BackCentre,
    SideLeft,
    SideRight,
    TopCentre,
    TopFrontLeft,
    TopFrontCentre,
    TopFrontRight,
    TopBackLeft,
    TopBackCentre,
    TopBackRight,
    TopSideLeft,
    TopSideRight,
];

static PORTS: clap_plugin_audio_ports = clap_plugin_audio_ports { count: Some(port_count), get: Some(port_info) };

static CONFIGS: clap_plugin_audio_ports_config =
    clap_plugin_audio_ports_config { count: Some(config_count), get: Some(config_info), select: Some(select_config) };

static CONFIGURABLE: clap_plugin_configurable_audio_ports =
    clap_plugin_configurable_audio_ports { can_apply_configuration: Some(can_apply), apply_configuration: Some(apply) };

static SURROUND: clap_plugin_surround =
    clap_plugin_surround { is_channel_mask_supported: Some(supports_mask), get_channel_map: Some(channel_map) };

static AMBISONIC: clap_plugin_ambisonic =
    clap_plugin_ambisonic { is_config_supported: Some(supports_ambisonic), get_config: Some(ambisonic_config) };

/// None if `id` is not one of these extensions.
pub fn extension(id: &CStr, descriptor: &Descriptor) -> Option<*const c_void> {
    if id == CLAP_EXT_AUDIO_PORTS {
        Some(ptr::from_ref(&PORTS).cast())
    } else if id == CLAP_EXT_AUDIO_PORTS_CONFIG {
        Some(ptr::from_ref(&CONFIGS).cast())
    } else if descriptor.widths == Widths::Listed {
        None
    } else if id == CLAP_EXT_CONFIGURABLE_AUDIO_PORTS || id == CLAP_EXT_CONFIGURABLE_AUDIO_PORTS_COMPAT {
        Some(ptr::from_ref(&CONFIGURABLE).cast())
    } else if id == CLAP_EXT_SURROUND || id == CLAP_EXT_SURROUND_COMPAT {
        Some(ptr::from_ref(&SURROUND).cast())
    } else if id == CLAP_EXT_AMBISONIC || id == CLAP_EXT_AMBISONIC_COMPAT {
        Some(ptr::from_ref(&AMBISONIC).cast())
    } else {
        None
    }
}

fn name(text: &str) -> [c_char; CLAP_NAME_SIZE] {
    let mut name = [0; CLAP_NAME_SIZE];
    for (place, byte) in name[..CLAP_NAME_SIZE - 1].iter_mut().zip(text.bytes()) {
        *place = c_char::from_ne_bytes([byte]);
    }
    name
}

fn port_type(port: &Port) -> *const c_char {
    match (&port.arrangement, port.channels) {
        (Some(Arrangement::Speakers(_)), _) => CLAP_PORT_SURROUND.as_ptr(),
        (Some(Arrangement::Ambisonics(_)), _) => CLAP_PORT_AMBISONIC.as_ptr(),
        (None, 1) => CLAP_PORT_MONO.as_ptr(),
        (None, 2) => CLAP_PORT_STEREO.as_ptr(),
        (None, _) => ptr::null(),
    }
}

/// # Safety
/// `plugin` must come from one of the host's calls.
unsafe fn port(plugin: *const clap_plugin, is_input: bool, index: u32) -> Option<Port> {
    // SAFETY: the caller's promise.
    unsafe { Adapter::of(plugin) }.instance.buses().ports(is_input).get(index as usize).cloned()
}

unsafe extern "C" fn port_count(plugin: *const clap_plugin, is_input: bool) -> u32 {
    // SAFETY: the host's call.
    unsafe { Adapter::of(plugin) }.instance.buses().ports(is_input).len() as u32
}

unsafe extern "C" fn port_info(
    plugin: *const clap_plugin,
    index: u32,
    is_input: bool,
    info: *mut clap_audio_port_info,
) -> bool {
    const INPUT_ID: clap_id = 0;
    const MAIN_OUTPUT_ID: clap_id = 1;
    // SAFETY: the host's call.
    let buses = unsafe { Adapter::of(plugin) }.instance.buses();
    let Some(port) = buses.ports(is_input).get(index as usize).filter(|_| !info.is_null()) else { return false };
    let main_output = &buses.outputs[0];
    let are_alike = buses.input.channels == main_output.channels && buses.input.arrangement == main_output.arrangement;
    let is_in_place = index == 0 && are_alike;
    let partner = if is_input { MAIN_OUTPUT_ID } else { INPUT_ID };
    let described = clap_audio_port_info {
        id: if is_input { INPUT_ID } else { MAIN_OUTPUT_ID + index },
        name: name(&port.name),
        flags: if index == 0 { CLAP_AUDIO_PORT_IS_MAIN } else { 0 },
        channel_count: port.channels as u32,
        port_type: port_type(port),
        in_place_pair: if is_in_place { partner } else { CLAP_INVALID_ID },
    };
    // SAFETY: the host passes a place to write to.
    unsafe { info.write(described) };
    true
}

unsafe extern "C" fn config_count(plugin: *const clap_plugin) -> u32 {
    // SAFETY: the host's call.
    unsafe { Adapter::of(plugin) }.instance.descriptor.configurations.len() as u32
}

unsafe extern "C" fn config_info(plugin: *const clap_plugin, index: u32, info: *mut clap_audio_ports_config) -> bool {
    // SAFETY: the host's call.
    let all = unsafe { Adapter::of(plugin) }.instance.descriptor.configurations;
    let Some(buses) = all.get(index as usize).filter(|_| !info.is_null()) else { return false };
    let described = clap_audio_ports_config {
        id: index,
        name: name(&buses.name),
        input_port_count: 1,
        output_port_count: buses.outputs.len() as u32,
        has_main_input: true,
        main_input_channel_count: buses.input.channels as u32,
        main_input_port_type: port_type(&buses.input),
        has_main_output: true,
        main_output_channel_count: buses.outputs[0].channels as u32,
        main_output_port_type: port_type(&buses.outputs[0]),
    };
    // SAFETY: the host passes a place to write to.
    unsafe { info.write(described) };
    true
}

unsafe extern "C" fn select_config(plugin: *const clap_plugin, id: clap_id) -> bool {
    // SAFETY: the host's call.
    let instance = &unsafe { Adapter::of(plugin) }.instance;
    instance.descriptor.configurations.get(id as usize).is_some_and(|buses| instance.set_buses(buses.clone()))
}

/// The buses that a host's requests would give. None if any cannot be met.
///
/// # Safety
/// The arguments must be those of the host's call.
unsafe fn requested(
    plugin: *const clap_plugin,
    requests: *const clap_audio_port_configuration_request,
    count: u32,
) -> Option<Buses> {
    // SAFETY: the caller's promise.
    unsafe {
        let instance = &Adapter::of(plugin).instance;
        let mut buses = instance.buses();
        for index in 0..count as usize {
            let request = requests.as_ref().map(|_| &*requests.add(index))?;
            let port = buses.ports_mut(request.is_input).get_mut(request.port_index as usize)?;
            port.channels = request.channel_count as usize;
            port.arrangement = requested_arrangement(request).ok()?;
        }
        instance.descriptor.accepts(&buses).then_some(buses)
    }
}

struct Unsupported;

/// # Safety
/// `request` must be a host's, whose details are of the type that its port type names.
unsafe fn requested_arrangement(
    request: &clap_audio_port_configuration_request,
) -> Result<Option<Arrangement>, Unsupported> {
    let channels = request.channel_count as usize;
    let details = request.port_details;
    // SAFETY: the caller's promise.
    match unsafe { c_string(request.port_type) } {
        Some(kind) if kind == CLAP_PORT_SURROUND => {
            if details.is_null() || channels > MAX_CHANNELS {
                return Err(Unsupported);
            }
            // SAFETY: a surround port's details are a byte for each channel.
            let map = unsafe { std::slice::from_raw_parts(details.cast::<u8>(), channels) };
            let named: Option<Vec<SpeakerPosition>> =
                map.iter().map(|&code| CHANNELS.get(code as usize).copied()).collect();
            named.map(|named| Some(Arrangement::Speakers(named))).ok_or(Unsupported)
        }
        Some(kind) if kind == CLAP_PORT_AMBISONIC => {
            let side = channels.isqrt();
            // SAFETY: an Ambisonic port's details are its config.
            let is_ambix = details.is_null() || unsafe { supports_ambisonic(ptr::null(), details.cast()) };
            let is_full_sphere = side >= 2 && side * side == channels;
            if is_ambix && is_full_sphere { Ok(Some(Arrangement::Ambisonics(side - 1))) } else { Err(Unsupported) }
        }
        _ => Ok(None),
    }
}

unsafe extern "C" fn can_apply(
    plugin: *const clap_plugin,
    requests: *const clap_audio_port_configuration_request,
    count: u32,
) -> bool {
    // SAFETY: the host's call.
    unsafe { requested(plugin, requests, count) }.is_some()
}

unsafe extern "C" fn apply(
    plugin: *const clap_plugin,
    requests: *const clap_audio_port_configuration_request,
    count: u32,
) -> bool {
    // SAFETY: the host's call.
    unsafe { requested(plugin, requests, count).is_some_and(|buses| Adapter::of(plugin).instance.set_buses(buses)) }
}

extern "C" fn supports_mask(_: *const clap_plugin, mask: u64) -> bool {
    mask != 0 && mask >> CHANNELS.len() == 0
}

unsafe extern "C" fn channel_map(
    plugin: *const clap_plugin,
    is_input: bool,
    index: u32,
    map: *mut u8,
    capacity: u32,
) -> u32 {
    // SAFETY: the host's call.
    let arrangement = unsafe { port(plugin, is_input, index) }.and_then(|port| port.arrangement);
    let Some(Arrangement::Speakers(channels)) = arrangement.filter(|_| !map.is_null()) else { return 0 };
    let code = |channel: &SpeakerPosition| CHANNELS.iter().position(|known| known == channel).map(|code| code as u8);
    let codes: Vec<u8> = channels.iter().filter_map(code).take(capacity as usize).collect();
    // SAFETY: the host's array holds `capacity` bytes.
    unsafe { ptr::copy_nonoverlapping(codes.as_ptr(), map, codes.len()) };
    codes.len() as u32
}

unsafe extern "C" fn supports_ambisonic(_: *const clap_plugin, config: *const clap_ambisonic_config) -> bool {
    // SAFETY: the host passes null or a config.
    unsafe { config.as_ref() }.is_some_and(|config| {
        config.ordering == CLAP_AMBISONIC_ORDERING_ACN && config.normalization == CLAP_AMBISONIC_NORMALIZATION_SN3D
    })
}

unsafe extern "C" fn ambisonic_config(
    plugin: *const clap_plugin,
    is_input: bool,
    index: u32,
    config: *mut clap_ambisonic_config,
) -> bool {
    // SAFETY: the host's call.
    let arrangement = unsafe { port(plugin, is_input, index) }.and_then(|port| port.arrangement);
    if config.is_null() || !matches!(arrangement, Some(Arrangement::Ambisonics(_))) {
        return false;
    }
    let ambix = clap_ambisonic_config {
        ordering: CLAP_AMBISONIC_ORDERING_ACN,
        normalization: CLAP_AMBISONIC_NORMALIZATION_SN3D,
    };
    // SAFETY: the host passes a place to write to.
    unsafe { config.write(ambix) };
    true
}
