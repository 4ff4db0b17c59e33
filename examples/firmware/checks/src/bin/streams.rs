//! Checks [`checks::STREAMS`], which have an image of their own to fit the boards' flash.
#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    board::exit(checks::STREAMS.into_iter().all(checks::report::run))
}
