/* Writes UART bytes as exported PDUs in a pcapng stream; see docs/capture-format.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* The values are those of pcapng's direction flag. */
typedef enum {
    DIRECTION_UNKNOWN = 0,
    DIRECTION_FROM_MODULE = 1,
    DIRECTION_FROM_MCU = 2,
} direction_t;

typedef struct {
    uint32_t interface_id;
    direction_t direction;
    int64_t time_ns; /* since 1970; raised where it would run backwards */
    const uint8_t *bytes;
    size_t length;
    unsigned marks;   /* of mark_t */
    const char *note; /* for people; may be NULL */
} packet_t;

typedef struct writer writer_t;

/* `file` is borrowed. `dialect` fixes the dialect of every packet, and is NULL for detection. */
writer_t *writer_new(FILE *file, const char *dialect);
void writer_free(writer_t *writer);

/* Returns the new interface's id. */
uint32_t writer_add_interface(writer_t *writer, const char *name, unsigned marks, const char *note);

void writer_add_packet(writer_t *writer, const packet_t *packet);

/* Hands all blocks to the system. Returns 0, or the errno of the first write that failed since writer_new();
 * nothing is written after a failure. */
int writer_flush(writer_t *writer);

/* From now on a flush never waits for the file. What the file has yet to take is the backlog, in bytes. */
void writer_spool(writer_t *writer);
size_t writer_backlog(const writer_t *writer);

/* The last flush, which waits for the file. `torn_length` gets how many bytes of an incomplete block a failure left
 * at its end. */
int writer_finish(writer_t *writer, size_t *torn_length);
