//! MPEG-H 3D Audio items: mono WAV files, told apart by their names and by an OAM or .ham file.

mod names;
mod oam;
mod sets;
mod write;

use std::path::{Path, PathBuf};

use periphon_core::RendererKind;

use crate::programme::audio::TrackRef;
use crate::programme::format::FormatReader;
use crate::programme::{DEFAULT_RATE, Options, Origin};
use crate::wav::{self, Reader};
use crate::{Cause, Error, Programme, limits};
use names::{Member, strip_extension};
pub(crate) use write::{WrittenItem, write};

const ORIGIN: Origin = Origin { name: "MPEG-H", renderer: RendererKind::MpegH };

/// An item's folder, and its name.
struct Item {
    folder: PathBuf,
    name: String,
    /// The names of all the files in the folder, sorted.
    listing: Vec<String>,
}

impl Item {
    fn new(path: &Path, name: &str) -> Result<Self, Error> {
        let folder = path.parent().unwrap_or(Path::new("")).to_owned();
        let entries = Path::new(".").join(&folder).read_dir().map_err(|error| Cause::Read(error).in_file(path))?;
        let mut listing: Vec<String> = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok()).collect();
        listing.sort();
        Ok(Self { folder, name: name.to_owned(), listing })
    }

    /// The file with this name, in any letter case, since items come from systems that ignore it.
    ///
    /// Only names in the listing match, so the path is always inside the folder.
    fn find(&self, name: &str) -> Option<PathBuf> {
        let exact = self.listing.iter().find(|listed| *listed == name);
        let found = exact.or_else(|| self.listing.iter().find(|listed| listed.eq_ignore_ascii_case(name)));
        found.map(|listed| self.folder.join(listed))
    }

    /// The WAV files that are named as channels or HOA components of this item.
    fn members(&self) -> impl Iterator<Item = (&str, Member)> {
        self.listing.iter().filter_map(|file| {
            Member::parse(file)
                .filter(|(item, _)| item.eq_ignore_ascii_case(&self.name))
                .map(|(_, member)| (file.as_str(), member))
        })
    }
}

/// A programme that is being read, with the WAV files that have been opened for it so far.
struct Draft {
    programme: Programme,
    files: Vec<Reader>,
}

impl Draft {
    fn new(path: &Path) -> Self {
        Self { programme: Programme::empty(path, ORIGIN), files: Vec::new() }
    }

    fn rate(&self) -> u32 {
        self.files.first().map_or(DEFAULT_RATE, |file| file.format().rate)
    }

    /// Opens one of the item's WAV files as the next track.
    fn add_track(&mut self, item: &Item, file: &str) -> Result<TrackRef, Error> {
        let missing =
            || Cause::invalid(format!("its WAV file {file:?}"), "is not in its folder").in_file(&self.programme.path);
        let path = item.find(file).ok_or_else(missing)?;
        let reader = Reader::open(&path)?;
        let format = reader.format();
        if format.channels != 1 {
            let fault = format!("has {} channels, and an MPEG-H item's files have one", format.channels);
            return Err(Cause::invalid("it", fault).in_file(&path));
        }
        if let Some(first) = self.files.first() {
            if format.rate != self.rate() {
                let fault = format!("is {} Hz, but {} is at {} Hz", format.rate, first.path().display(), self.rate());
                return Err(Cause::invalid("its sample rate", fault).in_file(&path));
            }
            if reader.frames() != first.frames() {
                self.programme.warn("its WAV files differ in length; the shorter ones end in silence".to_owned());
            }
        }
        self.files.push(reader);
        limits::TRACKS.check(self.files.len()).map_err(|cause| cause.in_file(&self.programme.path))?;
        Ok(TrackRef::new(self.files.len() - 1))
    }

    fn finish(mut self) -> Programme {
        wav::set_audio(&mut self.programme, self.files);
        self.programme
    }
}

/// Reads an item by any of its files, or by its name.
pub(crate) struct ItemReader;

impl FormatReader for ItemReader {
    fn read(&self, path: &Path, options: &Options) -> Result<Option<Programme>, Error> {
        let Some(file) = path.file_name().and_then(|name| name.to_str()) else { return Ok(None) };
        let mut draft = Draft::new(path);
        if !path.is_file() {
            return first_file(path, file).map_or(Ok(None), |first| self.read(&first, options));
        } else if let Some(name) = strip_extension(file, "oam") {
            oam::read(&Item::new(path, name)?, &mut draft, options, true)?;
        } else if let Some(name) = strip_extension(file, "ham") {
            sets::read_hoa(&Item::new(path, name)?, None, &mut draft)?;
        } else if let Some(metadata) = objects_beside(path, file) {
            return self.read(&metadata, options);
        } else if let Some((name, member)) = Member::parse(file) {
            // A multichannel master may well have a name like these.
            if Reader::open(path)?.format().channels != 1 {
                return Ok(None);
            }
            let item = Item::new(path, name)?;
            match member {
                Member::Harmonic { order, .. } => sets::read_hoa(&item, Some(order), &mut draft)?,
                _ => sets::read_channels(&item, item.members().map(|(file, _)| file), &mut draft)?,
            }
        } else {
            return Ok(None);
        }
        Ok(Some(draft.finish()))
    }

    /// An OAM file's objects are read whether or not their WAV files are there.
    fn read_metadata(&self, path: &Path) -> Result<Option<Programme>, Error> {
        let options = Options::default();
        let name = path.file_name().and_then(|file| strip_extension(file.to_str()?, "oam"));
        let Some(name) = name.filter(|_| path.is_file()) else { return self.read(path, &options) };
        let mut draft = Draft::new(path);
        oam::read(&Item::new(path, name)?, &mut draft, &options, false)?;
        Ok(Some(draft.finish()))
    }
}

/// A file of the item that `path` is the name of: its metadata if it has any, or else one of its WAV files.
fn first_file(path: &Path, name: &str) -> Option<PathBuf> {
    let item = Item::new(path, name).ok()?;
    let metadata = ["oam", "ham"].iter().find_map(|extension| item.find(&format!("{name}.{extension}")));
    metadata.or_else(|| item.members().next().map(|(file, _)| item.folder.join(file))).filter(|first| first.is_file())
}

/// The OAM file of the item that an object's or a channel's mono WAV file belongs to.
fn objects_beside(path: &Path, file: &str) -> Option<PathBuf> {
    let name = match Member::parse(file) {
        Some((_, Member::Harmonic { .. })) => return None,
        Some((name, _)) => name,
        None => strip_extension(file, "wav")?.rsplit_once('_').filter(|(_, number)| number.parse::<u16>().is_ok())?.0,
    };
    let metadata = Item::new(path, name).ok()?.find(&format!("{name}.oam")).filter(|found| found.is_file())?;
    Reader::open(path).is_ok_and(|reader| reader.format().channels == 1).then_some(metadata)
}
