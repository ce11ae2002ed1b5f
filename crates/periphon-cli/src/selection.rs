//! The options that say what to take from a file.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use anyhow::{Result, ensure};
use periphon_core::ChannelOrder;
use periphon_core::controls::LayoutChoice;
use periphon_files::programme::{InputLayout, Options};

use crate::target::{find_choice, find_layout};

#[derive(clap::Args)]
#[command(next_help_heading = "Selection")]
pub struct Selection {
    /// The audioProgramme, which is a presentation, by id or name [default: the lowest id]
    #[arg(long, value_name = "ID")]
    programme: Option<String>,
    /// An audioObject to choose from its complementary group, by id or name; may be repeated
    #[arg(long, value_name = "ID")]
    comp_object: Vec<String>,
    /// Leave out ADM objects, packs and blocks whose importance is below N (0 to 10)
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=10))]
    min_importance: u8,
    /// Silence MPEG-H objects while their priority is below N (0 to 7)
    #[arg(long, value_name = "N", default_value_t = 0, value_parser = clap::value_parser!(u8).range(..=7))]
    min_priority: u8,
    /// Close every gap between blocks; rounded and overlapping times are always repaired
    #[arg(long)]
    enable_block_duration_fix: bool,
    /// Refuse attributes that ADM does not define
    #[arg(long)]
    strict: bool,
    /// What a plain WAV file holds, whatever it says: a layout's name or file, ambi1 to ambi7 (AmbiX), fuma or binaural
    #[arg(long, value_name = "NAME")]
    input_layout: Option<OsString>,
    /// The order of that layout's channels: smpte, wave or film [default: smpte, or wave under its own channel mask]
    #[arg(long, value_name = "O", requires = "input_layout")]
    input_order: Option<ChannelOrder>,
}

impl Selection {
    pub fn options(&self) -> Result<Options> {
        let mut options = Options::default();
        options.programme = self.programme.clone();
        options.complementary = self.comp_object.clone();
        options.least_importance = self.min_importance;
        options.least_priority = self.min_priority;
        options.close_gaps = self.enable_block_duration_fix;
        options.strict = self.strict;
        options.input_layout = self.input_layout.as_deref().map(input_layout).transpose()?;
        options.input_order = self.input_order;
        let is_bed = matches!(options.input_layout, Some(InputLayout::Loudspeakers(_)));
        ensure!(is_bed || self.input_order.is_none(), "--input-order needs a loudspeaker layout after --input-layout");
        Ok(options)
    }

    /// What may be a file that is read beside the input.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.input_layout.iter().map(Path::new)
    }
}

fn input_layout(name: &OsStr) -> Result<InputLayout> {
    let choice = find_choice(name);
    Ok(match choice.and_then(LayoutChoice::ambisonic_order) {
        Some(order) => InputLayout::Ambisonics(order),
        None if choice == Some(LayoutChoice::Binaural) => InputLayout::Binaural,
        None if name.eq_ignore_ascii_case("fuma") => InputLayout::FuMa,
        None => InputLayout::Loudspeakers(find_layout(name)?),
    })
}
