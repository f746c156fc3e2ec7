#include "watchdog.h"

#include "registers.h"

enum {
    KEY_START = 0xCCCC,
    KEY_UNLOCK = 0x5555,
    KEY_FEED = 0xAAAA,
    DIVIDE_BY_32 = 3,    /* a count a millisecond */
    MOST_READS = 1000000 /* 50 ms or more; a setting takes a few counts to reach the watchdog */
};

static bool await_settings(void) {
    return await_field(&IWDG->SR, IWDG_SR_PVU | IWDG_SR_RVU, 0, MOST_READS);
}

bool unicycle_watchdog_allow(uint32_t time_ms) {
    IWDG->KR = KEY_START;
    if (!await_settings()) {
        return false;
    }
    IWDG->KR = KEY_UNLOCK;
    IWDG->PR = DIVIDE_BY_32;
    IWDG->RLR = FIELD(IWDG_RLR_RL, time_ms - 1);
    const bool taken = await_settings();
    unicycle_watchdog_feed();
    return taken;
}

void unicycle_watchdog_feed(void) {
    IWDG->KR = KEY_FEED;
}

bool unicycle_watchdog_caused_reset(void) {
    const bool caused = (RCC->CSR & RCC_CSR_WDGRSTF) != 0;
    RCC->CSR |= RCC_CSR_RMVF;
    return caused;
}
