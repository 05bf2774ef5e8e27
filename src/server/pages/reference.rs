//! The API's reference page, made from its OpenAPI document.

use std::sync::Arc;

use askama::Template;
use axum::Extension;
use axum::extract::State;
use axum::http::Method;
use serde_json::Value;

use super::Page;
use super::prose::Prose;
use super::schema::{Field, Type, entries, items, resolve, text, variants};
use crate::server::{App, BasePath, access};
use crate::store::Right;

/// A route goes to the first subject of which its path holds a word. Tags in the document would do
/// that too, but they would rename the classes of generated clients.
const SUBJECTS: [(&str, &[&str]); 5] = [
    ("Search and check", &["/search", "/check", "/gate"]),
    ("Files", &["/files", "/uploads"]),
    ("Reports", &["/reports"]),
    ("Corpora", &["/corpora"]),
    ("The server", &["/"]),
];
const METHODS: [Method; 4] = [Method::GET, Method::POST, Method::PUT, Method::DELETE];

#[derive(Template)]
#[template(path = "reference.html")]
struct ReferencePage<'a> {
    base: BasePath,
    version: &'a str,
    subjects: [(&'static str, Vec<Operation<'a>>); SUBJECTS.len()],
    schemas: Vec<Schema<'a>>,
}

struct Operation<'a> {
    id: &'a str,
    method: Method,
    path: &'a str,
    summary: &'a str,
    description: Prose,
    /// `None` for a public route.
    right: Option<Right>,
    parameters: Vec<Field>,
    bodies: Vec<Body<'a>>,
    /// By status, with the body if there is one. Errors are the same for all routes.
    answers: Vec<(&'a String, Option<Body<'a>>)>,
}

struct Body<'a> {
    media_type: &'a str,
    kind: Type,
    variants: Vec<Vec<Field>>,
}

struct Schema<'a> {
    name: &'a str,
    description: Prose,
    kind: Type,
    variants: Vec<Vec<Field>>,
}

pub async fn reference(State(app): State<App>, Extension(document): Extension<Arc<Value>>) -> Page {
    let mut subjects = SUBJECTS.map(|(title, _)| (title, Vec::new()));
    for (path, item) in entries(&document["paths"]) {
        let is_about = |(_, words): &(_, &[&str])| words.iter().any(|word| path.contains(word));
        let subject = SUBJECTS.iter().position(is_about).unwrap_or_default();
        for method in METHODS {
            if let Some(described) = item.get(method.as_str().to_lowercase()) {
                let operation = operation(method, path, described, &document);
                subjects[subject].1.push(operation);
            }
        }
    }
    let schemas = entries(&document["components"]["schemas"]).map(|(name, schema)| Schema {
        name,
        description: Prose::of(schema),
        kind: Type::of(schema),
        variants: variants(schema, &document),
    });
    let page = ReferencePage {
        base: app.base.clone(),
        version: text(&document["info"]["version"]),
        subjects,
        schemas: schemas.collect(),
    };
    Page::new(&app, "API", page)
}

fn operation<'a>(
    method: Method,
    path: &'a str,
    described: &'a Value,
    document: &'a Value,
) -> Operation<'a> {
    let parameters = items(&described["parameters"]).iter();
    let parameters = parameters
        .map(|it| Field::new(text(&it["name"]), it["required"] == true, &it["schema"], it));
    let answers = entries(&described["responses"]).filter(|(status, _)| *status != "default");
    let answers = answers.map(|(status, answer)| (status, bodies(answer, document).pop()));
    Operation {
        id: text(&described["operationId"]),
        right: access::needed_right(&method, path),
        method,
        path,
        summary: text(&described["summary"]),
        description: Prose::of(described),
        parameters: parameters.collect(),
        bodies: bodies(&described["requestBody"], document),
        answers: answers.collect(),
    }
}

fn bodies<'a>(message: &'a Value, document: &Value) -> Vec<Body<'a>> {
    let bodies = entries(&message["content"]).map(|(media_type, content)| Body {
        media_type,
        kind: Type::of(&content["schema"]),
        variants: variants(resolve(&content["schema"], document), document),
    });
    bodies.collect()
}
