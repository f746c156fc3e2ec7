/** @file
 * @brief The whole library: every header but port.h, whose functions a port defines.
 */
#ifndef UNICYCLE_UNICYCLE_H
#define UNICYCLE_UNICYCLE_H

#include <unicycle/cart_pole.h>
#include <unicycle/config.h>
#include <unicycle/controller.h>
#include <unicycle/estimator.h>
#include <unicycle/euler.h>
#include <unicycle/fusion.h>
#include <unicycle/hal.h>
#include <unicycle/imu.h>
#include <unicycle/inertia.h>
#include <unicycle/io.h>
#include <unicycle/linear.h>
#include <unicycle/loop.h>
#include <unicycle/lqr.h>
#include <unicycle/model.h>
#include <unicycle/qlearn.h>
#include <unicycle/rls.h>
#include <unicycle/settings.h>
#include <unicycle/state.h>
#include <unicycle/status.h>
#include <unicycle/storage.h>
#include <unicycle/tilt.h>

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
