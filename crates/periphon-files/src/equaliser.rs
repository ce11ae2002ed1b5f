//! A headphone correction, in the text form of Equalizer APO that AutoEq and Room EQ Wizard write.
//!
//! ```
//! let text = "Preamp: -6.2 dB\nFilter 1: ON PK Fc 105 Hz Gain 5.5 dB Q 0.70\n";
//! let correction = periphon_files::equaliser::parse(text)?;
//! assert_eq!(correction.ears[0].filters.len(), 1);
//! # Ok::<(), periphon_files::equaliser::EqualiserError>(())
//! ```

use std::f64::consts::FRAC_1_SQRT_2;
use std::io::Read;
use std::ops::RangeInclusive;
use std::path::Path;

use periphon_core::equaliser::{Filter, HeadphoneCorrection, MAX_FILTERS, Shape, Width};
use periphon_core::{Decibels, Hertz};

use crate::{Cause, Error, text};

const LARGEST_FILE: u64 = 1 << 16;
/// The first line of Room EQ Wizard's files. Free text follows it, up to the first filter.
const WIZARD_HEADING: &str = "Filter Settings file";
/// Equalizer APO's slope for a shelf that is given none, as a share of 12 dB an octave.
const DEFAULT_SLOPE: f64 = 0.9;
/// Its Q for a notch that is given none.
const DEFAULT_NOTCH_Q: f64 = 30.0;

/// Why some text is not a headphone correction.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum EqualiserError {
    /// A line cannot be used.
    #[error("line {line} {fault}")]
    Line {
        /// Counted from 1.
        line: usize,
        /// What is wrong with it.
        fault: LineFault,
    },
    /// It has nothing but comments.
    #[error("it has no Filter line and no Preamp line")]
    Empty,
}

/// What is wrong with a line. It reads as the rest of a sentence that begins with the line's number.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum LineFault {
    /// It is a command that is not supported, or no command at all.
    #[error("is not a Preamp, Filter or Channel line")]
    Command,
    /// It is AutoEq's other form.
    #[error("is a GraphicEQ, and only a parametric one can be used: take AutoEq's ParametricEQ file")]
    Graphic,
    /// This word has no meaning where it stands.
    #[error("has {0:?}, which is not understood there")]
    Word(String),
    /// It lacks what is named here.
    #[error("has no {0}")]
    Missing(&'static str),
    /// A number is out of its range.
    #[error("needs its {name} to be from {} to {}", range.start(), range.end())]
    Range {
        /// What the number is.
        name: &'static str,
        /// What it may be.
        range: RangeInclusive<f64>,
    },
    /// An ear has all the filters that it can have.
    #[error("is past the limit of {MAX_FILTERS} filters for one ear")]
    TooMany,
}

/// Reads a file, and returns its text with the correction that it describes.
pub fn read(path: &Path) -> Result<(String, HeadphoneCorrection), Error> {
    let read = || {
        let mut bytes = Vec::new();
        std::fs::File::open(path)?.take(LARGEST_FILE + 1).read_to_end(&mut bytes)?;
        if bytes.len() as u64 > LARGEST_FILE {
            return Err(Cause::Limit { what: "bytes", most: LARGEST_FILE });
        }
        let text = text::decode(&bytes)?;
        let correction = parse(&text).map_err(|error| Cause::Content(error.to_string()))?;
        Ok((text, correction))
    };
    read().map_err(|cause| cause.in_file(path))
}

/// Parses the text of a file.
pub fn parse(text: &str) -> Result<HeadphoneCorrection, EqualiserError> {
    let mut parser = Parser { correction: HeadphoneCorrection::default(), chosen: [true; 2], is_empty: true };
    let has_heading = text.trim_start().starts_with(WIZARD_HEADING);
    for (line, content) in (1..).zip(text.lines()) {
        match parser.line(content.split('#').next().unwrap_or_default()) {
            Err(LineFault::Command) if has_heading && parser.is_empty => {}
            result => result.map_err(|fault| EqualiserError::Line { line, fault })?,
        }
    }
    if parser.is_empty { Err(EqualiserError::Empty) } else { Ok(parser.correction) }
}

struct Parser {
    correction: HeadphoneCorrection,
    /// The ears that the last Channel line named.
    chosen: [bool; 2],
    is_empty: bool,
}

