//! Reads ADM as EBU Tech 3388 and BS.2127 read it.
//!
//! [`xml`] streams the elements into a [`Document`], and [`references`] turns its ids into indices. [`select`] then
//! walks from a programme down to its packs, for which [`allocation`] finds the tracks and [`packs`] makes channels.

mod allocation;
mod blocks;
mod bxml;
mod cartesian_beds;
mod chna;
mod common;
mod document;
mod elements;
mod fault;
mod id;
mod ignored;
mod node;
mod object;
mod packs;
mod references;
mod select;
mod timing;
mod value_sets;
mod values;
mod xml;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use periphon_core::RendererKind;
use periphon_core::model::HeadphoneDistance;

use super::dbmd::{self, Dbmd};
use crate::programme::format::FormatReader;
use crate::programme::{Options, Origin};
use crate::wav::bext::Bext;
use crate::wav::{self, Reader};
use crate::{Cause, Error, Programme, limits};
use document::Document;

const ORIGIN: Origin = Origin { name: "ADM", renderer: RendererKind::Adm };

/// Reads a WAV file that has ADM chunks, or a file of ADM's XML alone.
pub(crate) struct AdmReader;

impl FormatReader for AdmReader {
    fn read(&self, path: &Path, options: &Options) -> Result<Option<Programme>, Error> {
        let in_file = |cause: Cause| cause.in_file(path);
        if is_xml(path).map_err(in_file)? {
            read_xml(path, options).map(Some).map_err(in_file)
        } else {
            read_chunks(Reader::open(path)?, options).map_err(in_file)
        }
    }

    fn can_select(&self) -> bool {
        true
    }
}

/// Whether the first character is `<`, in any encoding.
fn is_xml(path: &Path) -> Result<bool, Cause> {
    let mut start = Vec::new();
    if path.metadata()?.is_file() {
        File::open(path)?.take(1024).read_to_end(&mut start)?;
    }
    Ok(start.iter().find(|byte| byte.is_ascii_graphic()) == Some(&b'<'))
}

/// None if the file's chunks hold no ADM.
fn read_chunks(file: Reader, options: &Options) -> Result<Option<Programme>, Cause> {
    let bext = Bext::read(&file)?;
    let mut document = Document::with_common_definitions();
    document.is_ours = bext.is_ours;
    if let Some(axml) = file.chunk(b"axml")? {
        limits::XML_BYTES.check(axml.limit())?;
        document.read(axml, options)?;
    }
    // A file that has both has the same metadata in each, or other XML in axml.
    if let Some(bxml) = file.chunk(b"bxml")?.filter(|_| document.elements == 0) {
        bxml::read(bxml, &mut document, options)?;
    }
    let has_sxml = file.has_chunk(b"sxml");
    if has_sxml && document.elements == 0 {
        return Err(Cause::invalid("its ADM", "is serial, in an sxml chunk, which is not supported"));
    }
    let mut is_mapped = vec![false; file.format().channels.into()];
    match file.chunk(b"chna")? {
        Some(chna) => chna::read(chna, &mut document, &mut is_mapped)?,
        None if document.uids.is_empty() => {}
        None => return Err(Cause::Missing("chna chunk to tie its ADM metadata to its tracks".to_owned())),
    }
    if document.uids.is_empty() && document.objects.is_empty() {
        return Ok(None);
    }
    let mut programme = Programme::empty(file.path(), ORIGIN);
    if has_sxml {
        programme.warn("the serial ADM in its sxml chunk is not supported, and is not applied".to_owned());
    }
    programme.time_reference = bext.time_reference;
    programme.spelling.is_bw64 = file.is_bw64();
    let mut dbmd = Vec::new();
    file.chunk(b"dbmd")?.map(|chunk| chunk.take(dbmd::MOST_BYTES).read_to_end(&mut dbmd)).transpose()?;
    wav::set_audio(&mut programme, vec![file]);
    let unmapped: Vec<String> =
        (1..).zip(is_mapped).filter(|(_, mapped)| !mapped).map(|(track, _)| format!("{track}")).collect();
    if !unmapped.is_empty() {
        programme
            .warn(format!("its chna chunk says nothing of these tracks, which are left out: {}", unmapped.join(" ")));
    }
    document.choose_meanings()?;
    select::fill(&mut programme, &document, options)?;
    if let Some(dbmd) = Dbmd::decode(&dbmd) {
        apply_dbmd(&mut programme, dbmd);
    }
    Ok(Some(programme))
}

fn apply_dbmd(programme: &mut Programme, dbmd: Dbmd) {
    // An LFE's mode is always Off, and says nothing.
    for channel in programme.packs.iter_mut().flat_map(|pack| &mut pack.channels).filter(|channel| !channel.is_lfe()) {
        let mode = channel.tracks.first().and_then(|first| dbmd.binaural_modes.get(first.track));
        if let Some(&mode) = mode.filter(|&&mode| mode != HeadphoneDistance::Dry) {
            channel.definition.edit_headphones(|headphones| *headphones = headphones.with_distance(mode));
        }
    }
    programme.delivery = Some(dbmd.delivery);
}

/// An XML file has no audio. Its tracks are counted in the order of their UIDs.
fn read_xml(path: &Path, options: &Options) -> Result<Programme, Cause> {
    let file = File::open(path)?;
    limits::XML_BYTES.check(file.metadata()?.len())?;
    let mut document = Document::with_common_definitions();
    document.read(file, options)?;
    if document.elements == 0 {
        return Err(Cause::Missing("ADM metadata".to_owned()));
    }
    document.uids.iter_mut().enumerate().for_each(|(track, uid)| uid.track = Some(track));
    let mut programme = Programme::empty(path, ORIGIN);
    document.choose_meanings()?;
    select::fill(&mut programme, &document, options)?;
    Ok(programme)
}
