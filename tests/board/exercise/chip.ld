/* The program has no initialised variables, and clears the others itself. */
SECTIONS {
    .text 0x08000000 : { KEEP(*(.vectors)) *(.text* .rodata*) }
    .bss 0x20000000 (NOLOAD) : { bss_start = .; *(.bss* COMMON) bss_end = .; }
}
