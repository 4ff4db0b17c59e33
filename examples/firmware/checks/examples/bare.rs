//! A static library of every search, for targets with no operating system and no emulated board.
#![no_std]

/// Whether every answer is right.
#[unsafe(no_mangle)]
pub extern "C" fn all_right() -> bool {
    let modes = [checks::SPEED, checks::SIZE, checks::NFA];
    let cases = [modes, checks::LOOK_AROUND, checks::STREAMS].into_iter().flatten().flatten();
    cases.flat_map(|case| case.jobs).all(|job| (job.run)())
}

#[cfg(not(feature = "board"))]
#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {}
}
