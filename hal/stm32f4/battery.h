/* The battery's voltage, if board.h gives a divider. ADC1 slips one conversion a tick in between
 * those of the currents. */
#ifndef UNICYCLE_STM32F4_BATTERY_H
#define UNICYCLE_STM32F4_BATTERY_H

/* After unicycle_currents_start(). */
void unicycle_battery_start(void);

/* In volts, as it was at the last call. It is 0 only without a divider. */
float unicycle_battery_read(void);

#endif
