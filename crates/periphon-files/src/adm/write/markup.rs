//! Numbers and text as they stand in the XML.

use std::fmt::{self, Display};

use quick_xml::escape::partial_escape;

/// A number with at most six decimals.
pub(super) struct Number(pub f64);

impl Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        // Adding zero turns -0 into 0.
        write!(out, "{}", (self.0 * 1e6).round() / 1e6 + 0.0)
    }
}

/// Any text, as an element's content or an attribute's value. What XML cannot hold at all is replaced.
pub(super) struct Text<'a>(pub &'a str);

impl Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let legal = self.0.replace(|letter| matches!(letter, '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}'), "\u{fffd}");
        out.write_str(&partial_escape(legal).replace('"', "&quot;"))
    }
}

/// A name, cut to the most UTF-16 units that its attribute may have. Checkers object to an empty one.
pub(super) struct Name<'a>(pub &'a str, pub usize);

impl Display for Name<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let Self(name, longest) = *self;
        let mut length = 0;
        let is_too_far = |letter: char| {
            length += letter.len_utf16();
            length > longest
        };
        let kept = name.find(is_too_far).map_or(name, |end| &name[..end]);
        Text(if kept.trim().is_empty() { "Untitled" } else { kept }).fmt(out)
    }
}
