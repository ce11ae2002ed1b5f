//! Item selection (Tech 3388 5.2): from a programme down to the packs that it plays.

use periphon_core::Decibels;

use super::allocation::Fit;
use super::document::Document;
use super::id::Heading;
use super::packs::Refusal;
use super::references::Links;
use super::timing::TimeRepairs;
use super::value_sets;
use super::values::FormatType;
use crate::programme::interaction::AudioObject;
use crate::programme::pack::{Pack, TypeDefinition};
use crate::programme::{ContentKind, Listed, Options};
use crate::time::{Span, Time};
use crate::{Cause, Programme, limits};

/// In characters.
const LONGEST_GROUP: usize = 256;

struct Selection<'a> {
    links: Links<'a>,
    options: &'a Options,
    programme: &'a mut Programme,
    /// For each object, whether another of its complementary group was chosen.
    is_passed_over: Vec<bool>,
    /// The content that is being walked through.
    content: Option<usize>,
    repairs: TimeRepairs,
    /// How many channels have been selected.
    channels: usize,
}

/// Gives `programme` what `options` select from the document.
pub(super) fn fill(programme: &mut Programme, document: &Document, options: &Options) -> Result<(), Cause> {
    programme.objects = document.objects.iter().map(|object| object.model.clone()).collect();
    let links = Links::new(document)?;
    let is_passed_over = vec![false; document.objects.len()];
    let repairs = document.repairs;
    let mut selection = Selection { links, options, programme, is_passed_over, content: None, repairs, channels: 0 };
    let roots = selection.roots()?;
    selection.choose_complementary(roots.as_deref().unwrap_or_default())?;
    for &(content, root) in roots.iter().flatten() {
        selection.content = content;
        selection.descend(&mut vec![root])?;
    }
    if roots.is_none() {
        selection.add_packs(&[], &[], &(0..document.uids.len()).collect::<Vec<_>>(), 0)?;
    }
    selection.programme.spelling.has_faulty_times = selection.repairs.has_any();
    selection.programme.spelling.streams_name_packs = document.streams_name_packs;
    selection.repairs.warnings().for_each(|warning| programme.warn(warning));
    document.ignored.warnings().for_each(|warning| programme.warn(warning));
    let rate = programme.audio.as_ref().map(|audio| audio.rate());
    if let Some((stated, rate)) =
        document.uids.iter().filter_map(|uid| uid.rate.zip(rate)).find(|(stated, rate)| stated != rate)
    {
        programme.warn(format!("its ADM gives a sample rate of {stated} Hz, but its audio is at {rate} Hz"));
    }
    if programme.packs.is_empty() {
        programme.warn("nothing in it is selected for rendering".to_owned());
    }
    Ok(())
}

/// An object that no other holds, after the content that it is in.
type Root = (Option<usize>, usize);

/// An id wins over a name. Neither minds letter case.
fn find<'a>(mut headings: impl Iterator<Item = &'a Heading> + Clone, kind: &str, wanted: &str) -> Result<usize, Cause> {
    let by_id = headings.clone().position(|heading| heading.id.0.eq_ignore_ascii_case(wanted));
    let found = by_id.or_else(|| headings.position(|heading| heading.name.to_lowercase() == wanted.to_lowercase()));
    found.ok_or_else(|| Cause::Missing(format!("{kind} with the id or name {wanted:?}")))
}

fn listed(heading: &Heading, selected: bool) -> Listed {
    Listed { id: heading.id.to_string(), name: heading.name.clone(), selected }
}

