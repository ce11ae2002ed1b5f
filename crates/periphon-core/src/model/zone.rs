//! Zone masks, and the one table that says what each of them means.

use super::ExcludedRegion;
use crate::choice;
use crate::{ChannelSet, Choice, Degrees};

choice! {
    /// The part of the room that may sound (TS 103 448 5.1.3). A mask acts on the loudspeakers at ear level.
    Zone {
        /// No loudspeaker is left out.
        All = "all" "All",
        /// Leaves out the back loudspeakers.
        NoBack = "no-back" "No Back",
        /// Leaves out the side loudspeakers.
        NoSides = "no-sides" "No Sides",
        /// Keeps the centre and the back loudspeakers.
        CentreBack = "centre-back" "Centre and Back",
        /// Keeps the front loudspeakers.
        Screen = "screen" "Screen Only",
        /// Keeps the side and the back loudspeakers.
        Surround = "surround" "Surround Only",
    }
}

/// A layout's loudspeakers at ear level, in the groups that zone masks tell apart.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SpeakerGroups {
    pub front: ChannelSet,
    /// The part of `front` that is in the middle.
    pub centre: ChannelSet,
    pub sides: ChannelSet,
    /// The part of `sides` that is ahead of the listener.
    pub wide: ChannelSet,
    pub back: ChannelSet,
}

