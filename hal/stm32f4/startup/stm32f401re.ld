/* The STM32F401RE. The last 256 KB of its flash, sectors 6 and 7, hold the saved settings. */
MEMORY {
    FLASH (rx) : ORIGIN = 0x08000000, LENGTH = 256K
    RAM (rw) : ORIGIN = 0x20000000, LENGTH = 96K
}
ENTRY(unicycle_stm32f4_reset)

SECTIONS {
    .text : {
        KEEP(*(.vectors))
        *(.text .text.*)
        *(.rodata .rodata.*)
        . = ALIGN(4);
        unicycle_constructors_start = .;
        KEEP(*(SORT(.init_array.*) .init_array))
        unicycle_constructors_end = .;
    } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH

    /* The stack comes first, so that an overflow faults instead of overwriting variables. */
    .stack (NOLOAD) : {
        . += unicycle_stack_bytes;
        . = ALIGN(8);
        unicycle_stack_top = .;
    } > RAM

    .data : ALIGN(4) {
        unicycle_data_start = .;
        *(.data .data.*)
        unicycle_data_end = .;
    } > RAM AT > FLASH
    unicycle_data_image = LOADADDR(.data);

    .bss (NOLOAD) : {
        unicycle_bss_start = .;
        *(.bss .bss.* COMMON)
        unicycle_bss_end = .;
    } > RAM AT > RAM
    PROVIDE(end = .); /* where newlib would start a heap */
}
