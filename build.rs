fn main() {
    // `include_dir!` cannot tell Cargo that a file was added to a folder.
    for folder in ["profiles", "crosswalks", "sample-data", "messages"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
