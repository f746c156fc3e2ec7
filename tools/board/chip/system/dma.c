#include "chip/system/dma.h"

#include "chip/system/bus.h"
#include "chip/system/nvic.h"

#include <stdio.h>
#include <string.h>

/* clang-format off */
enum { LISR, HISR, LIFCR, HIFCR, FIRST_STREAM };
enum { CR, NDTR, PAR, M0AR, M1AR, FCR, STREAM_WORDS }; /* of each stream */
/* clang-format on */

enum {
    STREAMS = 8,
    MEMORY_TO_MEMORY = 2
};

#define CR_EN BIT(0)
#define CR_INTERRUPTS 0x1E /* each is the bit below its flag */
#define CR_CIRC BIT(8)
#define CR_PINC BIT(9)
#define CR_MINC BIT(10)
#define CR_DBM BIT(18)
#define CR_CT BIT(19)
#define FLAG_HT BIT(4)
#define FLAG_TC BIT(5)

#define STREAM(n)                                                                                  \
    [FIRST_STREAM + (n)*STREAM_WORDS] = {"S" #n "CR", 0x0FEFFFFF, 0}, {"S" #n "NDTR", 0xFFFF, 0},  \
                    {"S" #n "PAR", ALL_BITS, 0}, {"S" #n "M0AR", ALL_BITS, 0},                     \
                    {"S" #n "M1AR", ALL_BITS, 0}, {                                                \
        "S" #n "FCR", 0x87, 0x21                                                                   \
    }

static const register_spec registers[] = {
    {"LISR", 0, 0}, {"HISR", 0, 0}, {"LIFCR", 0, 0}, {"HIFCR", 0, 0}, STREAM(0), STREAM(1),
    STREAM(2),      STREAM(3),      STREAM(4),       STREAM(5),       STREAM(6), STREAM(7),
};

/* The streams and the channel on which a peripheral's request arrives. */
typedef struct route {
    device_id peripheral;
    unsigned data_offset;
    dma_direction direction;
    device_id controller;
    unsigned streams[2];
    unsigned channel;
} route;

static const route routes[] = {
    {ADC1, 0x4C, DMA_FROM_PERIPHERAL, DMA2, {0, 4}, 0},
    {I2C1, 0x10, DMA_FROM_PERIPHERAL, DMA1, {0, 5}, 1},
    {I2C1, 0x10, DMA_TO_PERIPHERAL, DMA1, {6, 7}, 1},
    {USART1, 0x04, DMA_FROM_PERIPHERAL, DMA2, {2, 5}, 4},
    {USART1, 0x04, DMA_TO_PERIPHERAL, DMA2, {7, 7}, 4},
    {USART2, 0x04, DMA_FROM_PERIPHERAL, DMA1, {5, 5}, 4},
    {USART2, 0x04, DMA_TO_PERIPHERAL, DMA1, {6, 6}, 4},
    {USART6, 0x04, DMA_FROM_PERIPHERAL, DMA2, {1, 2}, 5},
    {USART6, 0x04, DMA_TO_PERIPHERAL, DMA2, {6, 7}, 5},
};

typedef struct stream {
    device *controller;
    unsigned number;
    uint32_t *reg;
    const route *route; /* null from memory to memory */
    uint32_t items;     /* NDTR when it was enabled */
    bool moving;        /* the access that it makes may raise the next request */
} stream;

typedef struct dma {
    device base;
    stream streams[STREAMS];
} dma;

static unsigned flag_shift(const stream *self) {
    return self->number % 2 * 6 + self->number / 2 % 2 * 16;
}

static uint32_t flags_of(const stream *self) {
    return field(self->controller->reg[LISR + self->number / 4], flag_shift(self), 6);
}

static void set_flags(const stream *self, uint32_t flags) {
    static const unsigned irqs[2][STREAMS] = {{11, 12, 13, 14, 15, 16, 17, 47},
                                              {56, 57, 58, 59, 60, 68, 69, 70}};
    self->controller->reg[LISR + self->number / 4] |= flags << flag_shift(self);
    nvic_set_line(self->controller, irqs[self->controller->id - DMA1][self->number],
                  flags_of(self) >> 1 & self->reg[CR] & CR_INTERRUPTS);
}

static void refuse(const stream *self, const char *reason) {
    chip_violation(self->controller->chip, "%s stream %u %s", self->controller->site->name,
                   self->number, reason);
    self->reg[CR] &= ~CR_EN;
}

static void count_item(stream *self) {
    uint32_t *reg = self->reg;
    if (--reg[NDTR] == self->items / 2) {
        set_flags(self, FLAG_HT);
    }
    if (reg[NDTR] == 0) {
        const bool goes_round = self->route != NULL && (reg[CR] & (CR_CIRC | CR_DBM));
        reg[NDTR] = goes_round ? self->items : 0;
        reg[CR] = with_bits(reg[CR], CR_EN, goes_round) ^ ((reg[CR] & CR_DBM) ? CR_CT : 0);
        set_flags(self, FLAG_TC);
    }
}

static void move_item(stream *self) {
    chip *mcu = self->controller->chip;
    const uint32_t *reg = self->reg;
    const unsigned size = 1U << field(reg[CR], 11, 2);
    const uint32_t done = (self->items - reg[NDTR]) * size;
    const bool outward = field(reg[CR], 6, 2) == DMA_TO_PERIPHERAL;
    const uint32_t near = reg[(reg[CR] & CR_CT) ? M1AR : M0AR] + ((reg[CR] & CR_MINC) ? done : 0);
    const uint32_t far = reg[PAR] + ((reg[CR] & CR_PINC) ? done : 0);
    uint8_t *memory = chip_memory(mcu, near, size);
    const uint8_t *source = self->route == NULL ? chip_memory(mcu, far, size) : memory;
    uint32_t item = 0;
    if (memory == NULL || source == NULL || size > 4 || near % size != 0 ||
        (!outward && near < RAM_BASE)) {
        refuse(self, "has a memory address that is unaligned or outside the memory");
        return;
    }
    if (self->route == NULL) {
        memmove(memory, source, size);
    } else if (outward) {
        memcpy(&item, memory, size);
        bus_write(mcu, far, size, item);
    } else {
        item = bus_read(mcu, far, size);
        memcpy(memory, &item, size);
    }
    count_item(self);
}

static void serve(stream *self) {
    const chip *mcu = self->controller->chip;
    const route *way = self->route;
    if (self->moving) {
        return;
    }
    self->moving = true;
    while ((self->reg[CR] & CR_EN) && !mcu->violated &&
           (way == NULL || mcu->devices[way->peripheral]->wants_dma[way->direction])) {
        move_item(self);
    }
    self->moving = false;
}

static stream *stream_serving(const device *peripheral, dma_direction direction) {
    for (const route *way = routes; way < routes + COUNT_OF(routes); way++) {
        if (way->peripheral != peripheral->id || way->direction != direction) {
            continue;
        }
        for (size_t i = 0; i < COUNT_OF(way->streams); i++) {
            stream *each =
                &((dma *)peripheral->chip->devices[way->controller])->streams[way->streams[i]];
            if (each->route == way && (each->reg[CR] & CR_EN)) {
                return each;
            }
        }
    }
    return NULL;
}

void dma_request(device *peripheral, dma_direction direction, bool wanted) {
    peripheral->wants_dma[direction] = wanted;
    stream *server = wanted ? stream_serving(peripheral, direction) : NULL;
    if (server != NULL) {
        serve(server);
    }
}

uint32_t dma_items_left(const device *peripheral, dma_direction direction) {
    const stream *server = stream_serving(peripheral, direction);
    return server != NULL ? server->reg[NDTR] : 0;
}

static const device_site *site_of(const stream *self, device_id id) {
    return self->controller->chip->devices[id]->site;
}

/* The request that the stream's peripheral address and direction call for. */
static const route *route_wanted(const stream *self) {
    for (const route *way = routes; way < routes + COUNT_OF(routes); way++) {
        if (self->reg[PAR] == site_of(self, way->peripheral)->base + way->data_offset &&
            field(self->reg[CR], 6, 2) == way->direction) {
            return way;
        }
    }
    return NULL;
}

static void connect(stream *self) {
    const unsigned channel = field(self->reg[CR], 25, 3);
    const route *way = self->route = route_wanted(self);
    char reason[160];
    if (way == NULL) {
        snprintf(reason, sizeof reason,
                 "is aimed at 0x%08X, where no modelled peripheral asks for DMA in that direction",
                 self->reg[PAR]);
        refuse(self, reason);
    } else if (way->controller != self->controller->id || way->channel != channel ||
               (way->streams[0] != self->number && way->streams[1] != self->number)) {
        snprintf(
            reason, sizeof reason,
            "channel %u is the wrong DMA channel for %s %s, which asks on %s stream %u channel %u",
            channel, site_of(self, way->peripheral)->name,
            way->direction == DMA_TO_PERIPHERAL ? "output" : "input",
            site_of(self, way->controller)->name, way->streams[0], way->channel);
        refuse(self, reason);
    }
}

static void enable(stream *self) {
    self->items = self->reg[NDTR];
    self->route = NULL;
    if (self->items == 0) {
        refuse(self, "is enabled with 0 in NDTR");
    } else if (flags_of(self) & FLAG_TC) {
        refuse(self, "is enabled before the flags of its last transfer are cleared");
    } else if (field(self->reg[CR], 6, 2) != MEMORY_TO_MEMORY) {
        connect(self);
    } else if (self->controller->id == DMA1) {
        refuse(self, "cannot copy from memory to memory: only DMA2 can");
    }
    serve(self);
}

static void stream_written(stream *self, unsigned index, uint32_t old) {
    const uint32_t live_bits = CR_EN | CR_INTERRUPTS;
    uint32_t *reg = self->reg;
    if (index == CR && (old & CR_EN)) {
        reg[CR] = (old & ~live_bits) | (reg[CR] & live_bits);
        set_flags(self, (reg[CR] & CR_EN) ? 0 : FLAG_TC);
    } else if (index == CR && (reg[CR] & CR_EN)) {
        enable(self);
    } else if (index <= M0AR && (reg[CR] & CR_EN) && !(reg[CR] & CR_DBM)) {
        refuse(self, "gets a new count or address while it is enabled");
    }
}

static void refresh(device *base) {
    for (unsigned number = 0; number < STREAMS; number++) {
        stream *each = &((dma *)base)->streams[number];
        each->controller = base;
        each->number = number;
        each->reg = &base->reg[FIRST_STREAM + number * STREAM_WORDS];
        set_flags(each, 0);
    }
}

static void on_written(device *base, unsigned index, uint32_t old, uint32_t value) {
    if (index == LIFCR || index == HIFCR) {
        base->reg[LISR + index - LIFCR] &= ~value;
    } else if (index >= FIRST_STREAM) {
        const unsigned word = index - FIRST_STREAM;
        stream_written(&((dma *)base)->streams[word / STREAM_WORDS], word % STREAM_WORDS, old);
    }
    refresh(base);
}

const device_model dma_model = {registers, COUNT_OF(registers), sizeof(dma), .refresh = refresh,
                                .written = on_written};
