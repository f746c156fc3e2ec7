#include "line_queue.h"

static bool ends_line(char byte) {
    return byte == '\n' || byte == '\r';
}

void unicycle_line_queue_put(line_queue *queue, char byte) {
    const bool is_empty_line = ends_line(byte) && queue->written == queue->whole;
    if ((uint8_t)(queue->written - queue->taken) < LINE_QUEUE_BYTES) {
        queue->bytes[queue->written++ % LINE_QUEUE_BYTES] = byte;
    } else if (!is_empty_line) {
        line_queue_spoil(queue);
    }
    if (!ends_line(byte)) {
        return;
    }
    if (queue->spoiled) {
        queue->spoiled = false;
        queue->written = queue->whole;
        queue->lost++;
    }
    queue->whole = queue->written;
}

static size_t report_losses(line_queue *queue, char *bytes, size_t capacity) {
    size_t count = 0;
    for (; queue->reported != queue->lost && count + 2 <= capacity; queue->reported++) {
        bytes[count++] = LINE_QUEUE_SPOILED;
        bytes[count++] = '\n';
    }
    return count;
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
    count += report_losses(&queues[0], bytes + count, capacity - count);
    return count + report_losses(&queues[1], bytes + count, capacity - count);
}
