#include "line_queue.h"

static bool ends_line(char byte) {
    return byte == '\n' || byte == '\r';
}

static bool append(line_queue *queue, char byte) {
    if ((uint8_t)(queue->written - queue->taken) == LINE_QUEUE_BYTES) {
        return false;
    }
    queue->bytes[queue->written++ % LINE_QUEUE_BYTES] = byte;
    return true;
}

void unicycle_line_queue_put(line_queue *queue, char byte) {
    if (!append(queue, byte) && (!ends_line(byte) || queue->written != queue->whole)) {
        line_queue_spoil(queue);
    }
    if (!ends_line(byte)) {
        return;
    }
    if (queue->spoiled) {
        queue->spoiled = false;
        queue->written = queue->whole;
        if (!append(queue, LINE_QUEUE_SPOILED) || !append(queue, byte)) {
            queue->written = queue->whole;
        }
    }
    queue->whole = queue->written;
}

static bool has_line(const line_queue *queue) {
    return queue->taken != queue->whole;
}

size_t unicycle_line_queue_merge(line_queue queues[2], uint8_t *turn, char *bytes,
                                 size_t capacity) {
    size_t count = 0;
    while (count < capacity && (has_line(&queues[0]) || has_line(&queues[1]))) {
        line_queue *queue = &queues[*turn];
        if (!has_line(queue)) {
            *turn ^= 1U;
            continue;
        }
        const char byte = queue->bytes[queue->taken % LINE_QUEUE_BYTES];
        queue->taken++;
        bytes[count++] = byte;
        *turn ^= ends_line(byte);
    }
    return count;
}