impl Parser {
    fn line(&mut self, line: &str) -> Result<(), LineFault> {
        if line.trim().is_empty() {
            return Ok(());
        }
        let (command, rest) = line.split_once(':').ok_or(LineFault::Command)?;
        let command = command.trim().trim_end_matches(|letter: char| letter.is_ascii_digit() || letter.is_whitespace());
        let mut words = Words::of(rest);
        let ears = self.correction.ears.iter_mut().zip(self.chosen).filter_map(|(ear, chosen)| chosen.then_some(ear));
        match command.to_lowercase().as_str() {
            "preamp" => {
                let gain = words.number("gain", -60.0..=40.0)?;
                words.take("dB");
                words.end()?;
                ears.for_each(|ear| ear.preamp.0 += gain);
                self.is_empty = false;
            }
            "filter" => {
                let filter = filter(&mut words)?;
                for ear in ears {
                    ear.filters.extend(filter);
                    if ear.filters.len() > MAX_FILTERS {
                        return Err(LineFault::TooMany);
                    }
                }
                self.is_empty = false;
            }
            "channel" => self.chosen = chosen_ears(words)?,
            // It names a sound card, which is the host's business.
            "device" => {}
            "graphiceq" => return Err(LineFault::Graphic),
            _ => return Err(LineFault::Command),
        }
        Ok(())
    }
}

fn chosen_ears(words: Words) -> Result<[bool; 2], LineFault> {
    let mut chosen = [false; 2];
    for word in words.0 {
        match word.to_lowercase().as_str() {
            "l" | "1" => chosen[0] = true,
            "r" | "2" => chosen[1] = true,
            "all" => chosen = [true; 2],
            _ => return Err(LineFault::Word(word)),
        }
    }
    if chosen == [false; 2] { Err(LineFault::Missing("channel")) } else { Ok(chosen) }
}

/// The numbers of a Filter line, as they are given.
#[derive(Default)]
struct Given {
    frequency: Option<Hertz>,
    gain: Option<Decibels>,
    width: Option<Width>,
    /// Of a shelf, as a share of 12 dB an octave.
    slope: Option<f64>,
}

impl Given {
    fn read(words: &mut Words) -> Result<Self, LineFault> {
        let mut given = Self::default();
        if words.starts_with_number() {
            given.slope = Some(words.number("slope", 1.0..=12.0)? / 12.0);
            words.take("dB");
        }
        loop {
            if given.frequency.is_none() && words.take("Fc") {
                given.frequency = Some(words.frequency()?);
            } else if given.gain.is_none() && words.take("Gain") {
                given.gain = Some(Decibels(words.number("Gain", -40.0..=40.0)?));
                words.take("dB");
            } else if given.width.is_none() && words.take("Q") {
                given.width = Some(Width::Q(words.number("Q", 0.01..=100.0)?));
            } else if given.width.is_none() && words.take("BW") {
                words.take("Oct");
                given.width = Some(Width::Octaves(words.number("BW", 0.01..=10.0)?));
            } else {
                return words.end().map(|()| given);
            }
        }
    }
}

/// None for a filter that is off or has no type.
fn filter(words: &mut Words) -> Result<Option<Filter>, LineFault> {
    if words.take("OFF") {
        return Ok(None);
    }
    if !words.take("ON") {
        return Err(LineFault::Missing("ON or OFF"));
    }
    let word = words.0.next().ok_or(LineFault::Missing("type of filter"))?;
    let kind = word.to_uppercase();
    let (shape, default_q): (fn(Decibels) -> Shape, Option<f64>) = match kind.as_str() {
        "NONE" => return Ok(None),
        "PK" | "PEQ" | "MODAL" => (Shape::Peak, None),
        "LS" | "LSC" => (Shape::LowShelf, None),
        "HS" | "HSC" => (Shape::HighShelf, None),
        "LP" | "LPQ" => (|_| Shape::LowPass, Some(FRAC_1_SQRT_2)),
        "HP" | "HPQ" => (|_| Shape::HighPass, Some(FRAC_1_SQRT_2)),
        "BP" => (|_| Shape::BandPass, Some(FRAC_1_SQRT_2)),
        "NO" => (|_| Shape::Notch, Some(DEFAULT_NOTCH_Q)),
        "AP" => (|_| Shape::AllPass, None),
        _ => return Err(LineFault::Word(word)),
    };
    let given = Given::read(words)?;
    let frequency = given.frequency.ok_or(LineFault::Missing("Fc"))?;
    let shape = shape(given.gain.unwrap_or_default());
    if given.gain.is_none() && matches!(shape, Shape::Peak(_) | Shape::LowShelf(_) | Shape::HighShelf(_)) {
        return Err(LineFault::Missing("Gain"));
    }
    if let Shape::LowShelf(gain) | Shape::HighShelf(gain) = shape {
        return Ok(Some(shelf(shape, gain, frequency, &given, kind.ends_with('C'))));
    }
    let width = given.width.or(default_q.map(Width::Q)).ok_or(LineFault::Missing("Q"))?;
    Ok(Some(Filter { shape, frequency, width }))
}

