//! A project's options and globs mean the same from every folder.

use crate::gate::git;
use crate::support::{Folder, Run, TOTAL, column};

fn scanned(folder: &Folder, place: &str, arguments: &str) -> String {
    let mut scan = folder.command(&format!("scan --format json {arguments}"));
    let report = Run::of(scan.current_dir(folder.join(place)))
        .exits(0)
        .json();
    column(&report["files"], "path").join(" ")
}

#[test]
fn the_configuration_is_found_above_and_its_globs_count_from_its_folder() {
    let paths = ["app/a.py", "app/gen/b.py", "app/out/c.py"];
    let folder = Folder::with(paths.map(|path| (path, TOTAL)));
    folder.write("clonehound.toml", "exclude = ['app/gen', '/out']");
    assert_eq!(scanned(&folder, "app", ""), "a.py gen/b.py out/c.py");
    git(&folder, "init");
    assert_eq!(scanned(&folder, "app", ""), "a.py out/c.py");
    assert_eq!(scanned(&folder, ".", "app"), "app/a.py app/out/c.py");
}

#[test]
fn absolute_paths_and_names_with_glob_characters_can_be_excluded() {
    let paths = ["[id]/a.py", "i/a.py", "x/i/a.py"];
    let folder = Folder::with(paths.map(|path| (path, TOTAL)));
    let without = |glob: &str| scanned(&folder, ".", &format!("--exclude {glob}"));
    assert_eq!(without("[id]"), "i/a.py x/i/a.py");
    assert_eq!(without("[id]/*.py"), "x/i/a.py");
    assert_eq!(without("/*/i"), "[id]/a.py i/a.py");
    assert_eq!(without("/????*"), "i/a.py x/i/a.py");
    let absolute = folder.join("i");
    assert_eq!(without(absolute.to_str().unwrap()), "[id]/a.py x/i/a.py");
}

#[test]
fn across_needs_two_paths() {
    Folder::new().run("scan --across").fails_with("two paths");
}