impl Selection<'_> {
    /// The objects to start from. None if the file has only its tracks to go by.
    fn roots(&mut self) -> Result<Option<Vec<Root>>, Cause> {
        let Document { programmes, objects, .. } = self.links.document;
        let chosen = match &self.options.programme {
            Some(wanted) => {
                Some(find(programmes.iter().map(|programme| &programme.heading), "audioProgramme", wanted)?)
            }
            None => (0..programmes.len()).min_by_key(|&index| programmes[index].heading.id.0.to_ascii_uppercase()),
        };
        let Some(chosen) = chosen else {
            value_sets::apply(self.links.document, None, self.programme);
            let mut is_root = vec![true; objects.len()];
            self.links.objects.iter().flat_map(|links| &links.objects).for_each(|&inner| is_root[inner] = false);
            let mut content_of = vec![None; objects.len()];
            for (content, held) in self.links.contents.iter().enumerate() {
                held.iter().for_each(|&object| content_of[object] = Some(content));
            }
            let roots = (0..objects.len()).filter(|&index| is_root[index]).map(|index| (content_of[index], index));
            return Ok((!objects.is_empty()).then(|| roots.collect()));
        };
        let heading = &programmes[chosen].heading;
        if programmes.len() > 1 && self.options.programme.is_none() {
            self.programme.warn(format!("of its {} programmes, {heading} is selected", programmes.len()));
        }
        value_sets::apply(self.links.document, Some(&programmes[chosen]), self.programme);
        self.programme.programmes =
            (0..programmes.len()).map(|index| listed(&programmes[index].heading, index == chosen)).collect();
        self.programme.title.clone_from(&heading.name);
        self.programme.reference_screen = programmes[chosen].screen;
        self.programme.deepest_ducking = programmes[chosen].deepest_ducking.map_or(0.0, Decibels::amplitude);
        Ok(Some(self.links.programmes[chosen].iter().map(|&(content, object)| (Some(content), object)).collect()))
    }

    /// One object of each group plays: the chosen one, or else the one that lists the others.
    fn choose_complementary(&mut self, roots: &[Root]) -> Result<(), Cause> {
        let objects = &self.links.document.objects;
        let is_reached = self.reached_from(roots);
        // Several programmes may each have an object of one name, and the selected programme's own is meant.
        let mut by_reach: Vec<usize> = (0..objects.len()).collect();
        by_reach.sort_by_key(|&object| (!is_reached[object], self.links.objects[object].objects.is_empty()));
        let headings = by_reach.iter().map(|&object| &objects[object].heading);
        let wanted = self.options.complementary.iter().map(|name| find(headings.clone(), "audioObject", name));
        let wanted = wanted.map(|found| found.map(|place| by_reach[place])).collect::<Result<Vec<_>, _>>()?;
        let leaders = self.links.objects.iter().enumerate().filter(|(_, links)| !links.complementary.is_empty());
        let groups: Vec<Vec<usize>> =
            leaders.map(|(leader, links)| [&[leader], &links.complementary[..]].concat()).collect();
        if let Some(&stray) = wanted.iter().find(|object| !groups.iter().any(|group| group.contains(object))) {
            return Err(Cause::invalid(&objects[stray].heading, "is in no group of complementary objects"));
        }
        for group in groups {
            let mut members = group.iter().filter(|member| wanted.contains(member));
            let chosen = *members.next().unwrap_or(&group[0]);
            if let Some(&rival) = members.find(|&&member| member != chosen) {
                let both = format!("{} and {}", objects[chosen].heading.id, objects[rival].heading.id);
                return Err(Cause::invalid(both, "are complementary, so only one of them can be chosen"));
            }
            group.iter().filter(|&&member| member != chosen).for_each(|&member| self.is_passed_over[member] = true);
            if group.iter().any(|&member| is_reached[member]) {
                let members = group.iter().map(|&member| listed(&objects[member].heading, member == chosen));
                self.programme.groups.push(members.collect());
            }
        }
        Ok(())
    }

    /// For each object, whether it is one of the `roots` or within one.
    fn reached_from(&self, roots: &[Root]) -> Vec<bool> {
        let mut is_reached = vec![false; self.links.objects.len()];
        let mut waiting: Vec<usize> = roots.iter().map(|&(_, object)| object).collect();
        while let Some(object) = waiting.pop() {
            if !std::mem::replace(&mut is_reached[object], true) {
                waiting.extend(&self.links.objects[object].objects);
            }
        }
        is_reached
    }

    /// Adds the last object of `path`, and those within it.
    fn descend(&mut self, path: &mut Vec<usize>) -> Result<(), Cause> {
        let index = path[path.len() - 1];
        let links = &self.links.objects[index];
        self.links.spend(20 + links.objects.len() + links.packs.len() + links.uids.len())?;
        if self.is_passed_over[index]
            || self.links.document.objects[index].importance.max(0) < self.options.least_importance.into()
        {
            return Ok(());
        }
        let packs = links.packs.clone();
        let uids = links.uids.clone();
        let inner = links.objects.clone();
        if !packs.is_empty() || !uids.is_empty() {
            self.add_packs(path, &packs, &uids, links.silent_tracks)?;
        }
        for object in inner {
            path.push(object);
            self.descend(path)?;
            path.pop();
        }
        Ok(())
    }

    /// Adds the packs that `uids` carry, for the last object of `path` or for none.
    fn add_packs(&mut self, path: &[usize], packs: &[usize], uids: &[usize], silent: usize) -> Result<(), Cause> {
        let document = self.links.document;
        let object = path.last().map(|&index| &document.objects[index]);
        let place = object.map_or("the chna chunk".to_owned(), |object| object.heading.to_string());
        let (uids, coded): (Vec<usize>, Vec<usize>) =
            uids.iter().partition(|&&uid| self.links.uids[uid].channel.is_some());
        for &uid in &coded {
            let pack =
                self.links.uids[uid].pack.map_or("a pack".to_owned(), |pack| document.packs[pack].heading.to_string());
            self.programme.warn(format!("skipped a track of {pack} in {place}: it is not PCM, or names no channel"));
        }
        if uids.is_empty() && !coded.is_empty() {
            return Ok(());
        }
        let Some((allocations, fit)) = self.links.allocate(packs, &uids, silent)? else {
            let names: Vec<String> =
                packs.iter().take(8).map(|&pack| document.packs[pack].heading.to_string()).collect();
            let names = if names.is_empty() { "any pack".to_owned() } else { names.join(" and ") };
            self.programme.warn(format!("skipped {place}: its tracks are not the channels of {names}"));
            return Ok(());
        };
        match fit {
            Fit::Exact => {}
            Fit::AnyPack => self.programme.warn(format!("the tracks of {place} name the wrong pack")),
            Fit::Incomplete => {
                self.programme.warn(format!("{place} has too few tracks for its packs; the other channels are silent"))
            }
        }
        let window = object.map_or(Span::ALWAYS, |object| object.window);
        if self.programme.frames() > 0 && window.start.first_sample(self.programme.rate()) >= self.programme.frames() {
            self.programme.warn(format!("{place} starts at {} s, after the audio has ended", window.start.seconds()));
        }
        for allocation in allocations {
            let pack = &document.packs[allocation.pack].heading;
            let is_binaural = document.packs[allocation.pack].kind == FormatType::Binaural;
            let is_timed_by_frame =
                allocation.channels.iter().any(|&(channel, _)| document.channels[channel].is_timed_by_frame);
            let window = if is_timed_by_frame { Span { start: Time::ZERO, ..window } } else { window };
            match self.links.channels(&allocation, self.options.least_importance, self.programme) {
                Ok(channels) if channels.is_empty() => {}
                Ok(channels) => {
                    self.add(Pack { objects: path.to_vec(), window, is_binaural, ..Pack::new(&pack.name, channels) })?
                }
                Err(Refusal::Skip(reason)) => self.programme.warn(format!("skipped {pack} in {place}: {reason}")),
                Err(Refusal::Fatal(cause)) => return Err(cause),
            }
        }
        Ok(())
    }

    fn add(&mut self, mut pack: Pack) -> Result<(), Cause> {
        self.channels += pack.channels.len();
        limits::CHANNELS.check(self.channels)?;
        for channel in &pack.channels {
            match &channel.definition {
                TypeDefinition::Objects { motion, .. } => self.repairs.fit(&motion.blocks, pack.window),
                TypeDefinition::DirectSpeakers { blocks, .. } => self.repairs.fit(blocks, pack.window),
                TypeDefinition::Hoa(blocks) => self.repairs.fit(blocks, pack.window),
            }
        }
        let can_move = matches!(pack.channels[0].definition, TypeDefinition::Objects { .. });
        if !can_move && self.programme.is_moved(&pack) {
            let warning = format!("a positionOffset is not applied to {:?}, since only objects can move", pack.format);
            self.programme.warn(warning);
        }
        let document = self.links.document;
        if let Some(content) = self.content.map(|index| &document.contents[index]) {
            // A long name for each of many packs could fill the memory.
            pack.group = content.heading.name.chars().take(LONGEST_GROUP).collect();
            pack.kind = content.kind;
        }
        if pack.objects.iter().any(|&index| document.objects[index].is_dialogue) {
            pack.kind = ContentKind::Dialogue;
        }
        // Without audioObjects, nothing sets any limits.
        if pack.objects.is_empty() {
            pack.objects.push(self.programme.objects.len());
            self.programme.objects.push(AudioObject::free(None, &pack.format));
        }
        self.programme.packs.push(pack);
        Ok(())
    }
}
