//! Puts the schemas of the lower modules' types into the OpenAPI document.
//!
//! Those types derive `JsonSchema` beside `Serialize`, and know nothing of HTTP or OpenAPI. To name
//! one as the body of a route, list it at the end of this file.

use std::borrow::Cow;

use schemars::generate::SchemaSettings;
use schemars::{JsonSchema, SchemaGenerator};
use serde_json::Value;
use utoipa::openapi::{OpenApi, Ref, RefOr, Schema};

use crate::detect::clones::CloneReport;
use crate::detect::{CheckResult, Extension, SearchResult, Selection};
use crate::lang::LanguageList;
use crate::service::{
    CheckRequest, CorpusList, FileList, GateRequest, Report, ReportList, ReportRequest,
    ReportResult, SearchRequest, TextFile, UploadResult,
};
use crate::store::{CorpusInfo, FileInfo, Review};

/// The document as JSON, with the schema of each listed type and of all that they hold.
pub fn added_to(document: &OpenApi) -> Value {
    let mut generator = SchemaSettings::draft2020_12()
        .with(|settings| settings.definitions_path = "/components/schemas".into())
        .into_generator();
    define_all(&mut generator);
    let mut document = serde_json::to_value(document).expect("the document is plain data");
    for (name, schema) in generator.take_definitions(true) {
        document["components"]["schemas"][name] = schema;
    }
    document
}

/// Lets a route refer to each of these types by name, and has `define_all` describe them.
macro_rules! described {
    ($($type:ty),* $(,)?) => {
        $(
            impl utoipa::PartialSchema for $type {
                fn schema() -> RefOr<Schema> {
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
