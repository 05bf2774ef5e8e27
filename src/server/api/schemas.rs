//! Puts the schemas of the lower modules' types into the OpenAPI document.
//!
//! Those types derive `JsonSchema` beside `Serialize`, and know nothing of HTTP or OpenAPI. To name
//! one as the body of a route, list it in `described!` below.
//!
//! Clients are generated from the document, so names and shapes in it must stay as they are. A few
//! transforms turn what schemars writes into the plainer forms that client generators understand.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::transform::{RecursiveTransform, ReplaceConstValue, Transform};
use schemars::{JsonSchema, Schema, SchemaGenerator};
use serde_json::Value;
use utoipa::openapi::{self, OpenApi, Ref, RefOr};

use crate::detect::clones::CloneReport;
use crate::detect::{CheckResult, Extension, SearchResult, Selection};
use crate::lang::LanguageList;
use crate::service::{
    CheckRequest, CorpusList, FileList, GateRequest, Report, ReportList, ReportRequest,
    ReportResult, SearchRequest, TextFile, UploadResult,
};
use crate::store::{CorpusInfo, FileInfo, ReportInfo, Review};

/// The document as JSON, with the schema of each listed type and of all that they hold.
pub fn added_to(document: &OpenApi) -> Value {
    let mut generator = SchemaSettings::draft2020_12()
        .with(|settings| settings.definitions_path = "/components/schemas".into())
        .with_transform(RecursiveTransform(list_plain_variants))
        .with_transform(RecursiveTransform(use_standard_integer_format))
        .with_transform(RecursiveTransform(use_one_of))
        .with_transform(ReplaceConstValue::default())
        .into_generator();
    define_all(&mut generator);
    define_flattened(&mut generator);
    let mut document = serde_json::to_value(document).expect("the document is plain data");
    for (name, schema) in generator.take_definitions(true) {
        document["components"]["schemas"][name] = schema;
    }
    document
}

/// schemars copies the fields of a flattened type into its holder, and so never names the type.
/// Clients know these by name all the same.
fn define_flattened(generator: &mut SchemaGenerator) {
    generator.subschema_for::<ReportInfo>();
    define_options(generator, ReportRequest::Clones);
    define_options(generator, ReportRequest::Plagiarism);
    allow_other_fields::<ReportRequest>(generator);
}

/// Defines the options that a kind of report takes.
fn define_options<T: JsonSchema>(generator: &mut SchemaGenerator, _kind: fn(T) -> ReportRequest) {
    generator.subschema_for::<T>();
    allow_other_fields::<T>(generator);
}

/// Options stand beside other fields in a request, so a schema that holds them must not forbid any.
fn allow_other_fields<T: JsonSchema>(generator: &mut SchemaGenerator) {
    let definition = &mut generator.definitions_mut()[&*T::schema_name()];
    let schema: &mut Schema = definition.try_into().expect("a definition is a schema");
    RecursiveTransform(remove_ban_on_other_fields).transform(schema);
}

fn remove_ban_on_other_fields(schema: &mut Schema) {
    if schema.get("additionalProperties") == Some(&Value::Bool(false)) {
        schema.remove("additionalProperties");
    }
}

/// Turns `oneOf: [{const: "a"}, {enum: ["b", "c"]}]` into `enum: ["a", "b", "c"]`.
///
/// schemars writes the first form as soon as a variant has a doc comment.
fn list_plain_variants(schema: &mut Schema) {
    if let Some(names) = plain_variants(schema) {
        schema.remove("oneOf");
        schema.insert("type".into(), "string".into());
        schema.insert("enum".into(), names.into());
    }
}

/// `None` unless this is an enum whose variants are all bare names.
fn plain_variants(schema: &Schema) -> Option<Vec<Value>> {
    let mut names = Vec::new();
    for variant in schema.get("oneOf")?.as_array()? {
        match variant.get("const") {
            Some(name) => names.push(name.clone()),
            None => names.extend_from_slice(variant.get("enum")?.as_array()?),
        }
    }
    Some(names)
}

