/* The text that a renderer writes: wrapped paragraphs and aligned tables.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

typedef struct {
    GString *text;
    wmem_allocator_t *pool; /* lasts until the page is shown */
    bool wraps;             /* a window does that itself */
} page_t;

/* Adds a paragraph, wrapped, with its later lines indented by `indent`. */
void page_paragraph(page_t *page, int indent, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Leaves a blank line after earlier text, and adds a heading unless `number` is 0. */
void page_start_link(page_t *page, unsigned number, uint32_t first_frame);

/* Adds rows of `columns` cells each, aligned. */
void page_table(page_t *page, const GPtrArray *cells, unsigned columns);
