//! The options of `periphon render`, and the rooms and the settings that they describe.

use std::ffi::OsStr;
use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};

use anyhow::{Result, bail, ensure};
use periphon_core::controls::LayoutChoice;
use periphon_core::equaliser::HeadphoneCorrection;
use periphon_core::model::HeadphoneDistance;
use periphon_core::{Decibels, SampleRate};
use periphon_files::offline::{Conversion, RenderSettings, Room};
use periphon_files::programme::StemsBy;
use periphon_files::wav::SampleFormat;
use periphon_files::{equaliser, sofa};

use crate::personalise::{Personalisation, level};
use crate::selection::Selection;
use crate::target::{Target, find_choice, find_layout};
use crate::terminal;

const EXAMPLES: &str = "\
Examples:
  periphon render -s 7.1.4 master.wav out.wav
  periphon render -s 0+5+0 -l speakers.yaml --output-gain-db -3 master.wav out.wav
  periphon render -s 22.2 --format float --measure item.oam out.wav
  periphon render -s binaural master.wav out.wav
  periphon render -s binaural --headphone-distance mid --headphone-eq ParametricEQ.txt master.wav out.wav
  periphon render -s ambi3 master.wav out.wav
  periphon render -s 7.1.4 --input-layout ambi1 recording.wav out.wav
  periphon render -s stereo --renderer ac4 --object-gain Dialogue=+4 master.wav out.wav
  periphon render -s 5.1 --kind-gain dialogue=+3 --duck 10 master.wav out.wav
  periphon render -s 7.1.4 --also stereo=stereo.wav --also binaural=ears.wav --stems stems master.wav out.wav";

/// How many warnings are shown without `--debug`.
const SHOWN_WARNINGS: usize = 20;

/// The sample rates for which an HRTF set can be prepared.
const HEADPHONE_RATES: RangeInclusive<u32> = 8000..=384_000;

/// Render an ADM master, an MPEG-H item or a multichannel WAV file to loudspeakers, headphones or Ambisonics
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Arguments {
    /// A WAV, RF64 or BW64 file, or an MPEG-H item: its .oam, its .ham, or one of a set of WAV files
    #[arg(value_name = "IN")]
    pub input: PathBuf,
    /// The WAV file to write
    #[arg(value_name = "OUT.wav")]
    pub output: PathBuf,
    #[command(flatten)]
    pub target: Target,
    /// Another output in the same pass, as in 5.1=surround.wav; may be repeated
    #[arg(long, value_name = "LAYOUT=FILE", value_parser = further_output)]
    pub also: Vec<(String, PathBuf)>,
    /// Also write stems that add up to OUT.wav, into this folder. By default their samples are floating-point
    #[arg(long, value_name = "FOLDER")]
    pub stems: Option<PathBuf>,
    /// What each stem holds: a group, a kind or an object
    #[arg(long, value_name = "WHAT", default_value = "group", requires = "stems")]
    pub stems_by: StemsBy,
    /// Lower all else wherever the dialogue would be less than this many LU above it
    #[arg(long, value_name = "LU", allow_hyphen_values = true, value_parser = margin)]
    pub duck: Option<Decibels>,
    /// An ear-render speakers file, which moves and routes the loudspeakers of a named layout
    #[arg(short, long, value_name = "FILE")]
    pub layout: Option<PathBuf>,
    /// A SOFA file of HRTFs for `-s binaural` [default: the MIT KEMAR set]
    #[arg(long, value_name = "FILE")]
    hrtf: Option<PathBuf>,
    /// For `-s binaural`, every track's place in the room: dry, near, mid, far or off [default: its own, or else dry]
    #[arg(long, value_name = "STEP")]
    headphone_distance: Option<HeadphoneDistance>,
    /// For `-s binaural`, a parametric EQ in the text form of AutoEq and Equalizer APO
    #[arg(long, value_name = "FILE")]
    headphone_eq: Option<PathBuf>,
    /// For loudspeakers, panning that keeps the bass even: from 0 for a live room to 1 for a dead one
    #[arg(long, value_name = "AMOUNT", value_parser = amount)]
    bass_correction: Option<f64>,
    /// The output's samples [default: as the input's]
    #[arg(long, value_name = "F")]
    format: Option<Samples>,
    /// A gain for the whole output
    #[arg(long, value_name = "DB", default_value = "0", allow_hyphen_values = true, value_parser = level)]
    output_gain_db: Decibels,
    /// Fail, and write nothing, if the output passes full scale
    #[arg(short = 'c', long)]
    pub fail_on_overload: bool,
    /// Print the output's peaks and its BS.1770 loudness
    #[arg(long, visible_alias = "loudness")]
    pub measure: bool,
    /// Convert every object's coordinates first, by BS.2127 section 10
    #[arg(long, value_name = "TO")]
    apply_conversion: Option<Coordinates>,
    /// Show every warning, however many there are
    #[arg(short, long)]
    debug: bool,
    #[command(flatten)]
    pub selection: Selection,
    #[command(flatten)]
    pub personalisation: Personalisation,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Samples {
    #[value(name = "16")]
    Int16,
    #[value(name = "24")]
    Int24,
    #[value(name = "32")]
    Int32,
    Float,
}

#[derive(Clone, Copy, clap::ValueEnum)]
#[value(rename_all = "snake_case")]
enum Coordinates {
    ToCartesian,
    ToPolar,
}

fn further_output(text: &str) -> Result<(String, PathBuf), &'static str> {
    let parts = text.split_once('=').filter(|(layout, file)| !layout.is_empty() && !file.is_empty());
    parts.map(|(layout, file)| (layout.to_owned(), file.into())).ok_or("write it as LAYOUT=FILE")
}

