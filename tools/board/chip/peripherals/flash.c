#include "chip/peripherals/flash.h"

#include "chip/system/nvic.h"
#include "chip/system/rcc.h"

#include <string.h>

/* clang-format off */
enum { ACR, KEYR, OPTKEYR, SR, CR, OPTCR };
/* clang-format on */

#define KEY1 UINT32_C(0x45670123)
#define KEY2 UINT32_C(0xCDEF89AB)
#define SR_EOP BIT(0)
#define SR_BSY BIT(16)
#define CR_PG BIT(0)
#define CR_SER BIT(1)
#define CR_MER BIT(2)
#define CR_STRT BIT(16)
#define CR_EOPIE BIT(24)
#define CR_LOCK BIT(31)
#define PROGRAM_NS (100 * MICROSECOND)

enum {
    KB = 1024,
    PSIZE_64_BITS = 3
};

static const register_spec registers[] = {
    [ACR] = {"ACR", 0x1F0F, 0},         [KEYR] = {"KEYR", 0, 0},
    [OPTKEYR] = {"OPTKEYR", 0, 0},      [SR] = {"SR", 0, 0},
    [CR] = {"CR", 0x8301037F, CR_LOCK}, [OPTCR] = {"OPTCR", 0, 0x0FFFAAED},
};

typedef struct flash {
    device base;
    bool has_first_key;
} flash;

uint32_t flash_sector_offset(unsigned sector) {
    static const uint32_t starts_kb[FLASH_SECTORS + 1] = {0, 16, 32, 48, 64, 128, 256, 384, 512};
    return starts_kb[sector] * KB;
}

static void refresh(device *self) {
    nvic_set_line(self, self->site->irq, (self->reg[SR] & SR_EOP) && (self->reg[CR] & CR_EOPIE));
}

/* Starts an erase or a write. False if the power fails halfway through it. */
static bool begin_step(device *self, uint64_t length_ns) {
    static const double least_supply_v[] = {1.7, 2.1, 2.7, 2.7}; /* by PSIZE */
    chip *mcu = self->chip;
    const uint64_t now_ns = device_now_ns(self);
    const unsigned psize = field(self->reg[CR], 8, 2);
    if (mcu->supply_v < least_supply_v[psize]) {
        chip_violation(mcu,
                       "flash is changed %u bits at a time, which needs %g V, on a supply of %g V",
                       8U << psize, least_supply_v[psize], mcu->supply_v);
    }
    mcu->flash_busy_until_ns =
        (mcu->flash_busy_until_ns > now_ns ? mcu->flash_busy_until_ns : now_ns) + length_ns;
    self->reg[SR] |= SR_BSY;
    device_ring_at(self, mcu->flash_busy_until_ns);
    if (++mcu->flash_steps == mcu->power_fails_at) {
        mcu->pending_reset = RESET_POWER;
        return false;
    }
    return true;
}

static void on_step_done(device *self) {
    self->reg[SR] = with_bits(self->reg[SR] & ~SR_BSY, SR_EOP, self->reg[CR] & CR_EOPIE);
    self->reg[CR] &= ~CR_STRT;
    refresh(self);
}

/* The bits of a byte that a torn step has not reached. */
static uint8_t unfinished_bits(const chip *mcu, uint32_t offset) {
    return (uint8_t)((offset + mcu->flash_steps) * UINT32_C(2654435761) >> 24);
}

void flash_program(chip *mcu, uint32_t address, unsigned size, uint32_t value) {
    device *self = mcu->devices[FLASH];
    const unsigned width = 1U << field(self->reg[CR], 8, 2);
    if (mcu->pending_reset != RESET_NONE) {
        return;
    }
    if ((self->reg[CR] & (CR_LOCK | CR_PG | CR_SER | CR_MER)) != CR_PG) {
        chip_violation(mcu, "write to flash at 0x%08X while FLASH_CR %s", address,
                       (self->reg[CR] & CR_LOCK) ? "is locked" : "does not select PG alone");
    } else if (size != width || address % size != 0) {
        chip_violation(mcu, "write of %u bytes to flash at 0x%08X, and PSIZE asks for %u, aligned",
                       size, address, width);
    } else {
        const bool whole = begin_step(self, PROGRAM_NS);
        for (uint32_t i = 0, offset = address - FLASH_BASE; i < size; i++, offset++) {
            mcu->flash[offset] &=
                (uint8_t)(field(value, 8 * i, 8) | (whole ? 0 : unfinished_bits(mcu, offset)));
        }
    }
}

static void erase(device *self) {
    /* By PSIZE, for sectors of 16, 64 and 128 KB. */
    static const uint64_t times_ms[][3] = {{800, 2400, 4000}, {600, 1400, 2600}, {500, 1100, 2000}};
    chip *mcu = self->chip;
    const unsigned sector = field(self->reg[CR], 3, 4);
    const unsigned psize = field(self->reg[CR], 8, 2);
    if ((self->reg[CR] & (CR_SER | CR_MER | CR_PG)) != CR_SER || sector >= FLASH_SECTORS ||
        psize == PSIZE_64_BITS) {
        chip_violation(mcu,
                       "FLASH_CR is 0x%08X: an erase needs SER alone, a sector from 0 to 7 "
                       "and a PSIZE of at most 32 bits",
                       self->reg[CR]);
        return;
    }
    const uint32_t start = flash_sector_offset(sector);
    const uint32_t end = flash_sector_offset(sector + 1);
    if (block_cache_holds(&mcu->core.blocks, FLASH_BASE + start, FLASH_BASE + end)) {
        chip_violation(mcu, "erase of flash sector %u, which holds the program", sector);
    } else if (begin_step(self, times_ms[psize][(end - start) / (64 * KB)] * MILLISECOND)) {
        memset(mcu->flash + start, 0xFF, end - start);
    } else {
        for (uint32_t offset = start; offset < end; offset++) {
            mcu->flash[offset] |= (uint8_t)~unfinished_bits(mcu, offset);
        }
    }
}

static void take_key(flash *self, uint32_t key) {
    device *base = &self->base;
    if (!(base->reg[CR] & CR_LOCK) || key != (self->has_first_key ? KEY2 : KEY1)) {
        chip_violation(base->chip, "FLASH_KEYR: 0x%08X is not the next key of a locked flash", key);
        return;
    }
    base->reg[CR] = with_bits(base->reg[CR], CR_LOCK, !self->has_first_key);
    self->has_first_key = !self->has_first_key;
}

static void on_written(device *self, unsigned index, uint32_t old, uint32_t value) {
    if (index == ACR) {
        rcc_set_wait_states(self->chip, field(self->reg[ACR], 0, 4));
        rcc_check_limits(self->chip);
    } else if (index == KEYR) {
        take_key((flash *)self, value);
    } else if (index == OPTKEYR) {
        device_lacks(self, "changes to the option bytes");
    } else if (index == SR) {
        self->reg[SR] = old & ~(value & SR_EOP);
    } else if (index == CR && (old & CR_LOCK)) {
        self->reg[CR] = old;
        if (value & (CR_PG | CR_SER | CR_MER | CR_STRT)) {
            chip_violation(self->chip, "FLASH_CR is written while it is locked");
        }
    } else if (index == CR && (value & ~old & CR_STRT)) {
        erase(self);
    }
    refresh(self);
}

const device_model flash_model = {registers,          COUNT_OF(registers),   sizeof(flash),
                                  .refresh = refresh, .written = on_written, .ring = on_step_done};
