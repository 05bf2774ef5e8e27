//! The tools: their descriptions, their arguments, and the bounds on their answers.
//!
//! An agent reads the doc comments of the arguments.

use std::path::Path;

use rmcp::model::{JsonObject, Tool, ToolAnnotations};
use schemars::JsonSchema;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Value;

use super::Codebase;
use crate::detect::Order;
use crate::detect::clones::Occurrence;
use crate::editor::{Error, Result};
use crate::lang::Language;
use crate::report::brief;
use crate::service::SearchRequest;

const SEARCH: &str = "find_similar_code";
const CHECK: &str = "check_change";
const RANK: &str = "worst_clones";

const DEFAULT_LIMIT: usize = 5;
const MAX_LIMIT: usize = 20;
const MAX_CODE_BYTES: usize = 100_000;
const MAX_ANSWER_BYTES: usize = 8_000;

type Call = fn(&mut dyn Codebase, Value) -> Result<String>;

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct SearchArguments {
    /// Any run of lines, such as a function that you are about to write
    code: String,
    /// Such as `python` or `typescript`. Without it, each language of the project is tried.
    language: Option<String>,
    /// The most matches to list: 5 by default, and 20 at most
    limit: Option<usize>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct CheckArguments {
    /// A git branch or commit, such as `main`. Without it, the change is all that is uncommitted.
    since: Option<String>,
    /// The most clones to list: 5 by default, and 20 at most
    limit: Option<usize>,
}

#[derive(Deserialize, JsonSchema)]
#[serde(deny_unknown_fields)]
struct RankArguments {
    /// List only clones with a place in this file or folder, named as in answers
    path: Option<String>,
    /// The most clones to list: 5 by default, and 20 at most
    limit: Option<usize>,
}

pub fn list() -> Vec<Tool> {
    vec![
        describe::<SearchArguments>(
            SEARCH,
            "Does code like this snippet exist already? Finds it whatever its names, literals, \
             comments and layout, or else its longest parts. It matches structure, not meaning.",
        ),
        describe::<CheckArguments>(
            CHECK,
            "What does my change duplicate? Lists the copies that the saved edits add, each with \
             its original, and says whether `clonehound check` would pass.",
        ),
        describe::<RankArguments>(
            RANK,
            "Which are the worst clones here? Lists the copied logic that is most worth sharing.",
        ),
    ]
}

pub fn find(name: &str) -> Option<Call> {
    match name {
        SEARCH => Some(search),
        CHECK => Some(check),
        RANK => Some(rank),
        _ => None,
    }
}

fn describe<A: JsonSchema + 'static>(name: &'static str, description: &'static str) -> Tool {
    Tool::new(name, description, JsonObject::new())
        .with_input_schema::<A>()
        .with_annotations(ToolAnnotations::new().read_only(true).open_world(false))
}

fn search(codebase: &mut dyn Codebase, arguments: Value) -> Result<String> {
    let arguments: SearchArguments = parse(arguments)?;
    if arguments.code.len() > MAX_CODE_BYTES {
        let reason = format!("code is over {MAX_CODE_BYTES} bytes: save it, and call {CHECK}");
        return Err(Error::Refused(reason));
    }
    let result = codebase.search(SearchRequest {
        code: without_fence(&arguments.code).into(),
        language: language(arguments.language.as_deref().unwrap_or_default())?,
        limit: Some(limit(arguments.limit)),
        offset: None,
        order: Some(Order::Closest),
    })?;
    Ok(brief::search(&result))
}

fn check(codebase: &mut dyn Codebase, arguments: Value) -> Result<String> {
    let arguments: CheckArguments = parse(arguments)?;
    let (report, fail_on) = codebase.added(arguments.since.as_deref())?;
    Ok(brief::change(&report, fail_on, limit(arguments.limit)))
}

fn rank(codebase: &mut dyn Codebase, arguments: Value) -> Result<String> {
    let arguments: RankArguments = parse(arguments)?;
    let mut ranking = codebase.clones()?;
    let report = &mut ranking.report;
    let path = from_project(&arguments.path.unwrap_or_default());
    let path = path.trim_start_matches("./").trim_end_matches('/');
    let path = Some(path).filter(|path| !matches!(*path, "" | "."));
    if let Some(path) = path {
        let holds = |file: &str| {
            let rest = file.strip_prefix(path);
            rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
        };
        if !report.files.iter().any(|file| holds(&file.path)) {
            let example = report.files.first().map_or("src/a.py", |file| &file.path);
            let reason = format!("no source file is at {path:?}: a path reads like {example:?}");
            return Err(Error::Refused(reason));
        }
        let is_there = |place: &Occurrence| holds(&place.location.path);
        let clones = &mut report.clones;
        clones.retain(|clone| clone.occurrences.iter().any(is_there));
    }
    let mut answer = brief::ranking(report, path, limit(arguments.limit));
    if let Some(time) = ranking.made_at {
        answer +=
            &format!("\nThis is the server's report of {time}: the token may start no other.");
    }
    Ok(answer)
}

fn parse<A: DeserializeOwned>(arguments: Value) -> Result<A> {
    serde_path_to_error::deserialize(arguments).map_err(|error| Error::Refused(error.to_string()))
}

/// Agents write code between lines of backticks, which some languages would take for a string.
fn without_fence(code: &str) -> &str {
    let fenced = code.trim().strip_prefix("```");
    let Some((_label, inside)) = fenced.and_then(|rest| rest.split_once('\n')) else {
        return code;
    };
    inside.strip_suffix("```").unwrap_or(inside)
}

/// `None` for an empty name.
fn language(name: &str) -> Result<Option<Language>> {
    if name.is_empty() {
        return Ok(None);
    }
    match Language::from_name_or_extension(name) {
        Ok(language) => Ok(Some(language)),
        Err(unknown) => Err(Error::Refused(format!("language: {unknown}"))),
    }
}

/// As answers name it: with slashes, and from the first folder, which is the current one.
fn from_project(path: &str) -> String {
    let project = std::env::current_dir().unwrap_or_default();
    let inside = Path::new(path).strip_prefix(project).ok();
    let path = inside.and_then(Path::to_str).unwrap_or(path);
    path.replace('\\', "/")
}

fn limit(asked: Option<usize>) -> usize {
    asked.unwrap_or(DEFAULT_LIMIT).clamp(1, MAX_LIMIT)
}

/// Paths and names can be of any length, so a limit on findings is not enough.
pub fn bounded(answer: &str) -> String {
    if answer.len() <= MAX_ANSWER_BYTES {
        return answer.into();
    }
    let start = &answer[..answer.floor_char_boundary(MAX_ANSWER_BYTES)];
    let whole_lines = start.rsplit_once('\n').map_or(start, |(lines, _)| lines);
    format!("{whole_lines}\n(cut short)")
}