fn margin(text: &str) -> Result<Decibels, &'static str> {
    let margin = level(text.to_lowercase().trim().trim_end_matches("lu")).ok();
    margin.filter(|margin| (-20.0..=40.0).contains(&margin.0)).ok_or("give a number of LU from -20 to 40")
}

fn amount(text: &str) -> Result<f64, &'static str> {
    text.trim().parse().ok().filter(|amount| (0.0..=1.0).contains(amount)).ok_or("give a number from 0 to 1")
}

impl Arguments {
    /// The room of the main output, and then that of each `--also`.
    pub fn rooms(&self, rate: u32) -> Result<Vec<Room>> {
        let has_headphones = self.systems().any(|name| find_choice(name) == Some(LayoutChoice::Binaural));
        ensure!(has_headphones || self.hrtf.is_none(), "--hrtf needs -s binaural");
        ensure!(has_headphones || self.headphone_distance.is_none(), "--headphone-distance needs -s binaural");
        ensure!(has_headphones || self.headphone_eq.is_none(), "--headphone-eq needs -s binaural");
        let main = self.room(&self.target.system, self.layout.as_deref(), rate);
        let further = self.systems().skip(1).map(|name| self.room(name, None, rate));
        let rooms = [main].into_iter().chain(further).collect::<Result<Vec<Room>>>()?;
        let has_loudspeakers = rooms.iter().any(|room| !room.is_headphones() && !room.is_ambisonics());
        ensure!(has_loudspeakers || self.bass_correction.is_none(), "--bass-correction needs loudspeakers after -s");
        Ok(rooms)
    }

    /// None unless `--headphone-eq` is given.
    pub fn headphone_correction(&self) -> Result<Option<HeadphoneCorrection>> {
        Ok(self.headphone_eq.as_deref().map(equaliser::read).transpose()?.map(|(_, correction)| correction))
    }

    fn systems(&self) -> impl Iterator<Item = &OsStr> {
        [self.target.system.as_os_str()].into_iter().chain(self.also.iter().map(|(name, _)| OsStr::new(name)))
    }

    /// The files that may be read beside the programme.
    pub fn other_inputs(&self) -> impl Iterator<Item = &Path> {
        let files = self.layout.iter().chain(&self.hrtf).chain(&self.headphone_eq).map(PathBuf::as_path);
        files.chain(self.systems().map(Path::new)).chain(self.selection.files())
    }

    fn room(&self, system: &OsStr, speakers_file: Option<&Path>, rate: u32) -> Result<Room> {
        let choice = find_choice(system);
        let room = if choice == Some(LayoutChoice::Binaural) {
            ensure!(
                HEADPHONE_RATES.contains(&rate),
                "{}: its rate of {rate} Hz is not one for headphones",
                self.input.display()
            );
            let rate = SampleRate(rate.into());
            Room::headphones(
                self.hrtf.as_ref().map_or_else(|| Ok(sofa::built_in(rate)), |file| sofa::read(file, rate))?,
            )
        } else if let Some(order) = choice.and_then(LayoutChoice::ambisonic_order) {
            Room::ambisonics(order)
        } else {
            let layout = find_layout(system)?;
            if let Some((file, named)) = speakers_file.zip(layout.named()) {
                return Ok(Room::from_speakers_file(named, file)?);
            }
            Room::new(layout)
        };
        let Some(file) = speakers_file else { return Ok(room) };
        bail!("{}: a speakers file needs the name of a loudspeaker layout after -s", file.display())
    }

    pub fn settings(&self) -> RenderSettings {
        let conversion = self.apply_conversion.map(|to| match to {
            Coordinates::ToCartesian => Conversion::ToCartesian,
            Coordinates::ToPolar => Conversion::ToPolar,
        });
        let mut settings = RenderSettings::default();
        settings.renderer = self.target.renderer;
        settings.order = self.target.order;
        settings.gain = self.output_gain_db;
        settings.conversion = conversion;
        settings.headphone_distance = self.headphone_distance;
        settings.bass_correction = self.bass_correction.unwrap_or(0.0);
        settings
    }

    /// None unless `--format` is given.
    pub fn sample_format(&self) -> Option<SampleFormat> {
        self.format.map(|format| match format {
            Samples::Int16 => SampleFormat::Int16,
            Samples::Int24 => SampleFormat::Int24,
            Samples::Int32 => SampleFormat::Int32,
            Samples::Float => SampleFormat::Float32,
        })
    }

    /// Prints the first warnings about `file`, or with `--debug` all of them.
    pub fn warn(&self, file: &Path, warnings: &[String]) {
        let shown = if self.debug { warnings.len() } else { warnings.len().min(SHOWN_WARNINGS) };
        let rest = (shown < warnings.len())
            .then(|| format!("{} more warnings are shown with --debug", warnings.len() - shown));
        terminal::warn(file, warnings[..shown].iter().chain(&rest));
    }
}
