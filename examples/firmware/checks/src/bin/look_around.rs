//! Checks [`checks::LOOK_AROUND`], which has an image of its own to fit the boards' flash.
#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    board::exit(checks::LOOK_AROUND.into_iter().all(checks::report::run))
}
