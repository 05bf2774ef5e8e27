//! The gate where git and CI really put it: hooks, worktrees, filters, sparse checkouts, merges.

use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::process::Command;

use yaml_rust2::Yaml;

use crate::docs::{action_script, yaml};
use crate::support::{Folder, Run, Server, function, isolated};

/// `expect STATUS COMMAND...` ends the script unless the command exits so. The repository `r` has
/// an old clone in `b`, and `$ONE` is the text of `a/one.py`.
const PRELUDE: &str = r#"
expect() { local s=0; "${@:2}" || s=$?; [ $s = "$1" ] || { echo "exit $s: $*" >&2; exit 9; }; }
save() { git add -A; git commit -qm saved; }
git config --global user.name Test
git config --global user.email test@example.invalid
git init -q -b main r; cd r; mkdir a b
echo "$ONE" >a/one.py; echo "$OLD" >b/old1.py; echo "$OLD" >b/old2.py; save
"#;

#[track_caller]
fn holds(script: &str) {
    let folder = Folder::new();
    let hook = &yaml(".pre-commit-hooks.yaml")[0]["entry"];
    let hook_script = format!("#!/bin/sh\ncd b && {} ..\n", hook.as_str().unwrap());
    folder.write("hooks/pre-commit", hook_script);
    let executable = PermissionsExt::from_mode(0o755);
    std::fs::set_permissions(folder.join("hooks/pre-commit"), executable).unwrap();
    folder.write("action.sh", action_script(&yaml("action.yml")));
    let job = yaml("examples/ci/gitlab.yml")["clonehound"]["script"].clone();
    let job: Vec<_> = job.into_iter().filter_map(Yaml::into_string).collect();
    folder.write("gitlab.sh", job.join("\n"));

    let binaries = Path::new(env!("CARGO_BIN_EXE_clonehound")).parent();
    let path = std::env::var("PATH").unwrap();
    let mut bash = isolated(Command::new("bash"));
    for name in ["CI_DEFAULT_BRANCH", "GITHUB_BASE_REF", "GITHUB_REF_NAME"] {
        bash.env_remove(name);
    }
    bash.current_dir(folder.path())
        .env("PATH", format!("{}:{path}", binaries.unwrap().display()))
        .env("GIT_CONFIG_GLOBAL", folder.join("gitconfig"))
        .env("GIT_CONFIG_NOSYSTEM", "1")
        .env("ROOT", env!("CARGO_MANIFEST_DIR"))
        .env("T", folder.path())
        .envs([
            ("ONE", function(1, 8)),
            ("OLD", function(2, 8)),
            ("NEW", function(3, 8)),
        ])
        .args(["-euo", "pipefail", "-c", &format!("{PRELUDE}{script}")]);
    Run::of(&mut bash).exits(0);
}

#[test]
fn a_hook_judges_the_index_that_is_committed_in_any_worktree() {
    holds(
        r#"git worktree add -q ../w -b w; git config core.hooksPath "$T/hooks"
        for tree in r w; do
          cd "$T/$tree"; echo "$ONE" >>b/old1.py
          expect 1 git commit -qam copy
          expect 1 git commit -qm copy b/old1.py
          echo "$NEW" | tee scratch.py >b/new.py; git add b/new.py
          expect 0 git commit -qm new
          git add b/old1.py; git show HEAD:b/old1.py >b/old1.py
          expect 1 git commit -qm copy
          echo '# note' >>b/old1.py
          expect 0 git commit -qam note
        done"#,
    );
}

#[test]
fn a_repository_may_lie_apart_from_its_files() {
    holds(
        r#"mv .git ../apart; cd b; export GIT_DIR=../../apart GIT_WORK_TREE=..
        expect 0 clonehound check --since HEAD
        echo "$OLD" >copy.py
        expect 1 clonehound check --since HEAD"#,
    );
}

#[test]
fn a_first_commit_is_all_new() {
    holds(
        r#"rm -rf .git; git init -q; git add a
        expect 0 clonehound check --staged
        expect 1 clonehound check --since HEAD
        git add b
        expect 1 clonehound check --staged"#,
    );
}

#[test]
fn a_move_passes_and_a_copy_fails_in_any_batch_of_files() {
    holds(
        r#"echo 'x = 1' >b/old1.py; echo "$OLD" >moved.py; echo "$ONE" >copy.py; git add -A
        for mode in --staged --since=HEAD; do
          expect 0 clonehound check $mode moved.py
          expect 0 clonehound check $mode b/old1.py
          expect 1 clonehound check $mode copy.py
        done"#,
    );
}

#[test]
fn committing_a_merge_is_not_blamed_for_the_other_side() {
    holds(
        r#"git checkout -qb topic; echo "$ONE" >copy.py; save
        git checkout -q main; git merge -q --no-ff --no-commit topic
        expect 0 clonehound check --staged"#,
    );
}

#[test]
fn other_checkouts_inside_are_no_change_but_a_submodule_holds_originals() {
    holds(
        r#"git init -q ../lib; (cd ../lib; echo "$NEW" >lib.py; save)
        git -c protocol.file.allow=always submodule -q add ../lib lib; save
        git worktree add -q inner -b inner; git clone -q . nested
        expect 0 clonehound check --since HEAD
        clonehound scan --format json >../out; expect 1 grep -q inner/a ../out
        echo "$NEW" >copy.py
        expect 1 clonehound check --since HEAD"#,
    );
}

