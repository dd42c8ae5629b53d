/* Reads a file as text, and offers each line to the reader of each form.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/text/reader.h"

typedef struct text text_t;

/* What is found goes to `collector`. `readers` ends with NULL. All three are borrowed. */
text_t *text_new(collector_t *collector, const reader_t *const *readers, const levels_options_t *options);
void text_free(text_t *text);

/* Call text_step() until it fails after each of these three. */
void text_feed(text_t *text, const uint8_t *bytes, size_t length);
void text_pause(text_t *text);
void text_end(text_t *text);

/* Does a bounded piece of work, such as one line. Fails if there is none. */
bool text_step(text_t *text);

/* Why a reader that knows the form found no frame, or NULL. Free with g_free(). */
char *text_complaint(const text_t *text);

bool text_is_wide(const text_t *text);
