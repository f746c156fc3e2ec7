#include "chip/system/bus.h"

#include "chip/system/rcc.h"

#include <string.h>

#define BIT_BAND_OFFSET UINT32_C(0x02000000)
#define PERIPHERAL_BASE UINT32_C(0x40000000)

typedef struct target {
    device *owner; /* null if the access was refused */
    unsigned index;
} target;

/* The device that starts nearest below the address, within the 1 KB that each may take. */
static device *device_at(const chip *mcu, uint32_t address) {
    device *nearest = NULL;
    uint32_t distance = DEVICE_WORDS * 4;
    for (device_id id = 0; id < DEVICE_COUNT; id++) {
        const uint32_t offset = address - mcu->devices[id]->site->base;
        if (offset < distance) {
            nearest = mcu->devices[id];
            distance = offset;
        }
    }
    return nearest;
}

static target find(chip *mcu, uint32_t address, unsigned size, const char *verb) {
    static const char *const enable_registers[] = {"", "AHB1ENR", "APB1ENR", "APB2ENR"};
    const target refused = {NULL, 0};
    device *owner = device_at(mcu, address);
    if (owner == NULL) {
        chip_violation(mcu, "%s of an unknown register at 0x%08X: no modelled peripheral is there",
                       verb, address);
        return refused;
    }
    const device_site *site = owner->site;
    const unsigned index = (address - site->base) / 4;
    if (index >= site->model->register_count || site->model->registers[index].name == NULL ||
        address % size != 0) {
        chip_violation(mcu, "%s of an unknown register at 0x%08X (%s + 0x%X)", verb, address,
                       site->name, address - site->base);
        return refused;
    }
    if (!rcc_is_clocked(owner) || rcc_holds_in_reset(owner)) {
        chip_violation(mcu, "%s of %s_%s while %s %s (bit %u of RCC_%.4s%s)", verb, site->name,
                       site->model->registers[index].name, site->name,
                       rcc_is_clocked(owner) ? "is held in reset" : "has no clock", site->gate,
                       enable_registers[site->bus], rcc_is_clocked(owner) ? "RSTR" : "ENR");
        return refused;
    }
    if (site->model->catch_up != NULL) {
        site->model->catch_up(owner);
    }
    return (target){owner, index};
}

static uint32_t lanes(uint32_t address, unsigned size) {
    return (size >= 4 ? ALL_BITS : BIT(8 * size) - 1) << 8 * (address % 4);
}

static uint32_t read_register(chip *mcu, uint32_t address, unsigned size) {
    const target at = find(mcu, address, size, "read");
    if (at.owner == NULL) {
        return 0;
    }
    const device_model *model = at.owner->site->model;
    const uint32_t word =
        model->read != NULL ? model->read(at.owner, at.index) : at.owner->reg[at.index];
    mcu->wiring.register_accessed(mcu->wiring.context, at.owner->id, at.index * 4, false);
    return (word & lanes(address, size)) >> 8 * (address % 4);
}

static void write_register(chip *mcu, uint32_t address, unsigned size, uint32_t value) {
    const target at = find(mcu, address, size, "write");
    if (at.owner == NULL) {
        return;
    }
    const device_model *model = at.owner->site->model;
    const uint32_t touched = lanes(address, size);
    const uint32_t kept = model->registers[at.index].writable & touched;
    const uint32_t old = at.owner->reg[at.index];
    const uint32_t word = value << 8 * (address % 4) & touched;
    at.owner->reg[at.index] = (old & ~kept) | (word & kept);
    mcu->wiring.register_accessed(mcu->wiring.context, at.owner->id, at.index * 4, true);
    if (model->written != NULL) {
        model->written(at.owner, at.index, old, word);
    }
}

/* Each word of a bit-band alias stands for one bit of RAM or of a register. */
static bool is_bit_band(uint32_t address) {
    const uint32_t region = address & 0xFE000000;
    return region == RAM_BASE + BIT_BAND_OFFSET || region == PERIPHERAL_BASE + BIT_BAND_OFFSET;
}

static uint32_t bit_band_word(uint32_t alias) {
    return (alias & 0xF0000000) + alias % BIT_BAND_OFFSET / 128 * 4;
}

static uint32_t read_word(chip *mcu, uint32_t address) {
    const uint8_t *memory = chip_memory(mcu, address, 4);
    if (memory == NULL) {
        return read_register(mcu, address, 4);
    }
    uint32_t word = 0;
    memcpy(&word, memory, sizeof word);
    return word;
}

uint32_t bus_read(chip *mcu, uint32_t address, unsigned size) {
    if (is_bit_band(address)) {
        return field(read_word(mcu, bit_band_word(address)), address / 4 % 32, 1);
    }
    return read_register(mcu, address, size);
}

void bus_write(chip *mcu, uint32_t address, unsigned size, uint32_t value) {
    if (!is_bit_band(address)) {
        write_register(mcu, address, size, value);
        return;
    }
    const uint32_t home = bit_band_word(address);
    const uint32_t word = with_bits(read_word(mcu, home), BIT(address / 4 % 32), value & 1);
    uint8_t *memory = chip_memory(mcu, home, 4);
    if (memory != NULL) {
        memcpy(memory, &word, sizeof word);
    } else {
        write_register(mcu, home, 4, word);
    }
}