#[test]
#[cfg(target_os = "linux")]
fn any_name_of_a_file_has_its_old_version() {
    holds(
        r#"names=($'caf\xe9.py' $'two\nlines.py' ':(odd) *.py')
        for name in "${names[@]}"; do echo "$OLD" >"$name"; done; save
        for name in "${names[@]}"; do echo '# note' >>"$name"; done
        expect 0 clonehound check --since HEAD
        echo "$ONE" >>"${names[0]}"
        expect 1 clonehound check --since HEAD"#,
    );
}

#[test]
fn ignore_rules_hold_for_untracked_files_only() {
    holds(
        r#"echo scratch.py >../ignore; git config --global core.excludesFile "$T/ignore"
        echo b/ >.gitignore; echo "$ONE" | tee scratch.py >b/junk.py
        expect 0 clonehound check --since HEAD
        clonehound scan --format json >../out
        expect 0 grep -q b/old1.py ../out
        expect 1 grep -q -e junk -e scratch ../out
        expect 0 env PATH= "$(command -v clonehound)" scan
        echo "$ONE" >>b/old1.py
        expect 1 clonehound check --since HEAD"#,
    );
}

#[test]
fn old_versions_pass_through_filters() {
    holds(
        r#"git config filter.f.clean base64; git config filter.f.smudge 'base64 -d'
        echo '*.py filter=f' >.gitattributes; git add --renormalize .; echo '# a' >>b/old1.py
        expect 0 clonehound check --since HEAD
        save; echo '# b' | tee -a b/old1.py >>b/old2.py
        expect 0 clonehound check --since HEAD
        echo "$ONE" >>b/old1.py
        expect 1 clonehound check --since HEAD"#,
    );
}

#[test]
fn files_outside_a_sparse_checkout_come_from_git_or_are_warned_of() {
    holds(
        r#"git config uploadpack.allowFilter true
        git clone -q --sparse --filter=blob:none "file://$PWD" ../partial
        git sparse-checkout set b; echo "$ONE" >b/copy.py
        expect 1 clonehound check --since HEAD
        cd ../partial; git sparse-checkout set b
        clonehound check --since HEAD 2>../out; grep -q sparse ../out"#,
    );
}

#[test]
fn a_new_or_rewritten_branch_is_measured_from_the_default_branch() {
    holds(
        r#"git checkout -qb topic; export FOLDER=. SERVER= CORPUS=
        for status in 0 1; do
          for before in '' $(printf '0%.0s' {1..40}) $(printf 'a%.0s' {1..40}); do
            SINCE=$before BEFORE=$before expect $status bash -e ../action.sh
          done
          echo "$ONE" >>copy.py; save; git commit -q --allow-empty -m later
        done
        expect 2 clonehound check --since $before
        git checkout -q main; echo "$ONE" >copy.py; save
        expect 1 clonehound check --since="#,
    );
}

#[test]
fn the_recipes_do_not_blame_a_change_for_a_base_that_moved_on() {
    holds(
        r#"base=$(git rev-parse HEAD); echo "$ONE" >theirs.py; save
        export FOLDER=. SINCE=$base PULL_BASE=$base GITHUB_BASE_REF=main
        export CI_MERGE_REQUEST_DIFF_BASE_SHA=$base
        export CI_MERGE_REQUEST_TARGET_BRANCH_SHA=$(git rev-parse HEAD)
        for case in 0:NEW 1:OLD; do
          git checkout -q --detach $base; code=${case#*:}; echo "${!code}" >ours.py; save
          export PULL_HEAD=$(git rev-parse HEAD)
          git checkout -q --detach main; git merge -q --no-ff -m merge $PULL_HEAD
          expect ${case%:*} bash -e ../action.sh
          expect ${case%:*} bash -e ../gitlab.sh; rm code-quality.json
        done"#,
    );
}

#[test]
fn annotations_start_at_a_repository_below_the_workspace() {
    holds(
        r#"echo "$ONE" >b/copy.py; export GITHUB_WORKSPACE=$T
        for place in .:r r:. r/a:.. r/a:../b/copy.py; do
          cd "$T/${place%:*}"
          expect 1 clonehound check --since HEAD --format github ${place#*:} >"$T/out"
          grep -q 'file=b/copy.py' "$T/out"
        done"#,
    );
}

#[test]
fn the_curl_recipe_agrees_with_check() {
    let server = Server::start();
    let script = r#"echo "$OLD" >'"old".py'; save; clonehound push --corpus c
        echo '# a' >>'"old".py'
        both() {
          expect $1 clonehound check --since main --corpus c
          expect $1 bash "$ROOT/examples/ci/gate.sh" c main
        }
        ln -s a/one.py link.py; git clone -q . nested; git mv b/old1.py 'b/"q";,.py'; both 0
        echo "$ONE" >copy.py; both 1"#;
    holds(&format!(
        "export CLONEHOUND_SERVER={}\n{script}",
        server.url
    ));
}
