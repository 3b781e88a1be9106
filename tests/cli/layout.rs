//! The shape of the source, as docs/architecture.md gives it.

use std::{
    fs,
    path::{Path, PathBuf},
};

use crate::support::project_file;

fn sources(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| sources(&entry.unwrap().path())).collect(),
        Err(_) => Vec::from_iter(
            path.extension().is_some_and(|ending| ending == "rs").then(|| path.into()),
        ),
    }
}

/// The first name of each path that starts with `root::`, in braces or not.
fn used(path: &Path, root: &str) -> Vec<String> {
    let (text, mut names) = (fs::read_to_string(path).unwrap(), Vec::new());
    let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
    for rest in code.split(&format!("{root}::")).skip(1) {
        let name = |text: &str| {
            text.trim_start().chars().take_while(|c| c.is_alphanumeric() || *c == '_').collect()
        };
        names.push(name(rest));
        let mut depth = 0;
        for (at, c) in rest.char_indices() {
            depth += i32::from(c == '{') - i32::from(c == '}');
            match c {
                _ if depth == 0 => break,
                '{' | ',' if depth == 1 => names.push(name(&rest[at + 1..])),
                _ => {}
            }
        }
    }
    names
}

#[test]
fn a_module_uses_only_those_above_it() {
    let lib = fs::read_to_string(project_file("src/lib.rs")).unwrap();
    let order: Vec<_> =
        lib.lines().filter_map(|line| line.strip_prefix("mod ")?.strip_suffix(';')).collect();
    let mut uses = 0;
    for (index, module) in order.iter().enumerate() {
        let own = project_file("src").join(module);
        for file in [sources(&own), sources(&own.with_extension("rs"))]
            .concat()
            .iter()
            .filter(|file| file.exists())
        {
            for name in used(file, "crate") {
                assert!(
                    !order[index + 1..].contains(&name.as_str()),
                    "{} uses {name}",
                    file.display()
                );
                uses += 1;
            }
        }
    }
    assert!(uses > 100);
}

#[test]
fn no_files_of_one_folder_import_each_other() {
    let siblings = |file: &Path| -> Vec<PathBuf> {
        let files = used(file, "super")
            .into_iter()
            .map(|name| file.with_file_name(name).with_extension("rs"));
        files.filter(|other| other.exists()).collect()
    };
    let mut edges = 0;
    for file in sources(&project_file("src")).iter().filter(|file| !file.ends_with("mod.rs")) {
        let (mut open, mut seen) = (siblings(file), Vec::new());
        edges += open.len();
        while let Some(next) = open.pop() {
            assert_ne!(&next, file, "it imports itself by way of {seen:?}");
            if !seen.contains(&next) {
                open.extend(siblings(&next));
                seen.push(next);
            }
        }
    }
    assert!(edges > 50);
}
