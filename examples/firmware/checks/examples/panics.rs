//! Must fail to link. It shows that the check for panic paths can fail.
#![no_std]
#![no_main]

#[cortex_m_rt::entry]
fn main() -> ! {
    board::exit(core::hint::black_box("text").as_bytes()[2] == b'x')
}