/// A zone of the Dolby Atmos master profile: its name, and its ranges of X, Y and Z.
type NamedRegion = (&'static str, [(f64, f64); 3]);

/// One row of the table.
struct Definition {
    /// The loudspeakers that the mask excludes (TS 103 448 tables 4 and 5).
    speakers: fn(SpeakerGroups) -> ChannelSet,
    /// The range of azimuths that holds the same loudspeakers of a BS.2051 layout, on the left side.
    azimuths: Option<(f64, f64)>,
    /// The zones that stand for the mask in the Dolby Atmos master profile.
    named_regions: &'static [NamedRegion],
}

/// In polar regions, a loudspeaker within this many degrees of the horizontal plane is at ear level.
const EAR_LEVEL_DEGREES: f64 = 13.0;
/// The range of Z that the named zones take as ear level.
const EAR_LEVEL_Z: (f64, f64) = (-0.499, 0.499);
/// From one wall to the other.
const WHOLE: (f64, f64) = (-1.0, 1.0);
/// The named zones below and above ear level.
const NAMED_LAYERS: &[NamedRegion] = &[("ZB", [WHOLE, WHOLE, (-1.0, -0.4995)]), ("ZT", [WHOLE, WHOLE, (0.4995, 1.0)])];

impl Zone {
    fn definition(self) -> Definition {
        match self {
            Self::All => Definition { speakers: |_| ChannelSet::EMPTY, azimuths: None, named_regions: &[] },
            Self::NoBack => Definition {
                // A single surround pair serves as both the sides and the back, so it stays.
                speakers: |groups| if groups.sides.is_empty() { ChannelSet::EMPTY } else { groups.back },
                azimuths: Some((120.0, 180.0)),
                named_regions: &[("ZM1", [WHOLE, (-1.0, -0.41934), EAR_LEVEL_Z])],
            },
            Self::NoSides => Definition {
                speakers: |groups| groups.sides,
                azimuths: Some((50.0, 100.0)),
                named_regions: &[
                    ("ZM2L", [(-1.0, -0.75806), (-0.41934, 0.83871), EAR_LEVEL_Z]),
                    ("ZM2R", [(0.75806, 1.0), (-0.41934, 0.83871), EAR_LEVEL_Z]),
                ],
            },
            Self::CentreBack => Definition {
                // Without a centre loudspeaker, the front pair stays to make a phantom one.
                speakers: |SpeakerGroups { front, centre, sides, .. }| {
                    if centre.is_empty() { sides } else { (front - centre) | sides }
                },
                azimuths: Some((10.0, 100.0)),
                named_regions: &[
                    ("ZM3L", [(-1.0, -0.16129), (0.5, 1.0), EAR_LEVEL_Z]),
                    ("ZM3Lss", [(-1.0, -0.51611), (-0.707, 0.49999), EAR_LEVEL_Z]),
                    ("ZM3R", [(0.16129, 1.0), (0.5, 1.0), EAR_LEVEL_Z]),
                    ("ZM3Rss", [(0.51611, 1.0), (-0.707, 0.49999), EAR_LEVEL_Z]),
                ],
            },
            Self::Screen => Definition {
                speakers: |groups| groups.sides | groups.back,
                azimuths: Some((50.0, 180.0)),
                named_regions: &[("ZM4", [WHOLE, (-1.0, 0.83871), EAR_LEVEL_Z])],
            },
            Self::Surround => Definition {
                speakers: |groups| groups.front | groups.wide,
                azimuths: Some((0.0, 75.0)),
                named_regions: &[("ZM5", [WHOLE, (0.5, 1.0), EAR_LEVEL_Z])],
            },
        }
    }

    /// The loudspeakers that this mask excludes.
    pub(crate) fn speakers(self, groups: SpeakerGroups) -> ChannelSet {
        (self.definition().speakers)(groups)
    }

    /// The mask as ADM's polar zones. With `elevation_on` false, they also exclude all that is not at ear level.
    ///
    /// An ADM renderer finds the loudspeakers of a zone by their nominal directions, so these say the mask best.
    pub fn polar_regions(self, elevation_on: bool) -> Vec<ExcludedRegion> {
        let region = |azimuth: (f64, f64), elevation: (f64, f64)| ExcludedRegion::Polar {
            azimuth: (Degrees(azimuth.0), Degrees(azimuth.1)),
            elevation: (Degrees(elevation.0), Degrees(elevation.1)),
        };
        let mut regions = Vec::new();
        if let Some((from, to)) = self.definition().azimuths {
            let ear_level = (-EAR_LEVEL_DEGREES, EAR_LEVEL_DEGREES);
            regions.push(region((from, to), ear_level));
            regions.push(region((-to, -from), ear_level));
        }
        if !elevation_on {
            regions.push(region((-180.0, 180.0), (EAR_LEVEL_DEGREES, 90.0)));
            regions.push(region((-180.0, 180.0), (-90.0, -EAR_LEVEL_DEGREES)));
        }
        regions
    }

    /// The mask as the Cartesian zones of the Dolby Atmos master profile, each with its name.
    pub fn named_regions(self, elevation_on: bool) -> Vec<(&'static str, ExcludedRegion)> {
        let layers = if elevation_on { &[] } else { NAMED_LAYERS };
        let regions = self.definition().named_regions.iter().chain(layers);
        regions.map(|&(name, [x, y, z])| (name, ExcludedRegion::Cartesian { x, y, z })).collect()
    }

    /// The mask and the `elevation_on` whose polar or named regions are exactly `regions`, in any order.
    ///
    /// ```
    /// use periphon_core::Zone;
    ///
    /// let regions = Zone::NoBack.polar_regions(false);
    /// assert_eq!(Zone::from_regions(&regions), Some((Zone::NoBack, false)));
    /// assert_eq!(Zone::from_regions(&regions[1..]), None);
    /// ```
    pub fn from_regions(regions: &[ExcludedRegion]) -> Option<(Self, bool)> {
        let is_same =
            |own: Vec<ExcludedRegion>| own.len() == regions.len() && own.iter().all(|region| regions.contains(region));
        let mut masks = Self::ALL.iter().flat_map(|&zone| [(zone, true), (zone, false)]);
        masks.find(|&(zone, elevation_on)| {
            is_same(zone.polar_regions(elevation_on))
                || is_same(zone.named_regions(elevation_on).into_iter().map(|(_, region)| region).collect())
        })
    }
}
