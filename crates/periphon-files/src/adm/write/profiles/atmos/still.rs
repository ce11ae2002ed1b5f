//! The loudspeakers that 7.1.2 lacks, as objects that stand where those do.

use std::rc::Rc;

use periphon_core::model::{HeadphoneDistance, Keyframe, SpeakerBlock};
use periphon_core::{Object, Position, Renderer};

use super::{bed, objects};
use crate::Programme;
use crate::adm::write::plan::{Blocks, PlannedChannel};
use crate::writing::audio::Feed;

struct StillObject<'a> {
    /// That of the first channel that it plays.
    name: String,
    position: Position,
    mode: HeadphoneDistance,
    /// What converts the position.
    room: Rc<Renderer>,
    feeds: Vec<Feed<'a>>,
}

/// All the channels that have one place and one binaural mode share an object, since the profile has few.
pub(super) struct StillObjects<'a> {
    objects: Vec<StillObject<'a>>,
    most: usize,
}

impl<'a> StillObjects<'a> {
    pub fn new(most: usize) -> Self {
        Self { objects: Vec::new(), most }
    }

    /// Plays `feed` from the place of `block`. Returns that place, unless it would take one object too many.
    pub fn add(
        &mut self,
        name: &str,
        block: &SpeakerBlock,
        mode: HeadphoneDistance,
        room: &Rc<Renderer>,
        feed: &Feed<'a>,
    ) -> Option<Position> {
        let position = Position::Room(room.room(bed::position(block)));
        if let Some(object) = self.objects.iter_mut().find(|object| object.position == position && object.mode == mode)
        {
            object.feeds.push(feed.clone());
        } else if self.objects.len() < self.most {
            self.objects.push(StillObject {
                name: name.to_owned(),
                position,
                mode,
                room: room.clone(),
                feeds: vec![feed.clone()],
            });
        } else {
            return None;
        }
        Some(position)
    }

    pub fn into_channels(
        self,
        programme: &'a Programme,
    ) -> impl Iterator<Item = (PlannedChannel<'a>, HeadphoneDistance)> {
        self.objects.into_iter().map(move |StillObject { name, position, mode, room, feeds }| {
            let mut object = Object::default();
            object.position = position;
            let keyframes = [Keyframe { time: 0.0, metadata: (&object).into() }];
            let steps = move || objects::steps(&keyframes, &room, programme.frames(), programme.rate());
            (PlannedChannel { name, is_lfe: false, feeds, blocks: Blocks::Objects(Box::new(steps)) }, mode)
        })
    }
}
