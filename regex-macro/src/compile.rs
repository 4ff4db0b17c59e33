//! Runs the compiler where it can do rustc no harm, and wraps what it emits.

use std::thread;

use proc_macro::{Ident, Span, TokenStream};

use crate::tokens::error::{Error, Result};
use crate::tokens::quote::quote;

/// The compiler recurses over the pattern's tree, unoptimised. Pages not touched cost nothing.
const STACK_BYTES: usize = 64 << 20;

/// Calls `compile` on a stack of known size. A panic becomes an error.
pub fn isolated<T: Send>(compile: impl Fn() -> T + Sync) -> Result<T> {
    let mut compiled = None;
    on_own_stack(&mut || compiled = Some(compile()))?;
    // A host without threads still compiles every pattern that its own stack can hold.
    Ok(compiled.unwrap_or_else(compile))
}

/// Calls `run` on a new thread, if there can be one. This is not generic, so it is compiled once.
fn on_own_stack(run: &mut (dyn FnMut() + Send)) -> Result<()> {
    thread::scope(|scope| {
        let thread = thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run);
        let Ok(Err(panic)) = thread.map(|thread| thread.join()) else { return Ok(()) };
        let literal = panic.downcast_ref::<&str>().copied();
        let message = literal.or(panic.downcast_ref::<String>().map(String::as_str));
        Err(fault(&format!("its compiler failed a check: {}", message.unwrap_or("unknown"))))
    })
}

/// A private module of the compiler's `rust` and of `more`. None of the user's names reach into it.
pub fn module(
    root: &TokenStream,
    name: &Ident,
    rust: &str,
    more: &TokenStream,
) -> Result<TokenStream> {
    let rust: TokenStream = rust.parse().map_err(|_| fault("it wrote invalid code"))?;
    Ok(quote! {
        #[doc(hidden)]
        mod #name {
            use #root::__private::*;
            #rust
            #more
        }
    })
}

fn fault(what: &str) -> Error {
    let message = format!("posix-regex-aot has a bug: {what}\nhelp: report it with this pattern");
    Error::new(Span::call_site(), message)
}
