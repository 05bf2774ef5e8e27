//! Languages without a grammar, code inside pages, families, and the gates that are older than those.

use crate::server::Server;
use crate::support::{Folder, TOTAL, clones, column, function, renamed_total};

const QUERY: &str = "-- The best customers.
SELECT c.name, SUM(o.price * o.amount) AS total, COUNT(DISTINCT o.day) AS days
FROM customers c JOIN orders o ON o.customer = c.id
WHERE o.day BETWEEN 1 AND 31 AND c.country <> 'none'
GROUP BY c.name HAVING SUM(o.price) > 100
ORDER BY total DESC;
";

const SCRIPT: &str = "function total(lines, rate) {
  let sum = 0;
  for (const line of lines) {
    if (line.price > 0) sum += line.price * line.amount;
    else report(line, sum);
  }
  return Math.round(sum * (1 + rate));
}
";

fn component() -> String {
    format!("<template>\n<p>Total</p>\n</template>\n<script lang=\"ts\">\n{SCRIPT}</script>\n")
}

/// Its only duplication lies in what release 0.1 did not read or match.
fn grown_project() -> Folder {
    Folder::with([
        ("a.py", function(1, 9)),
        ("a.sql", QUERY.into()),
        ("b.sql", QUERY.to_lowercase()),
        ("a.js", SCRIPT.into()),
        ("b.ts", SCRIPT.into()),
        ("c.vue", component()),
    ])
}

#[test]
fn clones_are_found_without_a_grammar_inside_pages_and_across_a_family() {
    let mut found = clones(&grown_project().json("scan"));
    found.sort();
    assert_eq!(
        found,
        ["a.js:1-8 b.ts:1-8 c.vue:5-12", "a.sql:2-6 b.sql:2-6"]
    );
}

#[test]
fn a_mixed_clone_has_one_id_whichever_file_comes_first() {
    let id = |paths: [&str; 2]| {
        let report = Folder::with(paths.map(|path| (path, SCRIPT))).json("scan");
        column(&report["clones"], "id")
    };
    assert_eq!(id(["a.ts", "b.js"]), id(["a.js", "b.ts"]));
    assert_ne!(id(["a.ts", "b.ts"]), id(["a.js", "b.js"]));
}

#[test]
fn a_server_searches_a_family_and_counts_lines_in_the_page() {
    let (server, folder) = (Server::start(), grown_project());
    let remote = format!("--server {} --corpus c", server.url);
    folder.run(&format!("push . {remote}")).exits(0);
    let found = folder.json(&format!("search a.js {remote}"));
    assert_eq!(column(&found["matches"], "path"), ["a.js", "b.ts", "c.vue"]);
    assert_eq!(found["matches"][2]["start_line"], 5);
}

#[test]
fn read_as_overrides_the_name_and_a_flag_overrides_the_file() {
    let folder = Folder::with([("lib/a.inc", TOTAL.into()), ("lib/b.sql", renamed_total())]);
    let count = |flags: &str| clones(&folder.json(&format!("scan --min-tokens 20 {flags}"))).len();
    assert_eq!(count(""), 0);
    assert_eq!(
        count("--read-as *.inc=python --read-as lib/*.sql=Python"),
        1
    );
    folder.write("clonehound.toml", "read_as = ['/lib=python']");
    assert_eq!(count(""), 1);
    assert_eq!(count("--read-as *.inc=ruby"), 0);

    folder
        .run("scan --read-as python")
        .fails_with("GLOB=LANGUAGE");
    folder
        .run("scan --read-as *.m=mathlab")
        .fails_with("unknown language \"mathlab\"");
}

#[test]
fn an_older_baseline_passes_until_it_is_written_again() {
    let folder = grown_project();
    for version in [1, 2] {
        let baseline = format!(
            r#"{{"clonehound_baseline": {version}, "options": "--min-tokens 50", "files": {{}}}}"#
        );
        folder.write("old.json", baseline);
        let run = folder
            .run("check --baseline old.json --fail-on any")
            .exits(0);
        assert!(run.stderr.contains("left out 3 files"), "{}", run.stderr);
    }
    folder.run("scan --write-baseline new.json").exits(0);
    let check = "check --baseline new.json --fail-on any";
    assert_eq!(folder.run(check).exits(0).stderr, "");
    folder.write("c.sql", QUERY);
    folder.run(check).exits(1);
}

#[test]
fn an_older_corpus_passes_until_it_is_pushed_again() {
    let (server, folder) = (Server::start(), grown_project());
    let remote = format!("--server {} --corpus c", server.url);
    let check = format!("check {remote} --fail-on any");
    folder
        .run(&format!("push . {remote} --exclude *.sql --exclude *.vue"))
        .exits(0);
    assert!(
        folder
            .run(&check)
            .exits(0)
            .stderr
            .contains("left out 3 files")
    );
    folder.run(&format!("push . {remote}")).exits(0);
    folder.run(&check).exits(0);
    folder.write("c.sql", QUERY);
    folder.run(&check).exits(1);
}

#[test]
fn newer_kinds_alone_fail_a_limit_only_if_asked() {
    let folder = grown_project();
    let scan = "scan --fail-over 5 --exclude *.js --exclude *.ts";
    assert!(folder.run(scan).exits(0).stderr.contains("--all-languages"));
    folder.run(&format!("{scan} --all-languages")).exits(1);
    folder.run("scan --fail-over 5 --include *.sql").exits(1);
}

#[test]
fn a_dump_over_the_limits_is_a_note_and_no_error() {
    let folder = Folder::with([("a.py", TOTAL)]);
    folder.run("scan --write-baseline base.json").exits(0);
    folder.write("dump.sql", QUERY.repeat(20));
    let report = folder.json("check --baseline base.json --max-file-bytes 2000");
    assert!(column(&report["skipped"], "path").contains(&"dump.sql".into()));
}

#[test]
fn what_is_not_the_task_neither_hides_a_copy_nor_makes_one() {
    let folder =
        Folder::with((0..9).map(|seed| (format!("class/s{seed}/a.py"), function(seed, 20))));
    folder.write("class/copier/a.py", function(0, 20));
    let queries = (0..80).map(|index| QUERY.replace("orders", &format!("t{index}")));
    folder.write("class/copier/dump.sql", queries.collect::<String>());
    let library = format!("/*! A library */\n{}", SCRIPT.repeat(200));
    for student in ["s1", "s2"] {
        folder.write(&format!("class/{student}/library.js"), &library);
        folder.write(&format!("class/{student}/doc/element-list"), "");
        folder.write(&format!("class/{student}/doc/search.js"), SCRIPT);
    }

    let report = folder.json("compare class");
    let flagged = report["pairs"].as_array().unwrap().iter();
    let flagged: Vec<_> = flagged.filter(|pair| pair["flagged"] == true).collect();
    assert_eq!(flagged.len(), 1, "{report}");
    assert_eq!(flagged[0]["score"], 1.0);
    assert!(report["summary"]["warnings"].to_string().contains("*.sql"));

    let chosen = folder.run("compare class --dry-run --include *.py --include *.sql");
    assert!(!chosen.exits(0).stdout.contains("few submissions"));
}
