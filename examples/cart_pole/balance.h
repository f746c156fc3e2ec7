#ifndef EXAMPLES_CART_POLE_BALANCE_H
#define EXAMPLES_CART_POLE_BALANCE_H

#include <unicycle/cart_pole.h>

/* Learns a gain on the nonlinear plant with each critic, through noisy sensors, and prints them
 * beside the one that the model gives. */
unicycle_status learn_to_balance(const unicycle_cart_pole *plant);

#endif
