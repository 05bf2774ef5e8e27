//! Runs what the manual and the CI recipes tell people to run.

use std::path::Path;
use std::process::Command;

use serde_json::Value;
use yaml_rust2::{Yaml, YamlLoader};

use crate::gate::{git, repository};
use crate::support::{Folder, Run, Server, function, isolated};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

fn read(path: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(path)).unwrap()
}

pub fn yaml(path: &str) -> Yaml {
    YamlLoader::load_from_str(&read(path)).unwrap().remove(0)
}

fn shell(folder: &Folder, script: &str, variables: &[(&str, &str)]) -> Run {
    let binaries = Path::new(env!("CARGO_BIN_EXE_clonehound"))
        .parent()
        .unwrap();
    let path = format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap());
    let mut bash = isolated(Command::new("bash"));
    bash.current_dir(folder.path())
        .env("PATH", path)
        .env("GIT_CONFIG_GLOBAL", folder.join(".git/global"));
    Run::of(
        bash.envs(variables.iter().copied())
            .args(["-euo", "pipefail", "-c", script]),
    )
}

fn pages() -> Vec<String> {
    let names = Path::new(ROOT)
        .join("docs")
        .read_dir()
        .unwrap()
        .map(|entry| entry.unwrap().file_name());
    let pages = names
        .map(|name| format!("docs/{}", name.display()))
        .filter(|path| path.ends_with(".md"));
    pages.chain(["README.md".into()]).collect()
}

