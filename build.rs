//! Has Cargo build again when a file that the binary embeds is added or changed.

fn main() {
    // These are embedded by macros, which cannot tell Cargo about a new file.
    for folder in ["migrations", "web", "examples/demo"] {
        println!("cargo::rerun-if-changed={folder}");
    }
}
