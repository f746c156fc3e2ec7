/** @file
 * @brief The whole library.
 */
#ifndef UNICYCLE_UNICYCLE_H
#define UNICYCLE_UNICYCLE_H

#include <unicycle/loop.h>
#include <unicycle/storage.h>

#ifdef __cplusplus
extern "C" {
#endif

/** The version of these headers. */
#define UNICYCLE_VERSION "0.1.0"

/** The version of the linked library, as "major.minor.patch". */
const char *unicycle_version(void);

#ifdef __cplusplus
}
#endif

#endif
