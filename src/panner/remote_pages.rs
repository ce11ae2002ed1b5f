//! Pages of eight controls, for Bitwig's device panel and for hardware controllers.

use nice_plug::prelude::*;

use crate::panner::params::Parameters;

pub fn declare(params: &Parameters, context: &mut impl RemoteControlsContext) {
    context.add_section("Periphon", |section| {
        macro_rules! page {
            ($name:literal: $($id:ident),*) => {
                section.add_page($name, |page| { $(page.add_param(&params.$id);)* })
            };
        }
        page!("Room": x, y, z, size, divergence, zone, snap, gain);
        page!("Sphere": azimuth, elevation, distance, size, divergence, coords, snap, gain);
        page!("Shape": size, width, depth, height, divergence, divergence_range, diffuse, stereo_width);
        page!("Motion": motion, motion_extent, motion_height, motion_phase, motion_pace, motion_period, motion_rate, motion_free);
        page!("Head": head_yaw, head_pitch, head_roll, head_locked, headphone_distance);
        page!("Routing": zone, elevation_on, snap, snap_distance, screen_factor, screen_depth, anchor, input);
        page!("Level": gain, mute, lfe, ramp, trim, trim_centre, trim_surround, trim_height);
    });
}
