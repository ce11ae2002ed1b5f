//! What the name of an item's WAV file says of its content.

use periphon_core::Direction;

/// What one WAV file is to its item.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Member {
    /// `<item>_A+030_E+00.wav`
    Channel(Direction),
    /// `<item>_LFE1.wav`, with its label.
    Lfe(&'static str),
    /// `<item>_3_21-.wav`, with the order of the whole set.
    Harmonic { order: usize, acn: usize },
}

impl Member {
    /// The item's name, and what this file is to it.
    pub fn parse(file: &str) -> Option<(&str, Self)> {
        let (rest, last) = strip_extension(file, "wav")?.rsplit_once('_')?;
        if let Some(label) = ["LFE1", "LFE2"].into_iter().find(|label| label.eq_ignore_ascii_case(last)) {
            return Some((rest, Self::Lfe(label)));
        }
        let (item, first) = rest.rsplit_once('_')?;
        let member = match *last.as_bytes() {
            [n @ b'0'..=b'9', m @ b'0'..=b'9', sign @ (b'+' | b'-')] if m <= n && (m, sign) != (b'0', b'-') => {
                let n = usize::from(n - b'0');
                let m = usize::from(m - b'0');
                let order = first.parse().ok().filter(|order| (n..=9).contains(order))?;
                Self::Harmonic { order, acn: if sign == b'+' { n * n + n + m } else { n * n + n - m } }
            }
            _ => Self::Channel(Direction::new(angle(first, 'A', 180)?, angle(last, 'E', 90)?)),
        };
        Some((item, member))
    }
}

/// The name of the file that holds one component of a set of this order.
pub(super) fn harmonic_file(item: &str, order: usize, acn: usize) -> String {
    let n = acn.isqrt();
    let centre = n * n + n;
    format!("{item}_{order}_{n}{}{}.wav", acn.abs_diff(centre), if acn < centre { '-' } else { '+' })
}

/// The name of the file that holds an object's audio.
pub(super) fn object_file(item: &str, index: usize) -> String {
    format!("{item}_{index:03}.wav")
}

/// The name of the file that holds a loudspeaker's channel, to the nearest degree.
pub(super) fn channel_file(item: &str, direction: Direction) -> String {
    let [azimuth, elevation] = [direction.azimuth.wrapped(), direction.elevation].map(|angle| angle.0.round() as i32);
    format!("{item}_A{azimuth:+04}_E{elevation:+03}.wav")
}

/// The degrees in a field such as `A+030`.
fn angle(field: &str, letter: char, most: u16) -> Option<f64> {
    let signed =
        field.strip_prefix([letter, letter.to_ascii_lowercase()]).filter(|rest| rest.starts_with(['+', '-']))?;
    signed.parse::<i16>().ok().filter(|angle| angle.unsigned_abs() <= most).map(f64::from)
}

/// The name before `extension`, which may be in any letter case.
pub(super) fn strip_extension<'a>(file: &'a str, extension: &str) -> Option<&'a str> {
    file.rsplit_once('.').filter(|(_, own)| own.eq_ignore_ascii_case(extension)).map(|(stem, _)| stem)
}
