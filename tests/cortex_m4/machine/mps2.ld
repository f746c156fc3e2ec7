/* QEMU's mps2-an386 has 4 MB of RAM at address 0, into which QEMU loads the whole image. */
MEMORY { RAM (rwx) : ORIGIN = 0, LENGTH = 4M }
ENTRY(machine_reset)

SECTIONS {
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) } > RAM
    .ARM.exidx : { *(.ARM.exidx*) } > RAM
    /* QEMU is slow to write to a page that also holds code. */
    .data ALIGN(4K) : { *(.data*) } > RAM
    .bss : { *(.bss*) *(COMMON) } > RAM
    end = ALIGN(8); /* newlib's heap starts here */
    machine_stack_top = ORIGIN(RAM) + LENGTH(RAM);
}
