//! The list of renderers.

use super::definition::{Definition, Feature};
use crate::choice;
use crate::dsp::Interpolation;

/// Declares [`RendererKind`] from a list of variants, each with its id, its display name and its [`Definition`].
macro_rules! renderers {
    ($($(#[$meta:meta])* $variant:ident = $id:literal $name:literal => $definition:path,)*) => {
        choice! {
            /// A standard or a panning law that a [`Renderer`](crate::Renderer) can follow.
            RendererKind {
                $($(#[$meta])* $variant = $id $name,)*
            }
        }

        impl RendererKind {
            pub(super) fn definition(self) -> &'static Definition {
                match self {
                    $(Self::$variant => &$definition,)*
                }
            }
        }
    };
}

// Hosts store a choice by its place in the list, so a new renderer goes at the end.
renderers! {
    /// ETSI TS 103 448.
    Ac4 = "ac4" "AC-4" => super::ac4::AC4,
    /// ITU-R BS.2127.
    Adm = "adm" "ADM" => super::adm::BS_2127,
    /// EBU Tech 3388, which came before BS.2127.
    Adm2018 = "adm-2018" "ADM 2018" => super::adm::TECH_3388,
    /// ETSI TS 103 584.
    DtsUhd = "dts-uhd" "DTS-UHD" => super::dts::DTS_UHD,
    /// The object renderer of MPEG-H 3D Audio.
    MpegH = "mpeg-h" "MPEG-H" => super::mpegh::MPEG_H,
    /// Distance-based amplitude panning.
    Dbap = "dbap" "DBAP" => super::dbap::DBAP,
    /// The non-negative gains whose weighted mean position is nearest the object's.
    LeastSquares = "least-squares" "Least squares" => super::least_squares::LEAST_SQUARES,
    /// MPEG-H as it was first described, with a fixed mesh and a lowest elevation on 22.2.
    MpegHEarly = "mpeg-h-early" "MPEG-H early" => super::mpegh::MPEG_H_EARLY,
}

impl RendererKind {
    /// True for both editions of the ADM renderer.
    pub fn is_adm(self) -> bool {
        matches!(self, Self::Adm | Self::Adm2018)
    }

    /// How this renderer's gains move to a new value in a time of `samples`.
    ///
    /// DTS-UHD smooths exponentially (TS 103 584 5.2.4). The others ramp in a straight line.
    pub fn interpolation(self, samples: u32) -> Interpolation {
        (self.definition().interpolation)(samples)
    }

    /// The first release's name for [`Self::interpolation`].
    pub fn glide(self, samples: u32) -> Interpolation {
        self.interpolation(samples)
    }

    /// True if the renderer's own standard defines `feature`.
    pub(crate) fn defines(self, feature: Feature) -> bool {
        self.definition().features.contains(&feature)
    }
}
