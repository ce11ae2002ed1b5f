//! `periphon render`

mod arguments;
mod meter;

use std::io::Write;
use std::path::PathBuf;

use anyhow::{Context, Result, bail, ensure};
use periphon_core::equaliser::Equaliser;
use periphon_core::{ChannelOrder, Choice, SampleRate};
use periphon_files::Programme;
use periphon_files::offline::{OfflineMixer, Room};
use periphon_files::wav::{Format, SampleFormat, Writer};

use crate::outputs::{self, NewFolder};
use crate::terminal::{self, printable};
pub use arguments::Arguments;
use meter::Meter;

/// One file to write.
struct Output<'a> {
    path: PathBuf,
    room: &'a Room,
    samples: SampleFormat,
    is_stem: bool,
}

pub fn run(arguments: &Arguments) -> Result<()> {
    let order = arguments.target.order;
    let mut programme = Programme::open(&arguments.input, &arguments.selection.options()?)?;
    let rooms = arguments.rooms(programme.rate())?;
    let correction = arguments.headphone_correction()?;
    arguments.personalisation.apply(&mut programme)?;
    let stems = arguments.stems.as_ref().map(|_| programme.stems(arguments.stems_by)).unwrap_or_default();

    let as_input = programme.sample_format().filter(|samples| !samples.is_float()).unwrap_or(SampleFormat::Float32);
    let paths = [&arguments.output].into_iter().chain(arguments.also.iter().map(|(_, path)| path));
    let samples = arguments.sample_format().unwrap_or(as_input);
    let mut outputs: Vec<Output> =
        paths.zip(&rooms).map(|(path, room)| Output { path: path.clone(), room, samples, is_stem: false }).collect();
    for (number, (stem, folder)) in (1..).zip(stems.iter().zip(arguments.stems.iter().cycle())) {
        // Rounding or clipping each stem would keep them from adding up.
        let samples = arguments.sample_format().unwrap_or(SampleFormat::Float32);
        let path = folder.join(outputs::stem_file(number, stems.len(), &stem.name));
        outputs.push(Output { path, room: &rooms[0], samples, is_stem: true });
    }
    let _folder = arguments.stems.as_deref().map(NewFolder::make).transpose()?;
    outputs::protect(outputs.iter().map(|it| it.path.as_path()), programme.files().chain(arguments.other_inputs()))?;

    let mixer = |room| OfflineMixer::new(&programme, room, arguments.settings());
    let mut mixers = rooms.iter().map(mixer).collect::<Result<Vec<_>, _>>()?;
    let meter = |it: &Output| Meter::new(it.room, order, programme.rate(), arguments.measure && !it.is_stem);
    let meters = outputs.iter().map(meter).collect::<Result<Vec<_>>>();
    let mut meters =
        meters.with_context(|| format!("{}: its loudness cannot be measured", arguments.input.display()))?;
    terminal::catch_interruptions();
    let mut writers = outputs.iter().map(|it| it.create(programme.rate(), order)).collect::<Result<Vec<_>>>()?;
    if let Some(margin) = arguments.duck {
        for mixer in &mut mixers {
            let ignore_limits = arguments.personalisation.ignore_limits;
            terminal::with_progress(|progress| {
                mixer.duck(margin, ignore_limits, |share| go_on(arguments, progress(share)))
            })??;
        }
    }
    if let Some(file) = &arguments.layout {
        arguments.warn(file, rooms[0].warnings());
    }
    arguments.warn(&arguments.input, programme.warnings());
    let mut warnings: Vec<String> = mixers.iter().flat_map(OfflineMixer::warnings).collect();
    warnings.dedup();
    arguments.warn(&arguments.input, &warnings);
    let of_stems: Vec<OfflineMixer> = stems.iter().map(|stem| mixers[0].for_stem(stem)).collect();
    mixers.extend(of_stems);

    let equaliser = correction.map(|correction| Equaliser::new(&correction, SampleRate(programme.rate().into())));
    let mut equalisers: Vec<_> =
        outputs.iter().map(|it| equaliser.clone().filter(|_| it.room.is_headphones())).collect();

    let progress = terminal::progress_bar(mixers[0].frames())?;
    OfflineMixer::run_all(&mixers, |index, frames| {
        go_on(arguments, !terminal::is_interrupted())?;
        progress.inc(if index == 0 { (frames.len() / rooms[0].channels()) as u64 } else { 0 });
        let equalised = equalisers[index].as_mut().map(|equaliser| equalise(equaliser, frames));
        let frames = equalised.as_deref().unwrap_or(frames);
        meters[index].add(frames)?;
        Ok::<_, anyhow::Error>(writers[index].write(frames)?)
    })?;
    drop(progress);
    finish(arguments, &outputs, &meters, writers)
}

fn equalise(equaliser: &mut Equaliser, interleaved: &[f32]) -> Vec<f32> {
    interleaved.as_chunks().0.iter().flat_map(|&frame| equaliser.step(frame)).collect()
}

fn go_on(arguments: &Arguments, is_wanted: bool) -> Result<()> {
    ensure!(is_wanted, "{}: it was not written, because of an interruption", arguments.output.display());
    Ok(())
}

/// Puts all the files in their places, or none, and reports on them.
fn finish(arguments: &Arguments, outputs: &[Output], meters: &[Meter], mut writers: Vec<Writer>) -> Result<()> {
    let order = arguments.target.order;
    for ((output, meter), writer) in outputs.iter().zip(meters).zip(&mut writers) {
        if let Some(overload) = meter.overload() {
            if arguments.fail_on_overload {
                bail!("{}: it was not written, because of {overload}", output.path.display());
            }
            let outcome =
                if output.samples.is_float() { "its floating-point samples keep the excess" } else { "it is clipped" };
            arguments.warn(&output.path, &[format!("{overload}; {outcome}")]);
        }
        output.room.label(writer, order)?;
    }
    Writer::finish_all(writers)?;
    for (output, meter) in outputs.iter().zip(meters).filter(|(output, _)| !output.is_stem) {
        arguments.warn(&output.path, order_warning(output.room, order).as_slice());
        let Some(report) = meter.report()? else { continue };
        if !arguments.also.is_empty() {
            writeln!(std::io::stdout(), "{}", printable(&output.path.display().to_string()))?;
        }
        writeln!(std::io::stdout(), "{report}")?;
    }
    Ok(())
}

impl Output<'_> {
    fn create(&self, rate: u32, order: ChannelOrder) -> Result<Writer> {
        let Self { path, room, samples, .. } = self;
        Ok(Writer::create(
            path,
            Format { channels: room.channels() as u16, rate, samples: *samples, mask: room.wave_mask(order) },
        )?)
    }
}

/// Other programs do not read our label. They take a WAV file's channels to be in the order of a channel mask.
fn order_warning(room: &Room, order: ChannelOrder) -> Option<String> {
    let layout = room.layout();
    (layout.outputs(order) != layout.outputs(ChannelOrder::Wave)).then(|| {
        format!(
            "its channels are in {} order, and most other programs will take them in WAVE order; \
             for those, use --order wave",
            if order == ChannelOrder::Film { order } else { ChannelOrder::Smpte }.name()
        )
    })
}
