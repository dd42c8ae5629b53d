/* Writes to a file from a thread of its own, so that an output which blocks holds up nobody.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>

typedef struct spool spool_t;

/* Writes all of `bytes`, and returns 0 or an errno. It is not called again after a failure. */
typedef int (*spool_write_t)(void *data, const GString *bytes);

spool_t *spool_new(spool_write_t write, void *data);

/* Copies the bytes. Returns the errno of an earlier write that failed, or 0. */
int spool_add(spool_t *spool, const GString *bytes);

/* The bytes that have been added and not yet written. */
size_t spool_backlog(spool_t *spool);

/* Waits until all is written, and frees the spool. Returns as spool_add() does. */
int spool_finish(spool_t *spool);
