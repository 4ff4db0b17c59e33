//! A whole `no_std` program with no allocator, which builds only if nothing links `alloc`.
#![no_std]

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}

pub fn is_reply(line: &[u8]) -> bool {
    renamed::posix_regex!(b"^OK").is_match(line)
        || renamed::posix_regex_list!([b"^ERROR", b"BUSY$"]).matching(line).next().is_some()
}
