//! Measures the stack by painting it.

const PAINT: u32 = 0xc5c5_5c5c;

/// Calls `job`, and gives its result and how far below its caller it wrote, in bytes.
#[inline(never)]
pub fn stack_used<T>(job: fn() -> T) -> (T, usize) {
    let (bottom, top) = (cortex_m_rt::heap_start(), cortex_m::register::msp::read() as usize);
    let mut word = bottom;
    while word.addr() < top {
        // SAFETY: the RAM between the statics and the stack pointer is aligned and unused: there
        // is no heap, no interrupt is enabled, and in a release build this loop makes no call.
        unsafe { word.write_volatile(PAINT) };
        word = word.wrapping_add(1);
    }
    let result = core::hint::black_box(job)();
    word = bottom;
    // SAFETY: the same RAM, which is unused again now that `job` has returned.
    while word.addr() < top && unsafe { word.read_volatile() } == PAINT {
        word = word.wrapping_add(1);
    }
    (result, top - word.addr())
}
