#ifndef EXAMPLES_CART_POLE_SENSORS_H
#define EXAMPLES_CART_POLE_SENSORS_H

#include <stdint.h>
#include <unicycle/cart_pole.h>

/* Writes what cheap sensors would read: each state with noise, rounded to a whole count. */
void read_sensors(const float *state, uint32_t *random, float *reading);

#endif