/// A shelf with a Q or a slope is given by its corner, unless its type says that it `is_centred`.
fn shelf(shape: Shape, gain: Decibels, frequency: Hertz, given: &Given, is_centred: bool) -> Filter {
    // The cookbook relates the two: 1/Q² = (A + 1/A)·(1/S - 1) + 2, where A² is the gain.
    let root = gain.amplitude().sqrt();
    let sum = root + root.recip();
    let (q, slope) = match (given.slope, given.width) {
        (None, Some(Width::Q(q))) => (q, Some(((q.powi(-2) - 2.0) / sum + 1.0).max(0.0).recip())),
        (slope, _) => ((sum * (slope.unwrap_or(DEFAULT_SLOPE).recip() - 1.0) + 2.0).sqrt().recip(), slope),
    };
    let to_centre =
        slope.filter(|_| !is_centred).map_or(1.0, |slope| 10f64.powf((gain.0.abs() / 80.0 / slope).min(3.0)));
    let centre = if matches!(shape, Shape::LowShelf(_)) { frequency.0 * to_centre } else { frequency.0 / to_centre };
    Filter { shape, frequency: Hertz(centre), width: Width::Q(q) }
}

/// What follows a command. A number and its unit are two words, even with no space between them.
struct Words(std::vec::IntoIter<String>);

impl Words {
    fn of(text: &str) -> Self {
        // A comma is a decimal mark in much of the world, and a page on the web may have a true minus sign.
        let text = text.replace(',', ".").replace('−', "-");
        let mut words = Vec::new();
        for word in text.split_whitespace() {
            let is_number = word.starts_with(|first: char| first.is_ascii_digit() || "+-.".contains(first));
            let number = if is_number { word.trim_end_matches(char::is_alphabetic) } else { "" };
            words
                .extend([number, &word[number.len()..]].into_iter().filter(|part| !part.is_empty()).map(str::to_owned));
        }
        Self(words.into_iter())
    }

    fn peek(&self) -> &str {
        self.0.as_slice().first().map_or("", String::as_str)
    }

    fn starts_with_number(&self) -> bool {
        self.peek().parse::<f64>().is_ok()
    }

    /// Takes the next word, if it is `word` in any letter case.
    fn take(&mut self, word: &str) -> bool {
        self.peek().eq_ignore_ascii_case(word) && self.0.next().is_some()
    }

    fn number(&mut self, name: &'static str, range: RangeInclusive<f64>) -> Result<f64, LineFault> {
        let word = self.0.next().ok_or(LineFault::Missing(name))?;
        within(word.parse().map_err(|_| LineFault::Word(word))?, name, range)
    }

    fn frequency(&mut self) -> Result<Hertz, LineFault> {
        // Room EQ Wizard writes 1,250 for 1250, and Equalizer APO takes any three decimals so.
        let has_thousands = self.peek().split_once('.').is_some_and(|(_, decimals)| decimals.len() == 3);
        let number = self.number("Fc", f64::MIN..=f64::MAX)?;
        let is_kilohertz = self.take("kHz");
        self.take("Hz");
        within(if has_thousands || is_kilohertz { 1000.0 * number } else { number }, "Fc", 1.0..=100_000.0).map(Hertz)
    }

    fn end(&mut self) -> Result<(), LineFault> {
        self.0.next().map_or(Ok(()), |word| Err(LineFault::Word(word)))
    }
}

fn within(number: f64, name: &'static str, range: RangeInclusive<f64>) -> Result<f64, LineFault> {
    if range.contains(&number) { Ok(number) } else { Err(LineFault::Range { name, range }) }
}