/// A block marked `sh` is run. One marked `shell` builds the project or does not end.
#[test]
fn the_commands_of_each_page_succeed() {
    let mut blocks = 0;
    for page in pages() {
        let text = read(&page);
        let script: Vec<_> = text
            .split("```sh\n")
            .skip(1)
            .map(|rest| rest.split("```").next().unwrap())
            .collect();
        blocks += script.len();
        let (server, folder) = (Server::in_folder(Folder::new(), "--demo"), Folder::new());
        shell(&folder, r#"cp -R "$ROOT/examples" ."#, &[("ROOT", ROOT)]).exits(0);
        for arguments in ["init -b main", "add .", "commit -m base"] {
            git(&folder, arguments);
        }
        let script = script
            .concat()
            .replace("http://127.0.0.1:7878", &server.url)
            .replace("curl ", "curl -sS --fail ");
        let run = shell(&folder, &script, &[]);
        assert!(
            run.status == 0 && !run.stderr.contains("warning: no "),
            "{page}: {}",
            run.stderr
        );
    }
    assert!(blocks >= 10);
}

#[test]
fn links_between_pages_lead_somewhere() {
    for page in pages() {
        for rest in read(&page)
            .split("](")
            .skip(1)
            .filter(|rest| !rest.starts_with("http"))
        {
            let target = rest.split([')', '#']).next().unwrap();
            assert!(
                Path::new(ROOT).join(&page).with_file_name(target).exists(),
                "{page}: {target}"
            );
        }
    }
}

#[test]
fn every_command_has_an_example_and_completions() {
    let folder = Folder::new();
    let (help, completions) = (
        folder.run("--help").stdout,
        folder.run("completions bash").exits(0).stdout,
    );
    let lines = help
        .lines()
        .skip_while(|line| *line != "Commands:")
        .skip(1)
        .take_while(|line| !line.is_empty());
    let commands: Vec<_> = lines
        .filter_map(|line| line[2..].split(' ').next())
        .collect();
    assert!(commands.contains(&"scan"));
    for command in commands
        .into_iter()
        .filter(|command| !matches!(*command, "help" | ""))
    {
        let help = folder.run(&format!("{command} --help")).stdout;
        assert!(
            help.split_once("Example")
                .is_some_and(|(_, rest)| rest.contains(command)),
            "{command}"
        );
        assert!(completions.contains(command), "{command}");
    }
}

/// The script passes new code, and fails a copy. Returns the failing run.
fn gates(folder: &Folder, script: &str, variables: &[(&str, &str)]) -> Run {
    let run = |code| {
        folder.write("new; file.py", code);
        folder.write("notes.md", "No code.");
        git(folder, "add new*.py notes.md");
        shell(folder, script, variables)
    };
    run(function(6, 6)).exits(0);
    run(function(5, 6)).exits(1)
}

fn server_with(folder: &Folder) -> Server {
    let server = Server::start();
    folder
        .run(&format!("push . --corpus c --server {}", server.url))
        .exits(0);
    server
}

/// The steps that are no other action, in a row.
pub fn action_script(action: &Yaml) -> String {
    let steps = action["runs"]["steps"].as_vec().unwrap();
    let scripts: Vec<_> = steps.iter().filter_map(|it| it["run"].as_str()).collect();
    scripts.join("\n")
}

#[test]
fn the_github_action_annotates_a_copy_with_and_without_a_server() {
    let (action, folder) = (yaml("action.yml"), repository());
    let script = action_script(&action);
    let server = server_with(&folder);
    for (url, corpus) in [("", ""), (&*server.url, "c")] {
        let inputs = [
            ("SINCE", "main"),
            ("FOLDER", "."),
            ("SERVER", url),
            ("CORPUS", corpus),
            ("CLONEHOUND_TOKEN", ""),
        ];
        assert!(
            gates(&folder, &script, &inputs)
                .stdout
                .contains("::error file=new; file.py")
        );
    }
}

#[test]
fn the_gitlab_job_writes_its_artifact() {
    let (job, folder) = (&yaml("examples/ci/gitlab.yml")["clonehound"], repository());
    let lines: Vec<_> = job["script"]
        .as_vec()
        .unwrap()
        .iter()
        .map(|line| line.as_str().unwrap())
        .collect();
    gates(
        &folder,
        &lines.join("\n"),
        &[("CI_MERGE_REQUEST_DIFF_BASE_SHA", "main")],
    );
    let artifact =
        std::fs::read(folder.join(job["artifacts"]["reports"]["codequality"].as_str().unwrap()))
            .unwrap();
    assert_eq!(
        serde_json::from_slice::<Value>(&artifact).unwrap()[0]["location"]["path"],
        "new; file.py"
    );
}

#[test]
fn the_pre_commit_hook_takes_the_staged_files() {
    let hooks = yaml(".pre-commit-hooks.yaml");
    let script = format!(
        "{} 'new; file.py' notes.md",
        hooks[0]["entry"].as_str().unwrap()
    );
    assert!(gates(&repository(), &script, &[]).stdout.contains("d.py"));
}

#[test]
fn the_hook_judges_commits_when_pre_commit_names_them_and_warns_of_unstaged_settings() {
    let (folder, hook) = (repository(), "clonehound check --staged");
    folder.write("new.py", function(5, 6));
    for arguments in ["add .", "commit -m copy"] {
        git(&folder, arguments);
    }
    shell(&folder, hook, &[]).exits(0);
    shell(&folder, hook, &[("PRE_COMMIT_FROM_REF", "HEAD~1")]).exits(1);

    folder.write("clonehound.toml", "min_tokens = 500");
    assert!(shell(&folder, hook, &[]).stderr.contains("not staged"));
    git(&folder, "add .");
    assert!(!shell(&folder, hook, &[]).stderr.contains("not staged"));
}

#[test]
fn the_curl_recipe_gates_and_never_passes_without_a_server() {
    let folder = repository();
    let mut server = server_with(&folder);
    let (script, url) = (
        r#"bash "$ROOT/examples/ci/gate.sh" c main"#,
        server.url.clone(),
    );
    let variables = [("ROOT", ROOT), ("CLONEHOUND_SERVER", &url)];
    assert!(gates(&folder, script, &variables).stdout.contains("d.py"));
    git(&folder, "rm -f d.py");
    shell(&folder, script, &variables).exits(0);
    server.kill();
    shell(&folder, script, &variables).exits(2);
}
