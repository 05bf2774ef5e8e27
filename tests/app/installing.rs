//! How the CI recipes get the binary: from a release with the right checksum, or else by a build.

use std::process::Command;

use crate::docs::{ROOT, yaml};
use crate::gate::git;
use crate::support::{Folder, Run};

const RELEASED: &str = "#!/bin/sh\necho released\n";
/// Stands in for `cargo install`, whose last argument is the root.
const CARGO: &str = r#"#!/bin/bash
mkdir -p "${!#}/bin"
printf '#!/bin/sh\necho built\n' >"${!#}/bin/clonehound"
chmod +x "${!#}/bin/clonehound"
"#;

/// A repository of the tool with the tags `v1.0.0`, which has a release, and `v2.0.0`.
fn tool() -> Folder {
    let tool = Folder::with([("clonehound", RELEASED), ("fake/cargo", CARGO)]);
    let release = r#"
        chmod +x clonehound fake/cargo
        mkdir -p packaging src web migrations examples/demo releases/download/v1.0.0
        touch Cargo.toml build.rs
        cp "$ROOT/packaging/download.sh" packaging
        cd releases/download/v1.0.0
        for name in clonehound-linux-{x64,arm64}.tar.gz; do
          tar -czf $name -C ../../.. clonehound
          sha256sum $name >$name.sha256
        done"#;
    bash(&tool, release, &[("ROOT", ROOT)]).exits(0);
    for arguments in ["init", "add .", "commit -m all", "tag v1.0.0", "tag v2.0.0"] {
        git(&tool, arguments);
    }
    tool
}

fn bash(folder: &Folder, script: &str, variables: &[(&str, &str)]) -> Run {
    let mut bash = Command::new("bash");
    bash.current_dir(folder.path())
        .envs(variables.iter().copied());
    Run::of(bash.args(["-euo", "pipefail", "-c", script]))
}

/// `install` runs a recipe for a tag, and then the binary that it has put on the `PATH`.
fn prefers_a_sound_release(install: impl Fn(&Folder, &str) -> Run) {
    let tool = tool();
    assert_eq!(install(&tool, "v1.0.0").exits(0).stdout, "released\n");
    assert_eq!(install(&tool, "v2.0.0").exits(0).stdout, "built\n");
    for processor in ["x64", "arm64"] {
        let archive = format!("releases/download/v1.0.0/clonehound-linux-{processor}.tar.gz");
        tool.write(&archive, "changed");
    }
    install(&tool, "v1.0.0").fails_with("checksum");
}

/// Without any Clonehound that is installed here.
fn search_path(tool: &Folder) -> String {
    let all = std::env::var_os("PATH").unwrap();
    let others = std::env::split_paths(&all).filter(|it| !it.join("clonehound").exists());
    let joined = std::env::join_paths([tool.join("fake")].into_iter().chain(others));
    joined.unwrap().into_string().unwrap()
}

#[test]
fn the_action_verifies_a_release_or_else_builds() {
    let action = yaml("action.yml");
    let step = |number: usize| action["runs"]["steps"][number]["run"].as_str().unwrap();
    let between_steps = r#"PATH=$(cat "$GITHUB_PATH"):$PATH"#;
    let (download, build) = (step(0), step(2));
    let script = format!("{download}\n{between_steps}\n{{ {build}; }} >&2\nclonehound");
    prefers_a_sound_release(|tool, tag| {
        let (runner, source) = (Folder::new(), tool.path().to_str().unwrap());
        let in_runner = |name| runner.join(name).display().to_string();
        let variables = [
            ("PATH", &*search_path(tool)),
            ("REPOSITORY", &format!("file://{source}")),
            ("TAG", tag),
            ("GITHUB_ACTION_PATH", source),
            ("GITHUB_PATH", &in_runner("path")),
            ("GITHUB_OUTPUT", &in_runner("output")),
            ("RUNNER_TEMP", &in_runner("temp")),
            ("RUNNER_OS", "Linux"),
            ("RUNNER_ARCH", "X64"),
        ];
        let run = bash(&runner, &script, &variables);
        let has_cache_key = runner.join("output").exists();
        assert_eq!(has_cache_key, run.stdout == "built\n");
        run
    });
}

#[test]
fn the_gitlab_job_verifies_a_release_or_else_builds() {
    let job = &yaml("examples/ci/gitlab.yml")["clonehound"];
    let lines = job["before_script"].as_vec().unwrap();
    let lines: Vec<_> = lines.iter().map(|it| it.as_str().unwrap()).collect();
    let script = lines.join("\n") + "\nclonehound";
    prefers_a_sound_release(|tool, tag| {
        let runner = Folder::new();
        let variables = [
            ("PATH", &*search_path(tool)),
            ("TMPDIR", runner.path().to_str().unwrap()),
            (
                "TOOL_REPOSITORY",
                &format!("file://{}", tool.path().display()),
            ),
            ("TOOL_VERSION", tag),
        ];
        bash(&runner, &script, &variables)
    });
}
