/* For a caller whose sizes are constants, and who need not link the checks. */
#ifndef UNICYCLE_RLS_START_H
#define UNICYCLE_RLS_START_H

#include <unicycle/rls.h>

/* unicycle_rls_init(), for a valid `config` and enough `storage`. */
void unicycle_rls_start(unicycle_rls *rls, const unicycle_rls_config *config, float *storage);

#endif
