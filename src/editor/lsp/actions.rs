//! What a user can do about a finding: go to its original, or accept it.

use gen_lsp_types as lsp;
use serde_json::{Value, json};

use super::client::Client;
use super::diagnostics::Finding;

/// Its argument is a location.
pub const SHOW: &str = "clonehound.showOriginal";
/// Its argument is the id of a clone.
pub const ACCEPT: &str = "clonehound.accept";

/// For the findings that share a line with `range`.
pub fn offer(findings: &[Finding], range: lsp::Range) -> Vec<lsp::CodeAction> {
    let mut actions = Vec::new();
    for finding in findings {
        let lsp::Range { start, end } = finding.diagnostic.range;
        if end.line < range.start.line || range.end.line < start.line {
            continue;
        }
        let mut related = finding.diagnostic.related_information.iter().flatten();
        if let Some(original) = related.next() {
            let title = format!("Go to the original, {}", finding.original);
            actions.push(action(finding, title, SHOW, json!(original.location)));
        }
        if let Some(id) = &finding.id {
            let title = format!(
                "Accept this copy of {} in clonehound.toml",
                finding.original
            );
            actions.push(action(finding, title, ACCEPT, json!(id)));
        }
    }
    actions
}

fn action(finding: &Finding, title: String, command: &str, argument: Value) -> lsp::CodeAction {
    lsp::CodeAction {
        title: title.clone(),
        kind: Some(lsp::CodeActionKind::QuickFix),
        diagnostics: Some(vec![finding.diagnostic.clone()]),
        command: Some(lsp::Command {
            title,
            command: command.into(),
            arguments: Some(vec![argument]),
            ..Default::default()
        }),
        ..Default::default()
    }
}

/// An editor that cannot be asked to open a file is told where to look.
pub fn show(client: &Client, lsp::Location { uri, range }: lsp::Location) {
    if !client.shows_documents {
        let message = format!("the original is at line {} of {uri}", range.start.line + 1);
        client.say(lsp::MessageType::Info, &message);
        return;
    }
    client.ask::<lsp::ShowDocumentRequest>(lsp::ShowDocumentParams {
        uri,
        external: None,
        take_focus: Some(true),
        selection: Some(range),
    });
}
