//! Gives tree-sitter the program's allocator, which is faster than the system's: a parse makes and
//! frees a small block for each node.

#![expect(unsafe_code, reason = "tree-sitter takes C functions")]

use std::ffi::c_void;

use libmimalloc_sys::{mi_free, mi_malloc, mi_realloc, mi_zalloc};

/// # Safety
///
/// No thread may have used tree-sitter yet.
pub unsafe fn install() {
    let allocator = tree_sitter::Allocator {
        malloc,
        calloc,
        realloc,
        free: mi_free,
    };
    // SAFETY: all four are mimalloc's, which aligns as libc does, and none returns null.
    unsafe { tree_sitter::set_allocator(Some(allocator)) }
}

unsafe extern "C" fn malloc(size: usize) -> *mut c_void {
    // SAFETY: any size is allowed.
    or_abort(unsafe { mi_malloc(size) })
}

unsafe extern "C" fn calloc(count: usize, size: usize) -> *mut c_void {
    // SAFETY: any size is allowed.
    or_abort(unsafe { mi_zalloc(count.saturating_mul(size)) })
}

unsafe extern "C" fn realloc(block: *mut c_void, size: usize) -> *mut c_void {
    // SAFETY: tree-sitter passes null, or a live block from these functions.
    or_abort(unsafe { mi_realloc(block, size) })
}

fn or_abort(block: *mut c_void) -> *mut c_void {
    if block.is_null() {
        std::process::abort()
    } else {
        block
    }
}
