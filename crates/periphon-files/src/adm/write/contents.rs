//! The audioProgrammes and the audioContents, with the audioObjects that stand for complementary groups.

use std::io::{self, Write};

use periphon_core::{Decibels, Point, Screen};

use super::markup::{Name, Number};
use super::plan::{Dialect, Plan, PlannedContent, PlannedProgramme};
use crate::programme::ContentKind;
use crate::time::Time;

/// Lower numbers in an id belong to the common definitions.
pub(super) const FIRST_ID: usize = 0x1001;

pub(super) struct ContentWriter<'a> {
    pub out: &'a mut dyn Write,
    pub plan: &'a Plan<'a>,
    pub dialect: Dialect,
    /// The length of the audio.
    pub end: Time,
    /// The number in the id of each pack's audioObject.
    pub objects: &'a [usize],
}

/// A content, with the ids that it is written under.
struct Numbered<'a> {
    content: &'a PlannedContent,
    id: usize,
    /// That of the audioObject that holds all of its own, if it is one of a complementary group.
    holder: Option<usize>,
}

impl ContentWriter<'_> {
    pub fn write(&mut self) -> io::Result<()> {
        let mut ids = FIRST_ID..;
        let mut holders = self.objects.last().map_or(FIRST_ID, |last| last + 1)..;
        let mut number = |content| Numbered {
            content,
            id: ids.next().unwrap_or_default(),
            holder: content.set.as_ref().and_then(|_| holders.next()),
        };
        let programmes = &self.plan.programmes;
        let contents: Vec<Vec<Numbered>> =
            programmes.iter().map(|programme| programme.contents.iter().map(&mut number).collect()).collect();
        for ((id, programme), contents) in (FIRST_ID..).zip(programmes).zip(&contents) {
            self.programme(id, programme, contents)?;
        }
        contents.iter().flatten().try_for_each(|content| self.content(content))?;
        contents.iter().try_for_each(|all| all.iter().try_for_each(|content| self.holder(content, all)))
    }

    fn programme(&mut self, id: usize, programme: &PlannedProgramme, contents: &[Numbered]) -> io::Result<()> {
        let name = Name(&programme.name, self.dialect.longest_name);
        let [start, end] = [Time::ZERO, self.end].map(|time| time.display(self.dialect.time_decimals));
        write!(self.out, r#"<audioProgramme audioProgrammeID="APR_{id:04x}" audioProgrammeName="{name}""#)?;
        if self.plan.deepest_ducking > 0.0 {
            write!(
                self.out,
                r#" maxDuckingDepth="{}""#,
                Number(Decibels::from_amplitude(self.plan.deepest_ducking).0)
            )?;
        }
        write!(self.out, r#" start="{start}" end="{end}">"#)?;
        for content in contents {
            write!(self.out, "<audioContentIDRef>ACO_{:04x}</audioContentIDRef>", content.id)?;
        }
        self.plan.screen.into_iter().try_for_each(|screen| write_screen(self.out, screen))?;
        writeln!(self.out, "</audioProgramme>")
    }

    fn content(&mut self, &Numbered { content, id, holder }: &Numbered) -> io::Result<()> {
        let name = Name(&content.name, self.dialect.longest_name);
        write!(self.out, r#"<audioContent audioContentID="ACO_{id:04x}" audioContentName="{name}">"#)?;
        match holder {
            Some(holder) => write!(self.out, "<audioObjectIDRef>AO_{holder:04x}</audioObjectIDRef>")?,
            None => self.references(content)?,
        }
        let dialogue = match content.kind {
            ContentKind::Dialogue => r#"<dialogue dialogueContentKind="0">1</dialogue>"#,
            ContentKind::Music => r#"<dialogue nonDialogueContentKind="1">0</dialogue>"#,
            ContentKind::Effects => r#"<dialogue nonDialogueContentKind="2">0</dialogue>"#,
            ContentKind::Unstated if self.dialect.states_mixtures => r#"<dialogue mixedContentKind="0">2</dialogue>"#,
            ContentKind::Unstated => "",
        };
        writeln!(self.out, "{dialogue}</audioContent>")
    }

    /// The first of a set among a programme's contents lists the others, which makes it the default (BS.2076 5.6.3).
    fn holder(&mut self, own: &Numbered, all: &[Numbered]) -> io::Result<()> {
        let Some((holder, (_, label))) = own.holder.zip(own.content.set.as_ref()) else { return Ok(()) };
        let name = Name(&own.content.name, self.dialect.longest_name);
        write!(self.out, r#"<audioObject audioObjectID="AO_{holder:04x}" audioObjectName="{name}">"#)?;
        self.references(own.content)?;
        let mut set = all.iter().filter(|other| other.content.set == own.content.set).filter_map(|other| other.holder);
        if set.next() == Some(holder) {
            let label = Name(label, self.dialect.longest_name);
            write!(self.out, "<audioComplementaryObjectGroupLabel>{label}</audioComplementaryObjectGroupLabel>")?;
            for other in set {
                write!(self.out, "<audioComplementaryObjectIDRef>AO_{other:04x}</audioComplementaryObjectIDRef>")?;
            }
        }
        writeln!(self.out, "</audioObject>")
    }

    fn references(&mut self, content: &PlannedContent) -> io::Result<()> {
        let mut objects = content.packs.iter().map(|&pack| self.objects[pack]);
        objects.try_for_each(|object| write!(self.out, "<audioObjectIDRef>AO_{object:04x}</audioObjectIDRef>"))
    }
}

fn write_screen(out: &mut dyn Write, screen: Screen) -> io::Result<()> {
    write!(out, r#"<audioProgrammeReferenceScreen aspectRatio="{}">"#, Number(screen.aspect_ratio))?;
    if screen.against_wall {
        let Point { x, y, z } = screen.centre.at(1.0);
        let [x, y, z, width] = [x, y, z, 2.0 * (screen.width.radians() / 2.0).tan()].map(Number);
        write!(out, r#"<screenCentrePosition X="{x}" Y="{y}" Z="{z}"/><screenWidth X="{width}"/>"#)?;
    } else {
        let [azimuth, elevation, width] =
            [screen.centre.azimuth.0, screen.centre.elevation.0, screen.width.0].map(Number);
        write!(out, r#"<screenCentrePosition azimuth="{azimuth}" elevation="{elevation}" distance="1"/>"#)?;
        write!(out, r#"<screenWidth azimuth="{width}"/>"#)?;
    }
    write!(out, "</audioProgrammeReferenceScreen>")
}
