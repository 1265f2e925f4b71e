//! Cuts a RON text into small pieces at its punctuation, so that `ron` can parse a piece at a time.

use std::io::BufRead;

use serde::de::DeserializeOwned;

use super::trace::{TraceError, brief};

/// The longest piece, in bytes: one field, robot or event.
const MAX_PIECE: usize = 1 << 16;

pub(super) struct Scanner<R> {
    reader: R,
    /// The line and column of the next byte.
    next: (u64, u64),
    /// The last piece, with a space for each comment, and where it began.
    piece: Vec<u8>,
    start: (u64, u64),
    /// What the text has before its value, such as `#![enable(..)]`. It applies to every piece.
    attributes: Vec<u8>,
}

#[derive(Clone, Copy)]
enum Context {
    Code,
    Slash,
    Text,
    Escape,
    /// In `r#"..."#`. After a quote, `missing` counts the hashes that would still close it.
    RawText {
        hashes: usize,
        missing: Option<usize>,
    },
    LineComment,
    /// Block comments nest. `last` is the byte before, unless that one completed a mark.
    BlockComment {
        depth: u32,
        last: u8,
    },
}

impl<R: BufRead> Scanner<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, next: (1, 1), piece: Vec::new(), start: (1, 1), attributes: Vec::new() }
    }

    /// Reads a piece up to one of `stops` outside brackets, strings and comments, and returns that
    /// byte.
    pub(super) fn until(&mut self, stops: &[u8]) -> Result<u8, TraceError> {
        self.scan(stops)?.ok_or(TraceError::CutOff { line: self.next.0 })
    }

    /// As [`until`](Self::until), with `None` at the end of the text.
    pub(super) fn scan(&mut self, stops: &[u8]) -> Result<Option<u8>, TraceError> {
        self.piece.clear();
        let (mut context, mut depth, mut stop) = (Context::Code, 0u32, None);
        while stop.is_none() {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() {
                break;
            }
            let mut used = 0;
            for &byte in &buffer[..buffer.len().min(MAX_PIECE)] {
                used += 1;
                if self.piece.is_empty() {
                    self.start = self.next;
                }
                self.next = if byte == b'\n' {
                    (self.next.0 + 1, 1)
                } else {
                    (self.next.0, self.next.1 + 1)
                };
                if let Context::Code = context {
                    match byte {
                        b' ' | b'\t' | b'\r' | b'\n' if self.piece.is_empty() => continue,
                        _ if depth == 0 && stops.contains(&byte) => {
                            stop = Some(byte);
                            break;
                        }
                        b'(' | b'[' => depth += 1,
                        b')' | b']' if depth > 0 => depth -= 1,
                        b')' | b']' => {
                            stop = Some(byte);
                            break;
                        }
                        _ => {}
                    }
                }
                // RON ends a line comment at a line feed alone, but some files have only returns.
                let byte = if (byte, self.next.0) == (b'\r', 1) && context.is_line_comment() {
                    b'\n'
                } else {
                    byte
                };
                context = context.after(byte, &mut self.piece);
            }
            self.reader.consume(used);
            if self.piece.len() > MAX_PIECE {
                return Err(self.error(format!("this item is longer than {MAX_PIECE} bytes")));
            }
        }
        match stop {
            None if matches!(context, Context::BlockComment { .. } | Context::Slash) => {
                Err(TraceError::CutOff { line: self.next.0 })
            }
            Some(byte) if !stops.contains(&byte) => {
                Err(self.error(format!("the `{}` after this closes nothing", char::from(byte))))
            }
            _ => Ok(stop),
        }
    }

    /// Whether the piece is this identifier, or with `""`, only white space.
    pub(super) fn is_word(&self, word: &str) -> bool {
        let text = str::from_utf8(&self.piece).map(|text| text.trim_matches(is_space));
        text.is_ok_and(|text| {
            text == word || !word.is_empty() && text.strip_prefix("r#") == Some(word)
        })
    }

    /// If the piece is `name`, after any attributes, keeps those and says whether they are sound.
    pub(super) fn take_attributes(&mut self, name: &str) -> Option<Result<(), TraceError>> {
        let text = str::from_utf8(&self.piece).ok()?.trim_start_matches('\u{feff}');
        let before = text.trim_matches(is_space).strip_suffix(name)?;
        let before = before.strip_suffix("r#").unwrap_or(before).trim_matches(is_space);
        if !before.is_empty() && !before.starts_with('#') {
            return None;
        }
        self.attributes = before.into();
        self.piece = b"()".into();
        Some(self.parse())
    }

    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T, TraceError> {
        let parsed = match self.attributes.is_empty() {
            true => ron::de::from_bytes(&self.piece),
            false => ron::de::from_bytes(&[&self.attributes[..], &self.piece].concat()),
        };
        parsed.map_err(|error| self.error(brief(&error.code)))
    }

    /// An error at the start of the last piece.
    pub(super) fn error(&self, cause: impl Into<String>) -> TraceError {
        TraceError::Syntax { line: self.start.0, column: self.start.1, cause: cause.into() }
    }
}

/// White space, as RON has it.
fn is_space(letter: char) -> bool {
    matches!(
        letter,
        ' ' | '\t'..='\r' | '\u{85}' | '\u{200e}' | '\u{200f}' | '\u{2028}' | '\u{2029}'
    )
}

impl Context {
    fn is_line_comment(self) -> bool {
        matches!(self, Self::LineComment)
    }

    /// The context that a quote opens after `code`.
    fn of_quote(code: &[u8]) -> Self {
        let hashes = code.iter().rev().take_while(|&&byte| byte == b'#').count();
        match code[..code.len() - hashes].last() {
            Some(b'r') => Self::RawText { hashes, missing: None },
            _ => Self::Text,
        }
    }

    /// The context after `byte`, which is added to `piece` unless it is part of a comment.
    #[inline]
    fn after(self, byte: u8, piece: &mut Vec<u8>) -> Self {
        let next = match (self, byte) {
            (Self::Code, b'/') => return Self::Slash,
            (Self::Slash, b'/' | b'*') => {
                // A comment parts the tokens on its two sides.
                piece.extend(piece.last().is_some_and(|&last| last != b' ').then_some(b' '));
                let block = Self::BlockComment { depth: 1, last: 0 };
                return if byte == b'/' { Self::LineComment } else { block };
            }
            (Self::LineComment, b'\n') => return Self::Code,
            (Self::LineComment, _) => return self,
            (Self::BlockComment { depth, last }, _) => {
                return match (last, byte) {
                    (b'*', b'/') if depth == 1 => Self::Code,
                    (b'*', b'/') => Self::BlockComment { depth: depth - 1, last: 0 },
                    (b'/', b'*') => Self::BlockComment { depth: depth.saturating_add(1), last: 0 },
                    _ => Self::BlockComment { depth, last: byte },
                };
            }
            (Self::Slash, _) => {
                piece.push(b'/');
                Self::Code
            }
            (Self::Code, b'"') => Self::of_quote(piece),
            (Self::RawText { hashes, missing }, _) => {
                let missing = match byte {
                    b'"' => Some(hashes),
                    b'#' => missing.map(|missing| missing - 1),
                    _ => None,
                };
                if missing == Some(0) { Self::Code } else { Self::RawText { hashes, missing } }
            }
            (Self::Escape, _) => Self::Text,
            (Self::Text, b'\\') => Self::Escape,
            (Self::Text, b'"') => Self::Code,
            (Self::Code | Self::Text, _) => self,
        };
        piece.push(byte);
        next
    }
}
