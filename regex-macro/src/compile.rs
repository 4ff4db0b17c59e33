//! Runs the compiler where it can do rustc no harm, and wraps what it emits.

use std::thread;

use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::Error;

/// The compiler recurses over the pattern's tree, unoptimised. Pages not touched cost nothing.
const STACK_BYTES: usize = 64 << 20;

/// Calls `compile` on a stack of known size. A panic becomes an error.
pub fn isolated<T: Send>(compile: impl Fn() -> T + Sync) -> syn::Result<T> {
    thread::scope(|scope| {
        match thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, &compile) {
            Ok(thread) => thread.join().map_err(|panic| {
                let literal = panic.downcast_ref::<&str>().copied();
                let message = literal.or(panic.downcast_ref::<String>().map(String::as_str));
                fault(&format!("its compiler failed a check: {}", message.unwrap_or("unknown")))
            }),
            // A host without threads still compiles every pattern that its own stack can hold.
            Err(_) => Ok(compile()),
        }
    })
}

/// A private module of the compiler's `rust` and of `more`. None of the user's names reach into it.
pub fn module(
    root: &TokenStream,
    name: &Ident,
    rust: &str,
    more: &TokenStream,
) -> syn::Result<TokenStream> {
    // rustc's own lexer is optimised, and `proc_macro2` would first run one that is not.
    let rust: proc_macro::TokenStream = rust.parse().map_err(|_| fault("it wrote invalid code"))?;
    let rust = TokenStream::from(rust);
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
