#ifndef EXAMPLES_CART_POLE_RESPONSES_H
#define EXAMPLES_CART_POLE_RESPONSES_H

#include <stdio.h>
#include <unicycle/cart_pole.h>

/* Applies 0.2 N from 1 s to the nonlinear, state-space and transfer-function forms. */
unicycle_status write_step_responses(const unicycle_cart_pole *plant, FILE *csv);

#endif
