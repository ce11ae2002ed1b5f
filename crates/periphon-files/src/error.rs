//! Why a file cannot be read or written.

use std::path::{Path, PathBuf};

use crate::text;

/// Why a file cannot be read or written. It reads as one sentence that names the file and the cause.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", file.display())]
#[non_exhaustive]
pub struct Error {
    /// The file that is at fault.
    pub file: PathBuf,
    /// What is wrong with it.
    pub cause: Cause,
}

/// What is wrong with a file. It reads as the rest of a sentence that begins with the file's name.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Cause {
    /// The system cannot read it.
    #[error("it cannot be read: {0}")]
    Read(#[from] std::io::Error),
    /// The system cannot write it.
    #[error("it cannot be written: {0}")]
    Write(std::io::Error),
    /// It is not of the kind that is described here.
    #[error("it is not {0}")]
    Kind(&'static str),
    /// It ends within the part that is named here.
    #[error("it is cut short in {0}")]
    Cut(String),
    /// It lacks what is named here.
    #[error("it has no {0}")]
    Missing(String),
    /// It is past one of the limits that the manual lists.
    #[error("it has more than {most} {what}, which is the limit")]
    Limit {
        /// What is counted.
        what: &'static str,
        /// The limit.
        most: u64,
    },
    /// Its text is in no encoding that is known.
    #[error(transparent)]
    Text(#[from] text::DecodeError),
    /// Its XML breaks the rules of XML itself.
    #[error("its XML is not well formed at byte {offset}: {message}")]
    Xml {
        /// Where in the XML the fault was found, in bytes.
        offset: u64,
        /// The parser's description of it.
        message: String,
    },
    /// An ADM element refers to one that does not exist.
    #[error("{from} refers to {to}, which the file does not define")]
    Dangling {
        /// The id of the element that has the reference.
        from: String,
        /// The id that it refers to.
        to: String,
    },
    /// What is wrong with a preset, a SOFA file or a headphone correction.
    #[error("{0}")]
    Content(String),
    /// One part of the file breaks its format's rules.
    #[error("{part} {fault}")]
    Invalid {
        /// The part, such as an ADM id or a chunk.
        part: String,
        /// What is wrong with it.
        fault: String,
    },
}

impl Cause {
    pub(crate) fn invalid(part: impl ToString, fault: impl ToString) -> Self {
        Self::Invalid { part: part.to_string(), fault: fault.to_string() }
    }

    /// The error of this cause in `file`.
    pub fn in_file(self, file: &Path) -> Error {
        Error { file: file.to_owned(), cause: self }
    }
}
