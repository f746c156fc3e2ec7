/* Keeps the link open and reads it. */
#ifndef TOOLS_UNICYCLE_MONITOR_FOLLOW_H
#define TOOLS_UNICYCLE_MONITOR_FOLLOW_H

#include "monitor/line_reader.h"
#include "monitor/link.h"

/* Runs until Ctrl-C, and reconnects as often as it takes. With `raw`, it asks for the raw stream.
 * It prints the page's address, unless it fails, which it does only if the first attempt finds the
 * address mistaken. */
bool follow_link(const link_address *address, bool raw, line_reader *lines, uint16_t page_port,
                 unicycle_error *error);

#endif
