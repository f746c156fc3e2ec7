/* The two DMA controllers. A transfer takes no time. */
#ifndef TOOLS_BOARD_CHIP_SYSTEM_DMA_H
#define TOOLS_BOARD_CHIP_SYSTEM_DMA_H

#include "chip/base/device.h"

extern const device_model dma_model;

/* Sets a peripheral's request line, and moves data for as long as it stays set. */
void dma_request(device *peripheral, dma_direction direction, bool wanted);
/* The items left in the stream that serves that request. */
uint32_t dma_items_left(const device *peripheral, dma_direction direction);

#endif
