/* Keeps the user's own words until the frame that they are about is ready.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/piece.h"

typedef enum {
    NOTE_ABOVE,  /* on a line of its own; it is about the first frame that starts after it */
    NOTE_BESIDE, /* after a line's hex; it is about the first frame with a byte on that line */
} note_kind_t;

typedef struct notes notes_t;

notes_t *notes_new(void);
void notes_free(notes_t *notes);

/* `place` is that of the next piece for NOTE_ABOVE, and else that of the line's own. `text` is UTF-8. */
void notes_add(notes_t *notes, note_kind_t kind, uint64_t place, const char *text, size_t length);

/* Makes a marker of the notes that are about this packet. Its text is valid until the next call. */
void notes_attach(notes_t *notes, log_packet_t *entry, places_t places);
