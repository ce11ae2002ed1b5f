//! No take is lost.

use periphon_scene::{Error, ExportOptions, Profile, Scene};

use crate::{Panner, RATE, Studio, noise};

impl Studio {
    fn record(&self, panner: &mut Panner, input: &[f32]) {
        self.arm();
        panner.play(0, input);
        self.scene.stop().unwrap();
        self.scene.settle().unwrap();
    }

    fn take_numbers(&self) -> Vec<u32> {
        self.scene.overview().takes.iter().map(|take| take.number).collect()
    }

    fn export_take(&self, number: u32) -> Result<(), Error> {
        let mut options = ExportOptions::default();
        options.take = Some(number);
        self.scene.export_with(&self.master(), &options, &mut |_| true).map(drop)
    }
}

#[test]
fn arming_straight_after_stop_keeps_the_take() {
    let studio = Studio::new();
    let mut panner = Panner::new(&studio.process());
    let input = noise(1, 2 * RATE);
    studio.arm();
    panner.play(0, &input);
    for _ in 0..Scene::KEPT_TAKES + 2 {
        studio.scene.stop().unwrap();
        studio.scene.arm().unwrap();
    }
    let takes = studio.scene.settle().unwrap().takes;
    assert_eq!((takes.len(), takes[0].number, takes[0].seconds), (1, 1, Some(2.0)));
    assert!((4 * input.len() as u64..5 * input.len() as u64).contains(&takes[0].bytes));
    assert_eq!(takes[0].summary(), "0:02, 1 MB");
    studio.export_take(1).unwrap();
    assert!(studio.channel(0) == input);
    // A script that played nothing must not be handed an earlier take.
    assert!(matches!(studio.export(Profile::Ebu), Err(Error::NoCapture)));
}

#[test]
fn an_old_take_goes_only_once_it_has_been_exported_or_the_user_says_so() {
    let studio = Studio::new();
    let mut panner = Panner::new(&studio.process());
    (1..=5).for_each(|seed| studio.record(&mut panner, &noise(seed, 4800)));
    assert_eq!(studio.take_numbers(), [5, 4, 3, 2, 1]);
    assert!(studio.scene.overview().surplus_takes().map(|take| take.number).eq([1]));

    [2, 4].into_iter().for_each(|number| studio.export_take(number).unwrap());
    assert!(studio.channel(0) == noise(4, 4800));
    studio.record(&mut panner, &noise(6, 4800));
    assert_eq!(studio.take_numbers(), [6, 5, 4, 3, 1]);

    studio.scene.discard_take(1).unwrap();
    studio.scene.discard().unwrap();
    assert_eq!(studio.take_numbers(), [5, 4, 3]);
    assert!(matches!(studio.export_take(1), Err(Error::NoSuchTake(1))));
}

#[test]
fn takes_outlast_the_host() {
    let studio = Studio::new();
    let mut panner = Panner::new(&studio.process());
    (1..=2).for_each(|seed| studio.record(&mut panner, &noise(seed, 4800)));
    drop(panner);
    let _next_host = Panner::new(&studio.process());
    assert_eq!(studio.take_numbers(), [2, 1]);
}

#[test]
fn a_rate_that_does_not_suit_the_profile_is_known_before_anything_is_played() {
    let studio = Studio::new();
    let mut panner = Panner::new(&studio.process());
    assert_eq!(studio.scene.overview().rate_warning(Profile::Atmos), None);
    panner.audio_handle.activate(periphon_core::SampleRate(44_100.0), true);
    crate::eventually(|| {
        studio.scene.overview().rate_warning(Profile::Atmos).is_some_and(|it| it.contains("44100 Hz"))
    });
    assert_eq!(studio.scene.overview().rate_warning(Profile::Ebu), None);
    let _other = Panner::new(&studio.process());
    assert!(studio.scene.overview().rate_warning(Profile::Ebu).unwrap().contains("one rate"));
}
