//! Flags, their reasons and the warnings, in each format of `compare`.

use crate::support::{Folder, function};

/// Thirty strangers with one function in common, and a copy of the first.
fn class() -> Folder {
    let work = |seed| function(1000, 4) + &function(seed, 30);
    let folder = Folder::with((0..30).map(|seed| (format!("class/s{seed}/m.py"), work(seed))));
    folder.write("class/copy/m.py", work(0));
    folder
}

#[test]
fn text_ends_with_the_number_of_flags_and_says_when_it_hides_one() {
    let folder = class();
    let text = folder.run("compare class").exits(0).stdout;
    assert!(text.contains("1.00  copy  s0  FLAGGED"), "{text}");
    assert!(text.ends_with("1 pair is flagged.\n"), "{text}");
    let text = folder.run("compare class --top 0").exits(0).stdout;
    assert!(text.contains("1 of them flagged"), "{text}");
}

#[test]
fn warnings_reach_the_user_without_pairs_and_beside_pseudonyms() {
    let folder = Folder::with([("class/a/m.py", "x = 1"), ("class/b/m.py", "print(2)")]);
    let run = folder.run("compare class --format csv").exits(0);
    assert_eq!(run.stdout.lines().count(), 1);
    assert!(run.stderr.contains("too small"), "{}", run.stderr);
    let text = folder.run("compare class").exits(0).stdout;
    assert!(text.starts_with("Warning: ") && text.ends_with("Nobody is flagged.\n"));

    let work = |seed| function(1000, 30) + &function(seed, 10);
    let with_starter = Folder::with((0..4).map(|seed| (format!("class/s{seed}/m.py"), work(seed))));
    for folder in [folder, with_starter] {
        let html = folder.run("compare class --format html").exits(0).stdout;
        assert!(html.matches("Warning:").count() > 1);
        assert!(!html.contains("only without pseudonyms"));
    }
}