/// OpenAPI knows only `int32` and `int64`. That a number has no sign shows in its `minimum`.
fn use_standard_integer_format(schema: &mut Schema) {
    match schema.get("format").and_then(Value::as_str) {
        Some("int8" | "int16" | "uint8" | "uint16" | "uint32") => {
            schema.insert("format".into(), "int32".into());
        }
        Some("uint64") => {
            schema.insert("format".into(), "int64".into());
        }
        Some("int" | "uint") => {
            schema.remove("format");
        }
        _ => {}
    }
}

/// schemars writes `anyOf` for an `Option` or an untagged enum. Ours have alternatives that exclude
/// each other, and `oneOf` lets a client make a union of them.
fn use_one_of(schema: &mut Schema) {
    if let Some(alternatives) = schema.remove("anyOf") {
        schema.insert("oneOf".into(), alternatives);
    }
}

/// Lets a route refer to each of these types by name, and has `define_all` describe them.
macro_rules! described {
    ($($type:ty),* $(,)?) => {
        $(
            impl utoipa::PartialSchema for $type {
                fn schema() -> RefOr<openapi::Schema> {
                    Ref::from_schema_name(Self::schema_name()).into()
                }
            }

            impl utoipa::ToSchema for $type {
                fn name() -> Cow<'static, str> {
                    Self::schema_name()
                }
            }
        )*

        fn define_all(generator: &mut SchemaGenerator) {
            $(generator.subschema_for::<$type>();)*
        }
    };
}

described![
    CheckRequest,
    CheckResult,
    CloneReport,
    CorpusInfo,
    CorpusList,
    Extension,
    FileInfo,
    FileList,
    GateRequest,
    LanguageList,
    Report,
    ReportList,
    ReportRequest,
    ReportResult,
    Review,
    SearchRequest,
    SearchResult,
    Selection,
    TextFile,
    UploadResult,
];

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;
    use crate::server::api::{complete, documented_routes};

    fn document() -> Value {
        complete(documented_routes().into_openapi())
    }

    /// The values of `key` at any depth.
    fn values_of<'a>(key: &str, value: &'a Value) -> Vec<&'a Value> {
        let children: Vec<_> = match value {
            Value::Object(object) => object.values().collect(),
            Value::Array(array) => array.iter().collect(),
            _ => Vec::new(),
        };
        let below = children.into_iter().flat_map(|child| values_of(key, child));
        below.chain(value.get(key)).collect()
    }

    #[test]
    fn no_reference_dangles() {
        let document = document();
        let references = values_of("$ref", &document);
        assert!(!references.is_empty());
        for reference in references {
            let pointer = reference.as_str().unwrap().trim_start_matches('#');
            let Some(target) = document.pointer(pointer) else {
                panic!("{reference} leads nowhere");
            };
            assert!(
                target.get("$ref").is_none(),
                "{reference} is only a reference itself"
            );
        }
    }

    #[test]
    fn flattened_types_keep_their_names() {
        let schemas = &document()["components"]["schemas"];
        for name in [
            "CloneOptions",
            "Location",
            "Match",
            "PlagiarismOptions",
            "ReportInfo",
        ] {
            assert!(schemas[name]["properties"].is_object(), "{name}");
            assert!(schemas[name]["additionalProperties"].is_null(), "{name}");
        }
    }

    #[test]
    fn formats_are_standard() {
        for format in values_of("format", &document()) {
            let name = format.as_str().unwrap();
            assert!(
                ["binary", "double", "int32", "int64"].contains(&name),
                "{name}"
            );
        }
    }

    #[test]
    fn documented_variants_are_a_plain_list() {
        let kind = &document()["components"]["schemas"]["CloneKind"];
        assert_eq!(kind["enum"], json!(["exact", "renamed", "near"]));
    }
}
