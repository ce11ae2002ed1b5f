//! Making a CLAP instance, and reading what it says about itself.

use std::any::type_name;
use std::ffi::CStr;
use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use clack_extensions::audio_ports::{AudioPortInfoBuffer, PluginAudioPorts};
use clack_extensions::params::{ParamInfoBuffer, ParamInfoFlags, PluginParams};
use clack_extensions::remote_controls::{PluginRemoteControls, RemoteControlsPageBuffer};
use clack_host::extensions::{Extension, PluginExtensionSide};
use clack_host::prelude::*;

use super::handlers::{Handlers, MainThread, Shared};
use crate::bundle::Libraries;
use crate::event::ParamId;
use crate::notice::Notices;
use crate::plugin::ParamInfo;
use crate::port::{Direction, Port};
use crate::setup::{Format, Product, Setup};

/// Eight knobs, as Bitwig shows them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct RemotePage {
    pub id: u32,
    pub name: String,
    pub params: [Option<ParamId>; 8],
}

#[allow(unsafe_code)]
pub(super) fn instantiate(folder: &Path, setup: &Setup, notices: Arc<Notices>) -> Result<PluginInstance<Handlers>> {
    static ENTRIES: Libraries<PluginEntry> = Libraries::new(Format::Clap);
    // SAFETY: the library is this project's own build, whose entry point follows the CLAP ABI.
    let entry = ENTRIES.get(folder, |path| Ok(unsafe { PluginEntry::load(path) }?))?;
    let id: &CStr = match setup.product {
        Product::Periphon => c"org.periphon.panner",
        Product::MultiOut => c"org.periphon.panner-multi-out",
        Product::Monitor => c"org.periphon.monitor",
    };
    let host = HostInfo::new("periphon-host", "Periphon", "", env!("CARGO_PKG_VERSION"))?;
    PluginInstance::new(
        |_| Shared::new(notices),
        |shared| MainThread { shared, track: setup.track.clone() },
        entry,
        id,
        &host,
    )
    .with_context(|| format!("cannot create {id:?}"))
}

pub(super) fn extension<E>(plugin: &PluginMainThreadHandle) -> Result<E>
where
    E: Extension<ExtensionSide = PluginExtensionSide>,
{
    plugin.get_extension().with_context(|| format!("the plugin lacks {}", type_name::<E>()))
}

pub(super) fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

pub(super) fn ports(plugin: &PluginMainThreadHandle, direction: Direction) -> Result<Vec<Port>> {
    let ports: PluginAudioPorts = extension(plugin)?;
    let is_input = direction == Direction::Input;
    let mut buffer = AudioPortInfoBuffer::new();
    (0..ports.count(plugin, is_input))
        .map(|index| {
            let port = ports.get(plugin, index, is_input, &mut buffer).context("unreadable port")?;
            Ok(Port { name: text(port.name), channels: port.channel_count as usize })
        })
        .collect()
}

pub(super) fn params(plugin: &PluginMainThreadHandle) -> Result<Vec<ParamInfo>> {
    let params: PluginParams = extension(plugin)?;
    let mut buffer = ParamInfoBuffer::new();
    (0..params.count(plugin))
        .map(|index| {
            let info = params.get_info(plugin, index, &mut buffer).context("unreadable parameter")?;
            let stepped = info.flags.contains(ParamInfoFlags::IS_STEPPED);
            Ok(ParamInfo {
                id: ParamId(info.id.get()),
                name: text(info.name),
                steps: if stepped { info.max_value as u32 } else { 0 },
                default: info.default_value / info.max_value.max(1.0),
                automatable: info.flags.contains(ParamInfoFlags::IS_AUTOMATABLE),
                is_bypass: info.flags.contains(ParamInfoFlags::IS_BYPASS),
                is_choice: info.flags.contains(ParamInfoFlags::IS_ENUM),
                wraps: info.flags.contains(ParamInfoFlags::IS_PERIODIC),
                group: text(info.module),
            })
        })
        .collect()
}

pub(super) fn remote_pages(plugin: &PluginMainThreadHandle) -> Result<Vec<RemotePage>> {
    let pages: PluginRemoteControls = extension(plugin)?;
    let mut buffer = RemoteControlsPageBuffer::new();
    (0..pages.count(plugin))
        .map(|index| {
            let page = pages.get(plugin, index, &mut buffer).context("unreadable page")?;
            Ok(RemotePage {
                id: page.page_id.get(),
                name: text(page.page_name),
                params: page.param_ids.map(|id| id.map(|id| ParamId(id.get()))),
            })
        })
        .collect()
}
