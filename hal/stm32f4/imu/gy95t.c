/* A GY-95T, which streams into a DMA ring. */
#include "imu_servers.h"

#include "board.h"
#include "clock.h"
#include "core.h"
#include "gy/gy_serial.h"
#include "timer.h"
#include "uart.h"

#include <unicycle/stm32f4.h>

enum {
    /* More than the longest tick brings. After a stall, what lies between the reader and the
     * writer is still the newest part of the stream. */
    RING_BYTES = 144,
    BYTE_US = UART_BYTE_US(BOARD_IMU2_BAUD)
};

static const uart port = {
    .registers = USART1,
    .sender = {.controller = DMA2, .stream = 7, .channel = 4},
    .divider = UART_DIVIDER(CLOCK_APB2_HZ, BOARD_IMU2_BAUD),
    .tx = BOARD_IMU2_TX,
    .rx = BOARD_IMU2_RX,
    .function = 7,
    .irq = IRQ_USART1,
};
static const dma_route receiver = {.controller = DMA2, .stream = 2, .channel = 4};

/* The stream up to a place in the ring, and when its last byte came. */
typedef struct mark {
    uint32_t time_us;
    uint8_t position;
    bool is_pause;
} mark;

static volatile uint8_t ring[RING_BYTES];
static uint8_t read_position;
static mark last_pause; /* written by the interrupt handler */
static uint8_t request_bytes[GY_REQUEST_BYTES];
static gy_parser parser;
static gy_module module;

static uint8_t write_position(void) {
    return (uint8_t)((RING_BYTES - dma_items_left(&receiver)) % RING_BYTES);
}

static unsigned unread_before(uint8_t position) {
    return (unsigned)(position + RING_BYTES - read_position) % RING_BYTES;
}

/* The chip can miss a pause (an erratum). That delays a frame but does not lose it. */
void unicycle_stm32f4_usart1_interrupt(void) {
    if ((USART1->SR & USART_SR_IDLE) != 0) {
        (void)USART1->DR; /* clears IDLE, which was set a byte's time after the last byte */
        last_pause = (mark){timer_now() - BYTE_US, write_position(), true};
    }
}

void unicycle_gy95t_start(uint32_t period_us) {
    unicycle_gy_init(&module, GY_95T, period_us);
    enable_clocks(&RCC->APB2ENR, RCC_APB2ENR_USART1EN);
    unicycle_dma_transfer(&receiver, DMA_FILL_RING, &USART1->DR, ring, RING_BYTES);
    unicycle_uart_start(&port, UART_DMA_AND_INTERRUPT_AT_PAUSE);
}

static void parse_up_to(const mark *end) {
    for (unsigned left = unread_before(end->position); left > 0; left--) {
        unicycle_gy_parse_byte(&parser, &module, ring[read_position],
                               end->time_us - (left - 1) * BYTE_US);
        read_position = read_position + 1 == RING_BYTES ? 0 : read_position + 1;
    }
    if (end->is_pause) {
        unicycle_gy_parse_pause(&parser, &module);
    }
}

static void parse_new_bytes(void) {
    mask_interrupts();
    const mark pause = last_pause;
    last_pause.is_pause = false;
    mark newest = {timer_now(), write_position(), false};
    unmask_interrupts();

    newest.is_pause = newest.position == read_position; /* a whole tick without a byte */
    if (pause.is_pause && unread_before(pause.position) <= unread_before(newest.position)) {
        parse_up_to(&pause);
    }
    parse_up_to(&newest);
}

static void serve(size_t imu, i2c_job *job, unicycle_imu_sample *sample) {
    (void)imu;
    (void)job;
    parse_new_bytes();
    unicycle_gy_read(&module, unicycle_timer_now_us(), sample);

    const gy_request request = unicycle_gy_poll(&module);
    if (request != GY_ASK_NOTHING && !uart_is_sending(&port)) {
        unicycle_gy_encode(request, request_bytes);
        uart_send(&port, request_bytes, sizeof request_bytes);
    }
}

const imu_server unicycle_gy95t_server = {.serve = serve};
