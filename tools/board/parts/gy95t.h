/* A GY-95T, which streams frames over USART1 and answers requests between them. */
#ifndef TOOLS_BOARD_PARTS_GY95T_H
#define TOOLS_BOARD_PARTS_GY95T_H

#include "parts/imu_module.h"
#include "parts/serial_line.h"

enum {
    GY95T_REQUEST_BYTES = 5,
    GY95T_FRAME_BYTES = 32 /* of the stream that it starts with */
};

typedef enum frame_damage {
    FRAME_WHOLE,
    FRAME_STARTS_LATE, /* the chip hears nothing before this byte */
    FRAME_LOSES_BYTE,
    FRAME_GAINS_BYTE,
    FRAME_FLIPS_BIT
} frame_damage;

typedef struct gy95t {
    imu_module module;
    serial_line line;

    /* Faults. */
    frame_damage damage; /* to the next frame that the chip listens to */
    size_t damaged_byte;
    bool overrun_pending; /* strikes once the receiver is on */
    bool sends_decoys;    /* each frame has a frame's header among its data */

    uint8_t first, count; /* the registers that it streams */
    size_t request_length;
    uint8_t request[GY95T_REQUEST_BYTES];
} gy95t;

void gy95t_connect(gy95t *self, chip *mcu, unicycle_world *world, size_t index);
void gy95t_power_on(gy95t *self);

/* Lets a pending overrun strike, if the receiver is on. */
void gy95t_check_overrun(gy95t *self);

#endif
