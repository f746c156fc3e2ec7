/* The robot's wiring, and the checks that each pin is set up for what it leads to. */
#ifndef TOOLS_BOARD_PARTS_PINS_H
#define TOOLS_BOARD_PARTS_PINS_H

#include "chip/chip.h"
#include "chip/peripherals/gpio.h"

typedef enum net {
    NET_REACTION_ENABLE,
    NET_REACTION_FORWARD,
    NET_REACTION_BACKWARD,
    NET_REACTION_SECOND_PWM,
    NET_ROLLING_ENABLE,
    NET_ROLLING_FORWARD,
    NET_ROLLING_BACKWARD,
    NET_ROLLING_SECOND_PWM,
    NET_REACTION_ENCODER_A,
    NET_REACTION_ENCODER_B,
    NET_ROLLING_ENCODER_A,
    NET_ROLLING_ENCODER_B,
    NET_REACTION_CURRENT,
    NET_ROLLING_CURRENT,
    NET_BATTERY,
    NET_SCL,
    NET_SDA,
    NET_IMU_TX, /* TX and RX as the chip sees them */
    NET_IMU_RX,
    NET_WIFI_TX,
    NET_WIFI_RX,
    NET_ST_LINK_TX,
    NET_ST_LINK_RX,
    NET_RUN_SWITCH,
    NET_LOG_SWITCH,
    NET_BUTTON,
    NET_LED,
    NET_COUNT
} net;

pin_id net_pin(net which);

/* Whether the pin has the mode, and the alternate function, that its wire needs. */
bool net_is_set_up(const chip *mcu, net which);

/* The same, but if not the run stops with a message. */
bool net_require(chip *mcu, net which);

/* Whether the pin is a plain output at that level. */
bool net_is_driven(const chip *mcu, net which, bool high);

void net_require_open_drain(chip *mcu, net which);

/* Stops the run if the chip drives a wire that something else drives too. */
void nets_check_contention(chip *mcu);

#endif
