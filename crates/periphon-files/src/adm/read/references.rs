//! Follows every reference in a document, so that one that dangles or loops is found at once.

use std::cell::Cell;

use super::blocks::Blocks;
use super::document::Document;
use super::id::{ElementTable, Id};
use crate::{Cause, limits};

/// BS.2076-2: stands for a track of silence.
const SILENT_TRACK: &str = "ATU_00000000";

/// The document's references as indices. Each list runs beside the table of the same name.
pub(super) struct Links<'a> {
    pub document: &'a Document,
    /// The objects of each programme's contents, each after its content.
    pub programmes: Vec<Vec<(usize, usize)>>,
    /// The objects of each content.
    pub contents: Vec<Vec<usize>>,
    pub objects: Vec<ObjectLinks>,
    pub packs: Vec<PackLinks>,
    pub uids: Vec<UidLinks>,
    /// The work that has been counted by [`Self::spend`].
    steps: Cell<u64>,
}

pub(super) struct ObjectLinks {
    pub objects: Vec<usize>,
    pub complementary: Vec<usize>,
    pub packs: Vec<usize>,
    pub uids: Vec<usize>,
    pub silent_tracks: usize,
}

pub(super) struct PackLinks {
    pub channels: Vec<usize>,
    pub packs: Vec<usize>,
    pub input: Option<usize>,
    pub output: Option<usize>,
    pub encoders: Vec<usize>,
}

#[derive(Clone, Copy)]
pub(super) struct UidLinks {
    /// None for a coded stream.
    pub channel: Option<usize>,
    pub pack: Option<usize>,
}

fn all<'a, T>(table: &ElementTable<T>, from: &Id, ids: impl IntoIterator<Item = &'a Id>) -> Result<Vec<usize>, Cause> {
    ids.into_iter().map(|to| table.follow(from, to)).collect()
}

fn one<T>(table: &ElementTable<T>, from: &Id, id: &Option<Id>) -> Result<Option<usize>, Cause> {
    id.as_ref().map(|to| table.follow(from, to)).transpose()
}

impl<'a> Links<'a> {
    pub fn new(document: &'a Document) -> Result<Self, Cause> {
        let Document { programmes, contents, objects, packs, channels, uids, .. } = document;
        let mut links = Self {
            document,
            programmes: Vec::new(),
            contents: Vec::new(),
            objects: Vec::new(),
            packs: Vec::new(),
            uids: (0..uids.len()).map(|uid| uid_links(document, uid)).collect::<Result<_, _>>()?,
            steps: Cell::new(0),
        };
        let held = contents
            .iter()
            .map(|content| all(objects, &content.heading.id, &content.objects))
            .collect::<Result<Vec<_>, _>>()?;
        for programme in programmes.iter() {
            let own = all(contents, &programme.heading.id, &programme.contents)?;
            links.spend(own.iter().map(|&content| held[content].len()).sum())?;
            let objects_of = |content: usize| held[content].iter().map(move |&object| (content, object));
            links.programmes.push(own.into_iter().flat_map(objects_of).collect());
        }
        links.contents = held;
        for object in objects.iter() {
            let id = &object.heading.id;
            let real = all(uids, id, object.uids.iter().filter(|uid| !uid.0.eq_ignore_ascii_case(SILENT_TRACK)))?;
            links.objects.push(ObjectLinks {
                objects: all(objects, id, &object.objects)?,
                complementary: all(objects, id, &object.complementary)?,
                packs: all(packs, id, &object.packs)?,
                silent_tracks: object.uids.len() - real.len(),
                uids: real,
            });
        }
        for pack in packs.iter() {
            let id = &pack.heading.id;
            links.packs.push(PackLinks {
                channels: all(channels, id, &pack.channels)?,
                packs: all(packs, id, &pack.packs)?,
                input: one(packs, id, &pack.matrix.input)?,
                output: one(packs, id, &pack.matrix.output)?,
                encoders: all(packs, id, &pack.matrix.encoders)?,
            });
        }
        // Either end of an encoder and its decoder may name the other.
        for (encoder, pack) in packs.iter().enumerate() {
            for decoder in all(packs, &pack.heading.id, &pack.matrix.decoders)? {
                links.packs[decoder].encoders.push(encoder);
            }
        }
        for channel in channels.iter() {
            let Blocks::Matrix(blocks) = &channel.blocks else { continue };
            let inputs =
                blocks.iter().flat_map(|block| block.coefficients.iter().map(|it| &it.input).chain(&block.output));
            all(channels, &channel.heading.id, inputs)?;
        }
        refuse_loops(objects.len(), |index| (&objects[index].heading.id, &links.objects[index].objects))?;
        refuse_loops(packs.len(), |index| (&packs[index].heading.id, &links.packs[index].packs))?;
        Ok(links)
    }

    /// Counts work whose amount the file decides, and fails once that is past the limit.
    pub fn spend(&self, steps: usize) -> Result<(), Cause> {
        self.steps.set(self.steps.get().saturating_add(steps as u64));
        limits::STEPS.check(self.steps.get())
    }
}

fn uid_links(document: &Document, index: usize) -> Result<UidLinks, Cause> {
    let uid = &document.uids[index];
    Ok(UidLinks { pack: one(&document.packs, &uid.id, &uid.pack)?, channel: document.channel_of_uid(index)? })
}

/// Tech 3388 5.2: refuses elements that hold themselves, or that nest past the limit.
fn refuse_loops<'a>(count: usize, element: impl Fn(usize) -> (&'a Id, &'a Vec<usize>)) -> Result<(), Cause> {
    // Each round settles the elements whose children are all settled, so what is left nests deeper still.
    let mut is_settled = vec![false; count];
    let mut left: Vec<usize> = (0..count).collect();
    for _ in 0..limits::NESTING.most {
        let (ready, waiting): (Vec<_>, _) =
            left.iter().partition(|&&index| element(index).1.iter().all(|&child| is_settled[child]));
        ready.into_iter().for_each(|index| is_settled[index] = true);
        left = waiting;
    }
    // A walk down through what is left either comes back on itself, or shows that the nesting is only too deep.
    let mut at = left.first().copied();
    let mut seen = vec![false; count];
    while let Some(index) = at {
        if std::mem::replace(&mut seen[index], true) {
            return Err(Cause::invalid(element(index).0, "holds itself, through a loop of references"));
        }
        at = element(index).1.iter().copied().find(|&child| !is_settled[child]);
    }
    if left.is_empty() { Ok(()) } else { Err(limits::NESTING.exceeded()) }
}
