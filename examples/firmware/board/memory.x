/* Fits both of QEMU's boards: lm3s6965evb (Cortex-M3) and microbit (Cortex-M0). */
MEMORY {
    FLASH : ORIGIN = 0x00000000, LENGTH = 256K
    RAM : ORIGIN = 0x20000000, LENGTH = 16K
}
