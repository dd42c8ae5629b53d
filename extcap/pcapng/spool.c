/* Writes to a file from a thread of its own, so that an output which blocks holds up nobody.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "pcapng/spool.h"

#include <stdbool.h>

enum {
    /* After each write. At 3 Mbaud, bytes come every millisecond, and waking for each would cost more than the write.
     */
    REST_US = 5000
};

struct spool {
    spool_write_t write;
    void *data;
    GThread *thread;
    GMutex mutex; /* guards the rest */
    GCond has_work;
    GString *waiting;
    size_t backlog;
    int error;
    bool is_finishing;
};

/* Returns NULL once the spool is finishing and nothing is left. */
static GString *
take_waiting(spool_t *spool)
{
    GString *bytes = NULL;

    g_mutex_lock(&spool->mutex);
    while (spool->waiting->len == 0 && !spool->is_finishing)
        g_cond_wait(&spool->has_work, &spool->mutex);
    if (spool->waiting->len > 0) {
        bytes = spool->waiting;
        spool->waiting = g_string_new(NULL);
    }
    g_mutex_unlock(&spool->mutex);
    return bytes;
}

static void *
write_all(void *data)
{
    spool_t *spool = data;
    int error = 0;

    for (GString *bytes; !error && (bytes = take_waiting(spool)); g_usleep(REST_US)) {
        error = spool->write(spool->data, bytes);
        g_mutex_lock(&spool->mutex);
        spool->backlog -= bytes->len;
        spool->error = error;
        g_mutex_unlock(&spool->mutex);
        g_string_free(bytes, TRUE);
    }
    return NULL;
}

spool_t *
spool_new(spool_write_t write, void *data)
{
    spool_t *spool = g_new(spool_t, 1);

    *spool = (spool_t){ write, data, .waiting = g_string_new(NULL) };
    g_mutex_init(&spool->mutex);
    g_cond_init(&spool->has_work);
    spool->thread = g_thread_new("spool", write_all, spool);
    return spool;
}

int
spool_add(spool_t *spool, const GString *bytes)
{
    g_mutex_lock(&spool->mutex);
    if (spool->waiting->len == 0 && bytes->len > 0)
        g_cond_signal(&spool->has_work);
    g_string_append_len(spool->waiting, bytes->str, (gssize)bytes->len);
    spool->backlog += bytes->len;

    int error = spool->error;
    g_mutex_unlock(&spool->mutex);
    return error;
}

size_t
spool_backlog(spool_t *spool)
{
    g_mutex_lock(&spool->mutex);

    size_t backlog = spool->backlog;
    g_mutex_unlock(&spool->mutex);
    return backlog;
}

int
spool_finish(spool_t *spool)
{
    g_mutex_lock(&spool->mutex);
    spool->is_finishing = true;
    g_cond_signal(&spool->has_work);
    g_mutex_unlock(&spool->mutex);
    g_thread_join(spool->thread);

    int error = spool->error;
    g_string_free(spool->waiting, TRUE);
    g_cond_clear(&spool->has_work);
    g_mutex_clear(&spool->mutex);
    g_free(spool);
    return error;
}
