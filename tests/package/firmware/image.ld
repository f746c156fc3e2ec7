/* QEMU loads the image into zeroed RAM. There is no heap, so a use of one would not link. */
MEMORY { RAM (rwx) : ORIGIN = 0, LENGTH = 1M }
ENTRY(reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > RAM
    .ARM.exidx : { *(.ARM.exidx*) } > RAM
    .data ALIGN(4K) : { *(.data*) *(.bss*) } > RAM
    stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
