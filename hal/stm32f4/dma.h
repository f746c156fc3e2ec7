/* DMA streams, without interrupts. */
#ifndef UNICYCLE_STM32F4_DMA_H
#define UNICYCLE_STM32F4_DMA_H

#include "registers.h"

#include <stddef.h>

/* Where the chip connects a peripheral's requests. */
typedef struct dma_route {
    dma_registers *controller;
    uint8_t stream;
    uint8_t channel;
} dma_route;

/* How a stream moves data: one of the first two, in bytes unless the third is added. */
#define DMA_SEND FIELD(STREAM_CR_DIR, 1)
#define DMA_FILL_RING STREAM_CR_CIRC
#define DMA_HALF_WORDS (FIELD(STREAM_CR_PSIZE, 1) | FIELD(STREAM_CR_MSIZE, 1))

void unicycle_dma_start(void);

/* The stream must not be busy. */
void unicycle_dma_transfer(const dma_route *route, uint32_t how, const reg32 *peripheral,
                           const volatile void *memory, size_t count);

static inline bool dma_is_busy(const dma_route *route) {
    return (route->controller->S[route->stream].CR & STREAM_CR_EN) != 0;
}

/* The items left until the end of the transfer, or of the ring. */
static inline size_t dma_items_left(const dma_route *route) {
    return route->controller->S[route->stream].NDTR;
}

#endif
