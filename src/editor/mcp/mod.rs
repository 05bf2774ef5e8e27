//! The server for agents, in the Model Context Protocol.
//!
//! It has three `tools`. Each asks a [`Codebase`]: a [`Folder`] on this machine, or a Clonehound
//! server. No argument of a tool names a file to read, so an agent cannot lead it outside.

mod codebase;
mod folder;
mod tools;

use std::sync::Arc;

use parking_lot::Mutex;
use rmcp::model::{
    CallToolRequestParams, CallToolResponse, CallToolResult, ContentBlock, Implementation,
    ListToolsResult, PaginatedRequestParams, ServerCapabilities, ServerConfig,
};
use rmcp::service::RequestContext;
use rmcp::{ErrorData, RoleServer, ServerHandler, ServiceExt};

pub use codebase::{Codebase, Ranking};
pub use folder::Folder;

use super::{Error, Result};

const INSTRUCTIONS: &str = "Clonehound finds copied code under any names. Before you write a \
    function, try a draft of it in find_similar_code. After you edit, call check_change.";

/// Serves on standard input and output until the client closes them.
pub fn serve(codebase: impl Codebase) -> Result<()> {
    let handler = Handler {
        codebase: Arc::new(Mutex::new(codebase)),
    };
    let mut builder = tokio::runtime::Builder::new_current_thread();
    let runtime = builder.enable_time().build()?;
    let ended = runtime.block_on(async {
        let started = handler.serve(rmcp::transport::stdio()).await;
        let service = started.map_err(Error::protocol)?;
        service.waiting().await.map_err(Error::protocol)
    });
    // Nobody waits for a call that still runs.
    runtime.shutdown_background();
    ended.map(drop)
}

struct Handler {
    codebase: Arc<Mutex<dyn Codebase>>,
}

impl ServerHandler for Handler {
    fn get_info(&self) -> ServerConfig {
        ServerConfig::new(ServerCapabilities::builder().enable_tools().build())
            .with_server_info(Implementation::new("clonehound", env!("CARGO_PKG_VERSION")))
            .with_instructions(INSTRUCTIONS)
    }

    async fn list_tools(
        &self,
        _: Option<PaginatedRequestParams>,
        _: RequestContext<RoleServer>,
    ) -> std::result::Result<ListToolsResult, ErrorData> {
        Ok(ListToolsResult::with_all_items(tools::list()))
    }

    async fn call_tool(
        &self,
        request: CallToolRequestParams,
        _: RequestContext<RoleServer>,
    ) -> std::result::Result<CallToolResponse, ErrorData> {
        let Some(tool) = tools::find(&request.name) else {
            let message = format!("there is no tool {:?}", request.name);
            return Err(ErrorData::invalid_params(message, None));
        };
        let codebase = self.codebase.clone();
        let arguments = request.arguments.unwrap_or_default().into();
        let call = tokio::task::spawn_blocking(move || tool(&mut *codebase.lock(), arguments));
        let text = |text: &str| vec![ContentBlock::text(tools::bounded(text))];
        // A fault is a result too, so that the agent reads it and can do better.
        match call.await {
            Ok(Ok(answer)) => Ok(CallToolResult::success(text(&answer)).into()),
            Ok(Err(error)) => Ok(CallToolResult::error(text(&error.to_string())).into()),
            Err(panic) => Err(ErrorData::internal_error(panic.to_string(), None)),
        }
    }
}
