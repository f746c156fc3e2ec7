/* Independent pieces of work, spread over threads. */
#ifndef TOOLS_UNICYCLE_CAMPAIGN_JOBS_H
#define TOOLS_UNICYCLE_CAMPAIGN_JOBS_H

#include "support/error.h"

#include <stddef.h>

#define MAX_THREADS 256

typedef struct job_list {
    const char *label; /* of the progress bar */
    size_t count;
    bool (*run)(void *context, size_t index, unicycle_error *error);
    void *context;
} job_list;

/* Runs each job once. After a failure no more are started, and the error is that of the lowest
 * index, whatever the number of threads. */
bool jobs_run(const job_list *jobs, unsigned threads, unicycle_error *error);

/* One for each core. */
unsigned jobs_default_threads(void);

#endif
