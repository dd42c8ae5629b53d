/* A sparse image, whose memory follows the bytes stored and whose time is linear in them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

typedef struct image image_t;

typedef struct {
    uint32_t count;      /* of bytes stored */
    uint32_t start, end; /* the range that they lie in */
} image_extent_t;

typedef struct {
    uint32_t added;
    uint32_t differing; /* bytes that were there already, with another value; they are kept */
} image_change_t;

image_t *image_new(wmem_allocator_t *scope);
image_change_t image_store(image_t *image, uint32_t offset, const uint8_t *bytes, uint32_t length);
image_extent_t image_extent(const image_t *image);

/* Copies the whole extent to `out`. Gaps read as FF, like erased flash. */
void image_copy(const image_t *image, uint8_t *out);
