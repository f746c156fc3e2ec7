#include "dma.h"

#include "clock.h"
#include "core.h"

void unicycle_dma_start(void) {
    enable_clocks(&RCC->AHB1ENR, RCC_AHB1ENR_DMA1EN | RCC_AHB1ENR_DMA2EN);
}

/* A stream does not start while a flag of its last transfer is set. */
static void clear_flags(const dma_route *route) {
    static const uint32_t lowest_flag[] = {DMA_LIFCR_CFEIF0, DMA_LIFCR_CFEIF1, DMA_LIFCR_CFEIF2,
                                           DMA_LIFCR_CFEIF3};
    const uint32_t flags = DMA_LIFCR_CFEIF0 | DMA_LIFCR_CDMEIF0 | DMA_LIFCR_CTEIF0 |
                           DMA_LIFCR_CHTIF0 | DMA_LIFCR_CTCIF0;
    reg32 *clear = route->stream < 4 ? &route->controller->LIFCR : &route->controller->HIFCR;
    *clear = flags * lowest_flag[route->stream % 4];
}

void unicycle_dma_transfer(const dma_route *route, uint32_t how, const reg32 *peripheral,
                           const volatile void *memory, size_t count) {
    clear_flags(route);
    stream_registers *stream = &route->controller->S[route->stream];
    stream->PAR = (uint32_t)(uintptr_t)peripheral;
    stream->M0AR = (uint32_t)(uintptr_t)memory;
    stream->NDTR = (uint32_t)count;
    stream->CR = how | STREAM_CR_MINC | FIELD(STREAM_CR_CHSEL, route->channel);
    memory_barrier();
    stream->CR |= STREAM_CR_EN;
}
