//! Standard output, and files that appear whole or not at all.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use crate::failure::{Failure, InFile, Result};
use crate::input::is_stdin;

/// Writes a result. A reader that has closed the pipe has all that it wanted.
pub(crate) fn print(text: impl AsRef<[u8]>) -> Result<()> {
    let mut out = io::stdout().lock();
    unless_closed(out.write_all(text.as_ref()).and_then(|()| out.flush()))
}

pub(crate) fn print_json(value: &impl serde::Serialize) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = serde_json::to_writer(&mut out, value).map_err(io::Error::from);
    unless_closed(written.and_then(|()| writeln!(out)).and_then(|()| out.flush()))
}

pub(crate) fn unless_closed(result: io::Result<()>) -> Result<()> {
    match result {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(Failure::new(format_args!("standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes a line to standard error, if anybody is listening.
pub(crate) fn note(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// A user's text without the control characters that would steer a terminal.
pub(crate) fn printable(text: &str) -> String {
    text.chars().map(|letter| if letter.is_control() { ' ' } else { letter }).collect()
}

/// A word as a POSIX shell must be given it.
pub(crate) fn shell_word(word: &str) -> String {
    let plain = |letter: char| letter.is_alphanumeric() || "-_./,:+".contains(letter);
    if word.chars().all(plain) { word.into() } else { format!("'{}'", word.replace('\'', r"'\''")) }
}

/// The files that a command reads or has begun to write, none of which it may write over.
pub(crate) struct Guard(Vec<PathBuf>);

impl Guard {
    pub(crate) fn new<P: AsRef<Path>>(inputs: impl IntoIterator<Item = P>) -> Self {
        let real = |path: P| {
            let path = path.as_ref();
            fs::canonicalize(if is_stdin(path) { Path::new("/dev/stdin") } else { path }).ok()
        };
        Self(inputs.into_iter().filter_map(real).collect())
    }

    /// Begins a file. Do this before long work, so that a bad path is reported at once.
    pub(crate) fn create(&mut self, path: &Path) -> Result<OutputFile> {
        if is_stdin(path) {
            return Err(Failure::new("`-` is not a file to write; give a name"));
        }
        let existing = fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            // A device or a pipe cannot be replaced, and holds nothing to lose.
            let file = File::create(path).in_file(path)?;
            return Ok(OutputFile { path: path.into(), file, draft: None });
        }
        let target = resolve(path).in_file(path)?;
        if self.0.contains(&target) {
            let cause = "this command already reads or writes that file; choose another name";
            return Err(Failure::in_file(path, cause));
        }
        self.0.push(target.clone());
        let folder = target.parent().unwrap_or(Path::new("."));
        let draft =
            tempfile::Builder::new().prefix(".apf-").make_in(folder, |p| File::create_new(p));
        let (file, draft) = draft.in_file(path)?.into_parts();
        crate::interrupt::remove_on_exit(draft.to_path_buf());
        if let Some(existing) = existing {
            file.set_permissions(existing.permissions()).in_file(path)?;
        }
        Ok(OutputFile { path: path.into(), file, draft: Some((draft, target)) })
    }
}

/// The real path of a file that may not exist yet.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    fs::canonicalize(path).or_else(|error| {
        let absolute = std::path::absolute(path)?;
        let (folder, name) = absolute.parent().zip(absolute.file_name()).ok_or(error)?;
        Ok(fs::canonicalize(folder)?.join(name))
    })
}

/// A file that is written beside its target, and takes its place on [`commit`](Self::commit).
pub(crate) struct OutputFile {
    pub(crate) path: PathBuf,
    pub(crate) file: File,
    draft: Option<(TempPath, PathBuf)>,
}

impl OutputFile {
    /// Writes the whole content and commits it.
    pub(crate) fn save(mut self, content: impl AsRef<[u8]>) -> Result<()> {
        self.file.write_all(content.as_ref()).in_file(&self.path)?;
        self.commit()
    }

    pub(crate) fn commit(self) -> Result<()> {
        let Some((draft, target)) = self.draft else { return Ok(()) };
        self.file.sync_all().in_file(&self.path)?;
        drop(self.file);
        draft.persist(target).in_file(&self.path)
    }
}
