//! The token cache on disk saves parsing, and never changes a result.

use std::path::PathBuf;

use crate::support::{Folder, Run, TOTAL, function};

fn project() -> Folder {
    Folder::with((0..20).map(|n| (format!("src/{n}.py"), function(n % 15, 8))))
}

fn scan(folder: &Folder, flags: &str) -> String {
    Run::of(
        folder
            .command(&format!(
                "scan src --always-parse --format json --cache-dir cache {flags}"
            ))
            .env_remove("CLONEHOUND_NO_CACHE"),
    )
    .exits(0)
    .stdout
}

fn packs(folder: &Folder) -> Vec<PathBuf> {
    std::fs::read_dir(folder.join("cache"))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .collect()
}

#[test]
fn a_warm_cache_gives_the_same_result_without_parsing_and_notices_edits() {
    let folder = project();
    let plain = scan(&folder, "--no-cache");
    assert!(!folder.join("cache").exists());
    std::thread::scope(|scope| {
        for _ in 0..3 {
            scope.spawn(|| assert_eq!(scan(&folder, ""), plain));
        }
    });
    assert_eq!(scan(&folder, "--max-parse-seconds 0"), plain);
    folder.write("src/0.py", TOTAL);
    assert!(scan(&folder, "") == scan(&folder, "--no-cache") && scan(&folder, "") != plain);
}

#[test]
fn a_damaged_or_unusable_cache_changes_nothing() {
    let folder = project();
    let (plain, mut random) = (scan(&folder, ""), fastrand::Rng::with_seed(1));
    for round in 0..10 {
        for pack in packs(&folder) {
            let mut bytes = std::fs::read(&pack).unwrap();
            let len = bytes.len();
            let start = if round % 2 == 0 {
                0
            } else {
                len.saturating_sub(400)
            };
            for _ in 0..5 {
                bytes[random.usize(start..len)] ^= 1;
            }
            std::fs::write(pack, &bytes[..if round == 5 { len / 2 } else { len }]).unwrap();
        }
        assert_eq!(scan(&folder, ""), plain);
    }
    std::fs::remove_dir_all(folder.join("cache")).unwrap();
    folder.write("cache", "a file in the way");
    assert_eq!(scan(&folder, ""), plain);
}

#[test]
fn the_cache_is_bounded() {
    let folder = Folder::new();
    for n in 0..70 {
        folder.write("src/a.py", format!("x = {n}"));
        scan(&folder, "");
    }
    assert_eq!(packs(&folder).len(), 64);
}
