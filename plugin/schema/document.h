/* Turns a file's bytes into products, whatever their encoding, wrapping and format.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

typedef struct {
    product_def_t *products; /* without their `file` */
    unsigned count;
    const char *error;   /* why there are none; it quotes nothing of the file */
    const char *warning; /* what was left out of them; or NULL */
    bool is_unrelated;   /* sound JSON about something else */
    bool is_yaml;        /* it was taken for a file of tuya-local */
} document_t;

/* Needs no running epan. The results belong to `pool`. */
document_t document_read(wmem_allocator_t *pool, const uint8_t *bytes, size_t length);
