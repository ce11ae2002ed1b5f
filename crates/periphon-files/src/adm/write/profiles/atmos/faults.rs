//! The rules of the profile that a master may break, as far as they show once it has been read.

use periphon_core::Zone;

use super::{bed, objects};
use crate::Programme;
use crate::adm::write::plan::Fault;
use crate::programme::ATMOS_TITLE;
use crate::programme::motion::{Motion, ObjectBlock, Style};
use crate::programme::pack::{Channel, Pack, TypeDefinition};
use crate::time::{Span, Timed};
use crate::wav::SampleFormat;

pub(super) const RATES: [u32; 2] = [48_000, 96_000];
pub(super) const MOST_OBJECTS: usize = 118;
const MOST_TRACKS: usize = 128;
pub(super) const LONGEST_NAME: usize = 64;

pub(super) fn of(programme: &Programme) -> Vec<Fault> {
    let rate = programme.rate();
    let tracks = programme.audio.as_ref().map_or(0, |audio| audio.tracks());
    let count = programme.channels().filter(|(_, channel)| channel.motion().is_some()).count();
    let of_whole = [
        Fault::unless(RATES.contains(&rate), format!("Its rate is {rate} Hz, and not 48 or 96 kHz")),
        Fault::unless(programme.sample_format() == Some(SampleFormat::Int24), "Its samples are not of 24 bits"),
        Fault::unless(tracks <= MOST_TRACKS, format!("It has {tracks} tracks, and the most is {MOST_TRACKS}")),
        Fault::unless(count <= MOST_OBJECTS, format!("It has {count} objects, and the most is {MOST_OBJECTS}")),
        Fault::unless(!programme.spelling.is_bw64, "It is BW64, and not RF64"),
        Fault::unless(programme.delivery.is_some(), "It has no Atmos segment in a dbmd chunk"),
        Fault::unless(
            programme.programmes.len() == 1 && programme.title == ATMOS_TITLE,
            format!("It does not have one programme, named {ATMOS_TITLE}"),
        ),
        Fault::unless(programme.groups.is_empty(), "It has complementary objects"),
    ];

    let channels = |what: &str, is_faulty: &dyn Fn(&Pack, &Channel) -> bool| {
        let faulty = programme.channels().filter(|(pack, channel)| is_faulty(pack, channel));
        Fault::of(what, faulty.map(|(pack, _)| programme.name_of(pack)))
    };
    let motions = |what: &str, is_faulty: &dyn Fn(&Pack, &Motion) -> bool| {
        channels(what, &|pack, channel| channel.motion().is_some_and(|motion| is_faulty(pack, motion)))
    };
    let styles = |what: &str, is_faulty: fn(&Style) -> bool| motions(what, &|_, all| all.styles.iter().any(is_faulty));
    let blocks = |what: &str, is_faulty: fn(&ObjectBlock) -> bool| {
        motions(what, &|_, motion| motion.blocks.iter().any(|block| is_faulty(&block.value)))
    };
    let is_long = |name: &str| name.encode_utf16().count() > LONGEST_NAME;
    let of_channels = [
        channels(&format!("A name has more than {LONGEST_NAME} characters"), &|pack, channel| {
            [programme.name_of(pack), &pack.format, &pack.group, &channel.name].into_iter().any(is_long)
        }),
        channels("An audioObject is nested, or lets a listener change it", &|pack, _| {
            pack.objects.len() > 1 || programme.objects_of(pack).any(|object| object.has_stated_limits())
        }),
        channels("It has Ambisonics", &|_, channel| matches!(channel.definition, TypeDefinition::Hoa(_))),
        channels("A bed's channel is not one of the profile's", &|_, channel| {
            let TypeDefinition::DirectSpeakers { blocks, .. } = &channel.definition else { return false };
            !matches!(&blocks[..], [Timed { span: Span::ALWAYS, value }] if bed::is_allowed(value))
        }),
        motions("An object does not move in the profile's steps, from the start to the end", &|pack, motion| {
            !objects::is_stepped(motion, pack.window, programme.length())
        }),
        styles("An object is not Cartesian", |style| !style.has_xyz),
        styles("An object has divergence", |style| style.divergence.is_some_and(|it| it.value > 0.0)),
        styles("An object is tied to the screen", |style| style.screen_ref || style.edge_lock.is_some()),
        styles("A zone is not one of the profile's", |style| Zone::from_regions(&style.regions).is_none()),
        blocks("An object's width, depth and height differ", |it| it.width != it.depth || it.width != it.height),
        blocks("An object is partly diffuse", |block| block.diffuse.fract() != 0.0),
        // Dolby's tools give an object a gain of 0 while it is not in use.
        blocks("An object has a gain", |block| block.gain != 1.0 && block.gain != 0.0),
    ];
    of_whole.into_iter().chain(of_channels).flatten().collect()
}
