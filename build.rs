//! Tells Cargo what the program embeds, and digests all that a record's XML is worked out with,
//! so that no release that reads better can forget to have the stored records rendered again.

use std::{
    fs,
    hash::{DefaultHasher, Hasher},
    io,
    path::Path,
};

const INPUTS: [&str; 9] = [
    "data",
    "profiles",
    "src/enrich",
    "src/identity/work",
    "src/mapping",
    "src/profile",
    "src/publish",
    "src/record",
    "src/statement",
];

fn digest(path: &Path, hasher: &mut DefaultHasher) -> io::Result<()> {
    if path.is_file() {
        // A checkout's line ends must make no difference.
        let bytes: Vec<_> = fs::read(path)?.into_iter().filter(|&byte| byte != b'\r').collect();
        hasher.write(&bytes);
        return Ok(());
    }
    let mut paths =
        fs::read_dir(path)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.sort();
    paths.iter().try_for_each(|path| digest(path, hasher))
}

fn main() -> io::Result<()> {
    // `include_dir!` cannot tell Cargo that a file was added to a folder.
    for folder in ["crosswalks", "sample-data", "messages"] {
        println!("cargo::rerun-if-changed={folder}");
    }
    let mut hasher = DefaultHasher::new();
    for input in INPUTS {
        println!("cargo::rerun-if-changed={input}");
        digest(Path::new(input), &mut hasher)?;
    }
    println!("cargo::rustc-env=READERS_DIGEST={:016x}", hasher.finish());
    Ok(())
}
