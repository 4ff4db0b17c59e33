//! Checks [`checks::SPEED`]. Each mode has an image of its own, to fit the boards' flash.
#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    board::exit(checks::report::run(checks::SPEED))
}
