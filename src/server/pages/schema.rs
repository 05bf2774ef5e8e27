//! A JSON schema in the words of the API's reference page.

use askama::Template;
use serde_json::Value;

use super::prose::Prose;

/// Such as `list of FileInfo`, where `FileInfo` is a link.
#[derive(Default, Template)]
#[template(
    ext = "html",
    source = "{% for piece in pieces %}{% match piece %}\
        {% when Piece::Words(words) %}{{ words }}\
        {% when Piece::Literal(text) %}<code>{{ text }}</code>\
        {% when Piece::Named(name) %}<a href=\"#{{ name }}\">{{ name }}</a>\
        {% endmatch %}{% endfor %}"
)]
pub struct Type {
    pieces: Vec<Piece>,
}

enum Piece {
    Words(String),
    Literal(String),
    Named(String),
}

impl Prose {
    pub fn of(described: &Value) -> Self {
        Self(text(&described["description"]).into())
    }
}

pub struct Field {
    pub name: String,
    pub is_required: bool,
    pub kind: Type,
    pub default: Option<String>,
    pub description: Prose,
}

pub fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

pub fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten()
}

/// What a reference leads to. Any other schema is itself.
pub fn resolve<'a>(schema: &'a Value, document: &'a Value) -> &'a Value {
    let pointer = text(&schema["$ref"]).strip_prefix('#');
    let target = pointer.and_then(|pointer| document.pointer(pointer));
    target.unwrap_or(schema)
}

impl Type {
    pub fn of(schema: &Value) -> Self {
        let mut this = Self::default();
        this.add(schema);
        this
    }

    fn add(&mut self, schema: &Value) {
        if let Some((_, name)) = text(&schema["$ref"]).rsplit_once('/') {
            self.pieces.push(Piece::Named(name.into()));
        } else if let Some(values) = schema["enum"].as_array() {
            self.add_each(values, ", ", |this, value| {
                this.pieces.push(Piece::Literal(value.to_string()));
            });
        } else if let Some(alternatives) = schema["oneOf"].as_array() {
            self.add_each(alternatives, " or ", Self::add);
        } else if let Some(kinds) = schema["type"].as_array() {
            self.add_each(kinds, " or ", |this, kind| this.add_kind(kind, schema));
        } else {
            self.add_kind(&schema["type"], schema);
        }
    }

    fn add_kind(&mut self, kind: &Value, schema: &Value) {
        match text(kind) {
            "array" => {
                self.say("list of ");
                self.add(&schema["items"]);
            }
            "object" if schema["additionalProperties"].is_object() => {
                self.say("map to ");
                self.add(&schema["additionalProperties"]);
            }
            "string" if schema["format"] == "binary" => self.say("bytes"),
            "" => self.say("object"),
            kind => self.say(kind),
        }
    }

    fn add_each(&mut self, values: &[Value], separator: &str, add: impl Fn(&mut Self, &Value)) {
        for (index, value) in values.iter().enumerate() {
            if index > 0 {
                self.say(separator);
            }
            add(self, value);
        }
    }

    fn say(&mut self, words: &str) {
        self.pieces.push(Piece::Words(words.into()));
    }
}

impl Field {
    /// A parameter has its description beside its schema.
    pub fn new(name: &str, is_required: bool, schema: &Value, described: &Value) -> Self {
        let default = schema.get("default").filter(|value| !value.is_null());
        let mut candidates = std::iter::once(described).chain(items(&schema["oneOf"]));
        let described = candidates.find(|it| it.get("description").is_some());
        Self {
            name: name.into(),
            is_required,
            kind: Type::of(schema),
            default: default.map(Value::to_string),
            description: Prose::of(described.unwrap_or(&Value::Null)),
        }
    }
}

/// The fields of an object, the required ones first. A choice of objects has a list for each.
pub fn variants(schema: &Value, document: &Value) -> Vec<Vec<Field>> {
    let alternatives = match items(&schema["oneOf"]) {
        [] => std::slice::from_ref(schema),
        alternatives => alternatives,
    };
    let all = alternatives.iter().map(|it| fields(it, document));
    all.filter(|fields| !fields.is_empty()).collect()
}

fn fields(schema: &Value, document: &Value) -> Vec<Field> {
    let mut all = Vec::new();
    for part in items(&schema["allOf"]) {
        all.extend(fields(resolve(part, document), document));
    }
    for (name, field) in entries(&schema["properties"]) {
        let is_required = items(&schema["required"]).iter().any(|it| it == name);
        all.push(Field::new(name, is_required, field, field));
    }
    all.sort_by_key(|field| !field.is_required);
    all
}
