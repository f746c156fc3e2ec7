/* Carries whole lines from an interrupt handler to the main program. Plain C. */
#ifndef UNICYCLE_STM32F4_LINE_QUEUE_H
#define UNICYCLE_STM32F4_LINE_QUEUE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LINE_QUEUE_BYTES 128 /* divides 256, at which the counts wrap */

/* A line of this byte stands for each line that lost bytes, so that the console answers it with an
 * error. It follows the lines that are waiting. */
#define LINE_QUEUE_SPOILED '\x15'

/* All zeros is empty. */
typedef struct line_queue {
    volatile uint8_t taken; /* bytes so far */
    volatile uint8_t whole; /* bytes so far, up to the last line end */
    volatile uint8_t lost;  /* lines so far */
    uint8_t reported;       /* of those */
    uint8_t written;        /* bytes so far */
    bool spoiled;           /* the line that is coming in has lost a byte */
    volatile char bytes[LINE_QUEUE_BYTES];
} line_queue;

/* For the handler. A line that does not fit is spoiled, never cut. */
void unicycle_line_queue_put(line_queue *queue, char byte);

/* For the handler: the line that is coming in has lost a byte. */
static inline void line_queue_spoil(line_queue *queue) {
    queue->spoiled = true;
}

/* Takes lines from two queues in turn. If `capacity` ends in mid-line, the next call goes on with
 * that line. `turn` starts at 0. Returns the number of bytes. */
size_t unicycle_line_queue_merge(line_queue queues[2], uint8_t *turn, char *bytes, size_t capacity);

#endif
