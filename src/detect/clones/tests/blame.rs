//! Which lines a check blames.

use super::{Files, blamed, check, documents};
use crate::detect::clones::{self, CloneOptions};

/// Python statements of one line each, whose shapes no other seed gives. Each has about 14 tokens.
fn lines(seed: u64, count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let mut text = String::new();
    for _ in 0..count {
        let [p, q, r] = [(); 3]
            .map(|()| ["+", "-", "*", "/", "%", "&", "^", "<<", "//", "**"][random.usize(..10)]);
        let [a, b, c, d] = [(); 4].map(|()| ["low", "high", "step", "rest"][random.usize(..4)]);
        text += &match random.usize(..3) {
            0 => format!("    {a} = {b} {p} scale({c} {q} {d}) {r} 2\n"),
            1 => format!("    {a}[{b} {p} 1] = {c} {q} {d} {r} {a}\n"),
            _ => format!("    {a}.add({b} {p} {c} {q} {d}, {a} {r} 3)\n"),
        };
    }
    text
}

fn function(name: &str, body: &str) -> String {
    format!("def {name}(low, high):\n{body}")
}

#[test]
fn of_equal_shapes_the_one_that_is_spelt_anew_is_blamed() {
    let old = function("disk", &lines(1, 6));
    let new = old.replace("disk", "net").replace("low", "first");
    for (after, place) in [
        (new.clone() + &old, "a.py:1-7"),
        (old.clone() + &new, "a.py:8-14"),
    ] {
        assert_eq!(
            blamed(&check(&[("a.py", &old)], &[("a.py", &after)])),
            [place]
        );
    }
    // With nothing spelt as before in its old file, the function has moved.
    let new = new
        .replace("high", "last")
        .replace("step", "by")
        .replace("rest", "more");
    let moved = check(&[("a.py", &old)], &[("a.py", &new), ("b.py", &old)]);
    assert_eq!(blamed(&moved), ["a.py:1-7"]);
}

#[test]
fn a_baseline_blames_the_new_function_of_a_file() {
    let [a, b, c] = ["a", "b", "c"].map(|name| function(name, &lines(1, 6)));
    let scan = |files: Files| clones::scan(documents(files), CloneOptions::default()).unwrap();
    let baseline = scan(&[("a.py", &a), ("b.py", &b)]).baseline();
    let report = scan(&[("a.py", &(c + "x = 1\n" + &a)), ("b.py", &b)]).added_to(&baseline);
    assert_eq!(blamed(&report), ["a.py:1-7"]);
}

#[test]
fn a_block_that_starts_like_its_original_is_blamed_as_a_whole() {
    let block = |callee: &str| format!("{}    {callee}(low)\n{}", lines(1, 4), lines(2, 2));
    let before = function("f", &(lines(3, 20) + &block("old")));
    let after = function("f", &(lines(3, 20) + &block("new") + &block("old")));
    assert_eq!(
        blamed(&check(&[("a.py", &before)], &[("a.py", &after)])),
        ["a.py:22-28"]
    );
}

#[test]
fn the_same_fix_in_both_copies_passes_however_long() {
    let copy = |name, fix: &str| function(name, &(lines(1, 3) + fix + &lines(2, 3)));
    let before = [("a.py", &*copy("a", "")), ("b.py", &*copy("b", ""))];
    for length in [1, 5, 40] {
        let fix = lines(3, length);
        let after = [("a.py", &*copy("a", &fix)), ("b.py", &*copy("b", &fix))];
        assert!(check(&before, &after).clones.is_empty());
        let with_third = [after[0], after[1], ("c.py", &*copy("c", &fix))];
        assert_eq!(
            blamed(&check(&before, &with_third)),
            [format!("c.py:1-{}", 7 + length)]
        );
    }
}

#[test]
fn so_does_the_same_fix_in_copies_that_differ_right_beside_it() {
    let copy =
        |own: &str, fix: &str| function("f", &[&lines(1, 4), own, fix, own, &lines(2, 4)].concat());
    let [ours, theirs, fix] = ["    pass\n", "    del low\n", &lines(3, 8)];
    let before = [("a.py", &*copy(ours, "")), ("b.py", &*copy(theirs, ""))];
    assert!(
        check(
            &before,
            &[("a.py", &copy(ours, fix)), ("b.py", &copy(theirs, fix))]
        )
        .clones
        .is_empty()
    );
}

