#include "campaign/jobs.h"

#include "common/progress.h"

#include <pthread.h>
#include <unistd.h>

typedef struct job_queue {
    const job_list *jobs;
    pthread_mutex_t lock; /* guards all that follows */
    size_t next;
    size_t done;
    size_t end; /* the index of the first failure, or else the number of jobs */
    unicycle_error *error;
    progress_bar bar;
} job_queue;

static void *work(void *argument) {
    job_queue *queue = argument;
    pthread_mutex_lock(&queue->lock);
    while (queue->next < queue->end) {
        const size_t index = queue->next++;
        pthread_mutex_unlock(&queue->lock);
        unicycle_error error;
        const bool ok = queue->jobs->run(queue->jobs->context, index, &error);
        pthread_mutex_lock(&queue->lock);
        if (!ok && index < queue->end) {
            queue->end = index;
            *queue->error = error;
        }
        queue->done++;
        progress_update(&queue->bar, (double)queue->done / (double)queue->jobs->count);
    }
    pthread_mutex_unlock(&queue->lock);
    return NULL;
}

bool jobs_run(const job_list *jobs, unsigned threads, unicycle_error *error) {
    job_queue queue = {.jobs = jobs,
                       .lock = PTHREAD_MUTEX_INITIALIZER,
                       .end = jobs->count,
                       .error = error,
                       .bar = progress_start(jobs->label)};
    /* The caller works too, so threads that cannot be started only cost time. */
    pthread_t others[MAX_THREADS];
    unsigned started = 0;
    while (started + 1 < threads && started < MAX_THREADS &&
           pthread_create(&others[started], NULL, work, &queue) == 0) {
        started++;
    }
    work(&queue);
    while (started > 0) {
        pthread_join(others[--started], NULL);
    }
    progress_clear(&queue.bar);
    return queue.end == jobs->count;
}

unsigned jobs_default_threads(void) {
    const long cores = sysconf(_SC_NPROCESSORS_ONLN);
    return cores > 1 ? (unsigned)cores : 1;
}
