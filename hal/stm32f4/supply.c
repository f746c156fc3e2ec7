#include "supply.h"

#include "clock.h"

enum {
    LEVEL_2_8_V = 6
};

void unicycle_supply_start(void) {
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_PWREN);
    set_field(&PWR->CR, PWR_CR_PLS, LEVEL_2_8_V);
    PWR->CR |= PWR_CR_PVDE;
}

bool unicycle_supply_is_low(void) {
    return (PWR->CSR & PWR_CSR_PVDO) != 0;
}