#[test]
fn an_old_clone_excuses_no_new_copy_beside_it() {
    let (old, new) = (function("old", &lines(1, 8)), function("new", &lines(2, 6)));
    let both = old.clone() + &new;
    let after = [("a.py", &*both), ("b.py", &*both)];
    assert_eq!(
        blamed(&check(&[("a.py", &old), ("b.py", &old)], &after)),
        ["a.py:10-16", "b.py:10-16"]
    );
    assert_eq!(
        blamed(&check(&[("a.py", &both), ("b.py", &old)], &after)),
        ["b.py:10-16"]
    );
}

#[test]
fn the_same_block_in_two_unrelated_functions_fails() {
    let with = |seed, block: &str| function("f", &(lines(seed, 4) + block));
    let block = lines(9, 6);
    let report = check(
        &[("a.py", &with(1, "")), ("b.py", &with(2, ""))],
        &[("a.py", &with(1, &block)), ("b.py", &with(2, &block))],
    );
    assert_eq!(
        (report.passed, blamed(&report)),
        (Some(false), vec!["a.py:6-11".into(), "b.py:6-11".into()])
    );
}

#[test]
fn one_copy_is_one_finding_across_edits_and_parts_that_stand_elsewhere() {
    let original = function(
        "f",
        &[lines(1, 12), lines(2, 12), lines(3, 2), lines(4, 8)].concat(),
    );
    let part = function("g", &lines(2, 12));
    let copy = function(
        "h",
        &[
            lines(1, 12),
            lines(2, 12),
            lines(7, 1),
            lines(3, 2),
            lines(8, 1),
            lines(4, 8),
        ]
        .concat(),
    );
    let before = [("a.py", &*original), ("b.py", &*part)];
    let report = check(&before, &[before[0], before[1], ("c.py", &copy)]);
    assert_eq!(blamed(&report), ["c.py:1-37"]);
    let occurrences = &report.clones[0].occurrences;
    let original = &occurrences[occurrences.last().unwrap().copy_of.unwrap()].location;
    assert_eq!(
        (&*original.path, original.start_line, original.end_line),
        ("a.py", 1, 35)
    );
}

#[test]
fn random_changes_blame_no_old_function_and_no_line_twice() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut next = |number: usize| {
            let body: String = (0..random.usize(1..4))
                .map(|_| lines(random.u64(..5), 5))
                .collect();
            function(
                &format!("f{number}"),
                &body.replace("low", &format!("low{number}")),
            )
        };
        let functions: Vec<String> = (0..6).map(&mut next).collect();
        let new = random.usize(..6);
        let before = [&functions[..new], &functions[new + 1..]].concat().concat();
        let report = check(&[("a.py", &before)], &[("a.py", &functions.concat())]);
        let first = functions[..new].concat().lines().count() as u32 + 1;
        let mut free: Vec<u32> = (first..).take(functions[new].lines().count()).collect();
        let occurrences = report.clones.iter().flat_map(|clone| &clone.occurrences);
        for at in occurrences
            .filter(|each| each.added == Some(true))
            .map(|each| &each.location)
        {
            for line in at.start_line..=at.end_line {
                assert!(
                    free.contains(&line),
                    "seed {seed}: line {line} in {:?}",
                    blamed(&report)
                );
                free.retain(|&other| other != line);
            }
        }
    }
}

#[test]
fn a_function_pasted_beside_its_original_is_blamed_with_its_signature() {
    let old = function("walk", &(lines(1, 9) + "    walk(low.walk)\n"));
    let new = old.replace("def walk", "def walk2");
    let rest = function("other", &lines(2, 20));
    let before = old.clone() + &rest;
    for (after, place) in [
        ([&*old, &new, &rest], "a.py:12-22"),
        ([&*new, &old, &rest], "a.py:1-11"),
    ] {
        assert_eq!(
            blamed(&check(&[("a.py", &before)], &[("a.py", &after.concat())])),
            [place]
        );
    }
}
