//! Bringing an output folder up to date, without harm to anyone's own files.

use std::collections::HashSet;
use std::fs;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use regsmith_codegen::emit::{File, MARK};

use crate::failure::{Failure, Outcome};

/// How far into a file the mark may stand. A copy of it further down is a quotation.
const HEAD: u64 = 256;

/// What must happen for some folders to match the specs.
#[derive(Default)]
pub struct Changes {
    /// The files that are missing or differ, with their content.
    pub write: Vec<(PathBuf, String)>,
    /// The generated files that no spec gives any more.
    pub remove: Vec<PathBuf>,
    /// The files that are in the way and are not generated.
    pub foreign: Vec<PathBuf>,
    /// How many files are as they should be.
    pub unchanged: usize,
}

impl Changes {
    /// Compares `folder` with the `files` that it should hold. Only the folders that hold one of them
    /// are searched for leftovers, so a book that was built below stays.
    pub fn compare(&mut self, folder: &Path, files: Vec<File>) -> Outcome {
        let wanted: HashSet<PathBuf> = files.iter().map(|file| folder.join(&file.path)).collect();
        let mut folders: Vec<&Path> = wanted.iter().filter_map(|path| path.parent()).collect();
        folders.sort();
        folders.dedup();
        for folder in folders {
            self.find_leftovers(folder, &wanted)
                .map_err(|error| Failure::file("read", folder, error))?;
        }
        for file in files {
            let path = folder.join(file.path);
            match fs::read(&path) {
                Ok(old) if is_same(&old, &file.text) => self.unchanged += 1,
                Ok(old) if !is_marked(&old) => self.foreign.push(path),
                Err(error) if error.kind() != io::ErrorKind::NotFound => {
                    return Err(Failure::file("read", &path, error));
                }
                _ => self.write.push((path, file.text)),
            }
        }
        Ok(())
    }

    fn find_leftovers(&mut self, folder: &Path, wanted: &HashSet<PathBuf>) -> io::Result<()> {
        let entries = match fs::read_dir(folder) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(()),
            entries => entries?,
        };
        // A backup such as `demo.rs.orig` has the mark too, but is not ours to remove.
        let kinds: HashSet<_> = wanted.iter().map(|path| path.extension()).collect();
        for entry in entries {
            let path = entry?.path();
            if path.is_file() && !wanted.contains(&path) && kinds.contains(&path.extension()) {
                let mut head = Vec::new();
                fs::File::open(&path)?.take(HEAD).read_to_end(&mut head)?;
                self.remove.extend(is_marked(&head).then_some(path));
            }
        }
        self.remove.sort();
        Ok(())
    }

    /// Makes the changes. Every new file is complete beside its place before the first is renamed
    /// into it, so a full disk changes nothing and no reader sees half a file.
    pub fn apply(&self) -> Outcome {
        let mut staged = Vec::new();
        for (path, text) in &self.write {
            staged.push(stage(path, text).map_err(|error| Failure::file("write", path, error))?);
        }
        for (temporary, (path, _)) in staged.into_iter().zip(&self.write) {
            temporary
                .persist(path)
                .map_err(|error| Failure::file("write", path, error))?;
        }
        for path in &self.remove {
            fs::remove_file(path).map_err(|error| Failure::file("remove", path, error))?;
        }
        Ok(())
    }
}

/// A checkout on Windows may have turned the line ends into CRLF.
fn is_same(old: &[u8], new: &str) -> bool {
    old == new.as_bytes()
        || old
            .iter()
            .copied()
            .filter(|byte| *byte != b'\r')
            .eq(new.bytes())
}

fn is_marked(content: &[u8]) -> bool {
    String::from_utf8_lossy(&content[..content.len().min(HEAD as usize)]).contains(MARK)
}

fn stage(path: &Path, text: &str) -> io::Result<tempfile::TempPath> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    // Opened like any new file, so that it gets the usual permissions and not a temporary file's.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.write_all(text.as_bytes())?;
    Ok(file.into_temp_path())
}
