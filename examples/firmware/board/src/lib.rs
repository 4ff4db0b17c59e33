//! What the firmware needs of QEMU's boards. A program that uses this crate links only if it
//! cannot panic.
#![no_std]

mod console;
mod stack;

use cortex_m_semihosting::debug;

pub use self::console::Console;
pub use self::stack::stack_used;

/// Ends the emulator, with a status.
pub fn exit(success: bool) -> ! {
    loop {
        debug::exit(if success { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    }
}

#[panic_handler]
fn panic(_: &core::panic::PanicInfo<'_>) -> ! {
    // SAFETY: nothing defines the function, so no program that could call it is ever linked.
    unsafe extern "C" {
        safe fn a_panic_path_was_linked() -> !;
    }
    a_panic_path_was_linked()
}
