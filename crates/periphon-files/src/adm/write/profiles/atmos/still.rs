//! The loudspeakers that 7.1.2 lacks, as objects that stand where those do.

use std::rc::Rc;

use periphon_core::model::{Keyframe, SpeakerBlock};
use periphon_core::{Object, Position, Renderer};

use super::{bed, objects};
use crate::Programme;
use crate::adm::write::plan::{Blocks, Feed, PlannedChannel};

struct StillObject<'a> {
    /// That of the first channel that it plays.
    name: String,
    position: Position,
    /// What converts the position.
    room: Rc<Renderer>,
    feeds: Vec<Feed<'a>>,
}

/// All the channels that are in one place share an object, since the profile has few.
pub(super) struct StillObjects<'a> {
    objects: Vec<StillObject<'a>>,
    most: usize,
}

impl<'a> StillObjects<'a> {
    pub fn new(most: usize) -> Self {
        Self { objects: Vec::new(), most }
    }

    /// Plays `feed` from the place of `block`. Returns false if that would take one object too many.
    pub fn add(&mut self, name: &str, block: &SpeakerBlock, room: &Rc<Renderer>, feed: &Feed<'a>) -> bool {
        let position = Position::Room(room.room(bed::position(block)));
        if let Some(object) = self.objects.iter_mut().find(|object| object.position == position) {
            object.feeds.push(feed.clone());
        } else if self.objects.len() < self.most {
            self.objects.push(StillObject {
                name: name.to_owned(),
                position,
                room: room.clone(),
                feeds: vec![feed.clone()],
            });
        } else {
            return false;
        }
        true
    }

    pub fn into_channels(self, programme: &'a Programme) -> impl Iterator<Item = PlannedChannel<'a>> {
        self.objects.into_iter().map(move |StillObject { name, position, room, feeds }| {
            let mut object = Object::default();
            object.position = position;
            let keyframes = [Keyframe { time: 0.0, metadata: (&object).into() }];
            let steps = move || objects::steps(&keyframes, &room, programme.frames(), programme.rate());
            PlannedChannel { name, is_lfe: false, feeds, blocks: Blocks::Objects(Box::new(steps)) }
        })
    }
}
