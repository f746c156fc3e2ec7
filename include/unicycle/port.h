/** @file
 * @brief The entry points that every shipped port defines, so that one main.c serves them all.
 */
#ifndef UNICYCLE_PORT_H
#define UNICYCLE_PORT_H

#include <unicycle/config.h>
#include <unicycle/hal.h>
#include <unicycle/status.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * Starts the board, or the simulation, with the motors off. Call it once.
 *
 * @param[out] hal Valid until unicycle_port_close().
 * @param config Gives the tick period and the number of IMUs.
 * @param argc As main() got it. A board ignores it.
 * @param argv As main() got it. On a PC: a robot file, then options.
 */
unicycle_status unicycle_port_open(const unicycle_hal **hal, const unicycle_config *config,
                                   int argc, char **argv);

/** Switches the motors off, reports @p status as best the port can, and returns an exit code. */
int unicycle_port_close(unicycle_status status);

#ifdef __cplusplus
}
#endif

#endif
