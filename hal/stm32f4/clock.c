#include "clock.h"

enum {
    SOURCE_HSI = 0,
    SOURCE_PLL = 2,
    VOLTAGE_SCALE_2 = 2,
    APB_HALF_SPEED = 4,
    FLASH_WAIT_STATES = 2,
    MOST_READS = 20000 /* a millisecond or more; the PLL locks within 0.3 */
};

static bool switch_to(uint32_t source) {
    set_field(&RCC->CFGR, RCC_CFGR_SW, source);
    return await_field(&RCC->CFGR, RCC_CFGR_SWS, source, MOST_READS);
}

static bool stop_pll(void) {
    RCC->CR |= RCC_CR_HSION;
    if (!switch_to(SOURCE_HSI)) {
        return false;
    }
    RCC->CR &= ~RCC_CR_PLLON;
    return await_field(&RCC->CR, RCC_CR_PLLRDY, 0, MOST_READS);
}

/* 16 MHz / 16 * 336, then / 4 for the core and / 7 for the 48 MHz clock. */
static bool start_pll(void) {
    const uint32_t fields = RCC_PLLCFGR_PLLSRC | RCC_PLLCFGR_PLLM | RCC_PLLCFGR_PLLN |
                            RCC_PLLCFGR_PLLP | RCC_PLLCFGR_PLLQ;
    RCC->PLLCFGR = (RCC->PLLCFGR & ~fields) | FIELD(RCC_PLLCFGR_PLLM, 16) |
                   FIELD(RCC_PLLCFGR_PLLN, 336) | FIELD(RCC_PLLCFGR_PLLP, 4 / 2 - 1) |
                   FIELD(RCC_PLLCFGR_PLLQ, 7);
    RCC->CR |= RCC_CR_PLLON;
    return await_field(&RCC->CR, RCC_CR_PLLRDY, 1, MOST_READS);
}

static bool slow_down_flash(void) {
    FLASH->ACR = FIELD(FLASH_ACR_LATENCY, FLASH_WAIT_STATES) | FLASH_ACR_PRFTEN | FLASH_ACR_ICEN |
                 FLASH_ACR_DCEN;
    return await_field(&FLASH->ACR, FLASH_ACR_LATENCY, FLASH_WAIT_STATES, MOST_READS);
}

bool unicycle_clock_start(void) {
    if (!stop_pll()) {
        return false;
    }
    enable_clocks(&RCC->APB1ENR, RCC_APB1ENR_PWREN);
    set_field(&PWR->CR, PWR_CR_VOS, VOLTAGE_SCALE_2);
    RCC->CFGR = FIELD(RCC_CFGR_PPRE1, APB_HALF_SPEED);
    return slow_down_flash() && start_pll() && switch_to(SOURCE_PLL);
}
