// The application's lower modules, which the library does not export. A benchmark `include!`s this file.

use clonehound::pdawg;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[allow(unused)]
#[path = "../../src/detect/mod.rs"]
mod detect;
#[allow(unused)]
#[path = "../../src/intake/mod.rs"]
mod intake;
#[allow(unused)]
#[path = "../../src/lang/mod.rs"]
mod lang;
#[allow(unused)]
#[path = "../../src/system.rs"]
mod system;
#[allow(unused)]
#[path = "mod.rs"]
mod support;
