/** @file
 * @brief The functions that a port supplies.
 */
#ifndef UNICYCLE_HAL_H
#define UNICYCLE_HAL_H

#include <stddef.h>
#include <unicycle/io.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The longest line that `link_write` gets. */
#define UNICYCLE_LINK_LINE_BYTES 512

/** The number of storage slots. */
#define UNICYCLE_STORAGE_SLOTS 2

/** The size of each. */
#define UNICYCLE_STORAGE_SLOT_BYTES 4096

/**
 * A port. Each function gets `context` first.
 *
 * Only `wait_tick` and the storage functions may block. A port without a link leaves both link
 * functions null, and one without storage all three storage functions. With only `link_read`,
 * commands are obeyed and not answered.
 */
typedef struct unicycle_hal {
    /** The port's own state. */
    void *context;

    /** Microseconds from any origin. Never goes back. */
    uint64_t (*now_us)(void *context);

    /** Sleeps until the next tick, skipping those that were missed. False ends the program. */
    bool (*wait_tick)(void *context);

    /** Fills in the time and the newest readings. `inputs` is as the previous call left it. */
    void (*read)(void *context, unicycle_inputs *inputs);

    /** Sets the motors and the LED. */
    void (*write)(void *context, const unicycle_outputs *outputs);

    /** Takes up to `capacity` received bytes and returns their number. */
    size_t (*link_read)(void *context, char *bytes, size_t capacity);

    /** Copies a whole line for sending, or takes none of it and returns false. */
    bool (*link_write)(void *context, const char *bytes, size_t count);

    /** Reads from slot 0 or 1. */
    bool (*storage_read)(void *context, unsigned slot, size_t offset, void *bytes, size_t count);

    /** Sets every byte of a slot to 0xFF. Called only while the motors are off. */
    bool (*storage_erase)(void *context, unsigned slot);

    /** Programs erased bytes. `offset` and `count` are multiples of 4. */
    bool (*storage_write)(void *context, unsigned slot, size_t offset, const void *bytes,
                          size_t count);
} unicycle_hal;

#ifdef __cplusplus
}
#endif

#endif
