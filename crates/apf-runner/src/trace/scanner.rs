//! Cuts a RON text into small pieces at its punctuation, so that `ron` can parse a piece at a time.

use std::io::BufRead;

use serde::de::DeserializeOwned;

use super::{TraceError, brief};

/// The longest piece, in bytes: one field, robot or event.
const MAX_PIECE: usize = 1 << 16;

pub(super) struct Scanner<R> {
    reader: R,
    /// The line and column of the next byte.
    next: (u64, u64),
    /// The last piece, without comments and outer white space, and where it began.
    piece: Vec<u8>,
    start: (u64, u64),
}

#[derive(Clone, Copy)]
enum Context {
    Code,
    Slash,
    Text,
    Escape,
    LineComment,
    /// Block comments nest. `last` is the byte before, unless that one completed a mark.
    BlockComment {
        depth: u32,
        last: u8,
    },
}

impl<R: BufRead> Scanner<R> {
    pub(super) fn new(reader: R) -> Self {
        Self { reader, next: (1, 1), piece: Vec::new(), start: (1, 1) }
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
                context = context.after(byte, &mut self.piece);
            }
            self.reader.consume(used);
            if self.piece.len() > MAX_PIECE {
                return Err(self.error(format!("this item is longer than {MAX_PIECE} bytes")));
            }
        }
        match stop {
            Some(byte) if !stops.contains(&byte) => {
                Err(self.error(format!("the `{}` after this closes nothing", char::from(byte))))
            }
            _ => Ok(stop),
        }
    }

    pub(super) fn piece(&self) -> &[u8] {
        self.piece.trim_ascii_end()
    }

    pub(super) fn parse<T: DeserializeOwned>(&self) -> Result<T, TraceError> {
        ron::de::from_bytes(self.piece()).map_err(|error| self.error(brief(&error.code)))
    }

    /// An error at the start of the last piece.
    pub(super) fn error(&self, cause: impl Into<String>) -> TraceError {
        TraceError::Syntax { line: self.start.0, column: self.start.1, cause: cause.into() }
    }
}

impl Context {
    /// The context after `byte`, which is added to `piece` unless it is part of a comment.
    #[inline]
    fn after(self, byte: u8, piece: &mut Vec<u8>) -> Self {
        let next = match (self, byte) {
            (Self::Code, b'/') => return Self::Slash,
            (Self::Slash, b'/') => return Self::LineComment,
            (Self::Slash, b'*') => return Self::BlockComment { depth: 1, last: 0 },
            (Self::LineComment, b'\n' | b'\r') => return Self::Code,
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
            (Self::Code, b'"') | (Self::Escape, _) => Self::Text,
            (Self::Text, b'\\') => Self::Escape,
            (Self::Text, b'"') => Self::Code,
            (Self::Code | Self::Text, _) => self,
        };
        piece.push(byte);
        next
    }
}
