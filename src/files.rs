//! Files that take their place whole or not at all.

use std::{
    fs::{self, File},
    io::{self, Read},
    path::{Path, PathBuf},
};

use tempfile::NamedTempFile;

/// A temporary file from which a rename leads to its path. Dropping it leaves nothing behind.
pub struct Draft {
    file: NamedTempFile,
    path: PathBuf,
}

impl Draft {
    pub fn of(path: &Path) -> io::Result<Self> {
        // A link stays a link, and the file that it leads to is replaced.
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        // Not `tempfile_in`, whose files only their owner can read.
        let file = tempfile::Builder::new()
            .prefix(".tcm-oai-")
            .make_in(folder_of(&path), |path| File::create_new(path))?;
        // A file that was kept from other users stays so.
        if let Ok(earlier) = fs::metadata(&path) {
            if earlier.permissions().readonly() {
                return Err(io::ErrorKind::PermissionDenied.into());
            }
            file.as_file().set_permissions(earlier.permissions())?;
        }
        Ok(Self { file, path })
    }

    pub fn file(&self) -> &File {
        self.file.as_file()
    }

    pub fn temporary_path(&self) -> &Path {
        self.file.path()
    }

    pub fn replace(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file.persist(&self.path)?;
        sync_folder(&self.path)
    }

    /// Fails if the path is taken.
    pub fn create(self) -> io::Result<()> {
        self.file().sync_all()?;
        self.file.persist_noclobber(&self.path)?;
        sync_folder(&self.path)
    }
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Until its folder is on the disk, a power cut can take a rename back.
fn sync_folder(path: &Path) -> io::Result<()> {
    // Windows opens no folder as a file, and some network file systems sync none.
    match File::open(folder_of(path)).map(|folder| folder.sync_all()) {
        Ok(Err(error)) if error.kind() != io::ErrorKind::InvalidInput => Err(error),
        _ => Ok(()),
    }
}

/// The start of a regular file. Empty if there is nothing at the path that could be lost.
pub fn head(path: &Path) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if path.is_file() {
        File::open(path)?.take(4096).read_to_end(&mut bytes)?;
    }
    Ok(bytes)
}

/// `tcm-oai.sqlite-wal` for `tcm-oai.sqlite`.
pub fn with_suffix(path: &Path, suffix: &str) -> PathBuf {
    let mut name = path.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

pub fn has_content(path: &Path) -> bool {
    path.metadata().is_ok_and(|file| file.is_file() && file.len() > 0)
}
