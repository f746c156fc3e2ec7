/* What all parts of the chip share: time, memory, the wiring to the board, and violations. */
#ifndef TOOLS_BOARD_CHIP_BASE_STATE_H
#define TOOLS_BOARD_CHIP_BASE_STATE_H

#include "chip/base/block.h"
#include "chip/base/model.h"
#include "support/error.h"

#define FLASH_BASE UINT32_C(0x08000000)
#define RAM_BASE UINT32_C(0x20000000)
enum {
    FLASH_BYTES = 512 * 1024,
    RAM_BYTES = 96 * 1024,
    RAM_FILL = 0xC5 /* what every byte of RAM holds after power comes on */
};

typedef enum reset_cause {
    RESET_NONE,
    RESET_POWER,
    RESET_PIN,
    RESET_SOFTWARE,
    RESET_WATCHDOG
} reset_cause;

/* Port times 16, plus the number within the port. */
typedef unsigned pin_id;
#define PIN(port, number) (((port) - 'A') * 16 + (number))

/* What the chip's pins lead to. Each function gets `context` first. */
typedef struct chip_wiring {
    void *context;

    /* A pin's mode or level, or a timer's duty, may have changed. */
    void (*outputs_changed)(void *context);
    /* Which of a port's pins something outside holds high, and which low. */
    void (*port_inputs)(void *context, unsigned port, uint32_t *high, uint32_t *low);
    /* The edges that the encoder on a timer has made, up less down. */
    uint16_t (*encoder)(void *context, device_id timer);
    /* The 12-bit reading of an ADC channel. */
    uint16_t (*analog)(void *context, unsigned channel);
    /* How much longer than its bits a USART's next byte takes, or NEVER. */
    uint64_t (*serial_hold_ns)(void *context, device_id usart);
    void (*serial_sent)(void *context, device_id usart, uint8_t byte);

    /* I2C1, a byte at a time. The first byte after a START is the address; true acknowledges. */
    void (*i2c_start)(void *context, double clock_hz);
    bool (*i2c_write)(void *context, uint8_t byte);
    uint8_t (*i2c_read)(void *context, bool acknowledged);
    void (*i2c_stop)(void *context);
    /* How much longer a device holds the clock low. */
    uint64_t (*i2c_hold_ns)(void *context);

    /* What a logic analyser would see besides. */
    void (*register_accessed)(void *context, device_id id, unsigned offset, bool written);
    void (*fell_asleep)(void *context);
    void (*was_reset)(void *context, reset_cause cause);
} chip_wiring;

/* What the rest of the chip can see of the core. */
typedef struct core_status {
    uint32_t block_address; /* of the block that runs or ran last */
    unsigned exception;     /* the one being handled; 0 in thread mode */
    block_cache blocks;     /* the code that has run lately */
} core_status;

/* A mistake of the firmware's. */
typedef struct finding {
    const char *kind; /* the format of its text */
    unicycle_error what;
    uint32_t address; /* of the code that was running */
    uint64_t time_ns;
} finding;

enum {
    MOST_WARNINGS = 8
};

struct chip {
    timeline time;
    chip_wiring wiring;
    struct cpu *cpu;
    core_status core;
    device *devices[DEVICE_COUNT];
    uint8_t *flash;
    uint8_t *ram;

    reset_cause pending_reset; /* takes effect before the next instruction */
    uint32_t lsi_hz;           /* the watchdog's clock: 17 to 47 kHz from chip to chip */
    double supply_v;
    uint64_t flash_busy_until_ns;
    uint64_t flash_steps;    /* sectors erased and words programmed so far */
    uint64_t power_fails_at; /* the step that a power cut tears; 0 for none */

    bool violated;
    finding violation;
    bool strict;                     /* a warning counts as a violation */
    finding warnings[MOST_WARNINGS]; /* the first of each kind */
    size_t warning_count;
};

/* Stops the run because the firmware did what would not work on the real board. */
void chip_violation(chip *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Notes what breaks a rule, and yet often works on the real board. */
void chip_warning(chip *self, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* The bytes of flash or RAM at an address, or null. */
uint8_t *chip_memory(const chip *self, uint32_t address, uint32_t size);

/* A change of any clock goes between these two. */
void chip_catch_up(chip *self);
void chip_refresh(chip *self);

/* Tells every device that the level of a pin may have changed. */
void chip_pins_changed(chip *self);

#endif
