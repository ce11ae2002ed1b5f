//! The options that `convert` and `scene export` share.

use std::path::Path;

use anyhow::{Result, ensure};
use periphon_core::Choice;
use periphon_core::model::HeadphoneDistance;
use periphon_files::convert::{ConvertOptions, MasterFormat, parse_time};
use periphon_files::programme::{FrameRate, StereoDownmix, SurroundDownmix};

#[derive(clap::Args)]
#[command(next_help_heading = "Conversion")]
pub struct Conversion {
    /// ebu, for the EBU's renderer; atmos, laid out as a Dolby Atmos master; or mpeg-h, an OAM file and mono WAV files
    /// [default: mpeg-h for an .oam or a .ham file, and else ebu]
    #[arg(long, value_name = "P")]
    profile: Option<MasterFormat>,
    /// Write at most N objects, by spatial coding
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    objects: Option<u16>,
    /// Where to start, as 83.5 or 1:23.5
    #[arg(long, value_name = "T", allow_hyphen_values = true, value_parser = time)]
    from: Option<f64>,
    /// Where to end. Time beyond the audio is silence
    #[arg(long, value_name = "T", value_parser = time)]
    to: Option<f64>,
    /// Change the level so that it has this loudness on 5.1
    #[arg(long, value_name = "LKFS", allow_hyphen_values = true, value_parser = loudness)]
    loudness_target: Option<f64>,
    #[arg(long, value_name = "FPS", help = for_atmos::<FrameRate>("the frame rate"))]
    frame_rate: Option<FrameRate>,
    #[arg(long, value_name = "MODE", help = for_atmos::<SurroundDownmix>("how a player makes 5.1"))]
    surround_downmix: Option<SurroundDownmix>,
    #[arg(long, value_name = "MODE", help = for_atmos::<StereoDownmix>("how a player makes stereo"))]
    stereo_downmix: Option<StereoDownmix>,
    /// For atmos: the binaural mode of each track that has none: off, near, mid or far [default: near]
    #[arg(long, value_name = "MODE", value_parser = binaural_mode)]
    binaural_mode: Option<HeadphoneDistance>,
    /// For atmos: leave out the original's first frame of action
    #[arg(long)]
    no_first_frame: bool,
}

impl Conversion {
    pub fn options(&self, output: &Path) -> Result<ConvertOptions> {
        let is_item =
            output.extension().is_some_and(|own| ["oam", "ham"].iter().any(|it| own.eq_ignore_ascii_case(it)));
        let mut options = ConvertOptions::default();
        options.format = self.profile.unwrap_or(if is_item { MasterFormat::MpegH } else { MasterFormat::Ebu });
        ensure!(
            !is_item || options.format == MasterFormat::MpegH,
            "{}: an ADM master is a .wav file",
            output.display()
        );
        options.frame_rate = self.frame_rate;
        options.surround_downmix = self.surround_downmix;
        options.stereo_downmix = self.stereo_downmix;
        options.binaural_mode = self.binaural_mode;
        options.drops_first_frame = self.no_first_frame;
        let mut plain = ConvertOptions::default();
        plain.format = options.format;
        ensure!(
            options == plain || options.format == MasterFormat::Atmos,
            "the frame rate, the downmix modes, the binaural mode and the first frame need --profile atmos"
        );
        options.objects = self.objects.map(usize::from);
        options.from = self.from;
        options.to = self.to;
        options.loudness_target = self.loudness_target;
        Ok(options)
    }
}

fn for_atmos<T: Choice>(what: &str) -> String {
    format!("For atmos: {what}: {} [default: the original's, or {}]", T::IDS.join(", "), T::IDS[0])
}

fn time(text: &str) -> Result<f64, &'static str> {
    parse_time(text).ok_or("write it in seconds, or as 1:23.5")
}

fn loudness(text: &str) -> Result<f64, String> {
    let targets = ConvertOptions::LOUDNESS_TARGETS;
    let number = text.to_lowercase().replace(',', ".").replace('−', "-");
    let level = number.trim().trim_end_matches("lkfs").trim_end_matches("lufs").trim().parse().ok();
    level.filter(|it| targets.contains(it)).ok_or(format!(
        "give a loudness from {} to {}",
        targets.start(),
        targets.end()
    ))
}

fn binaural_mode(text: &str) -> Result<HeadphoneDistance, &'static str> {
    text.parse().ok().filter(|&mode| mode != HeadphoneDistance::Dry).ok_or("give off, near, mid or far")
}
