/* Keeps the user's own words until the frame that they are about is ready.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/notes.h"

#include "wire/marks.h"

enum {
    MAX_TEXT = 240,    /* bytes of one marker */
    MAX_NOTES = 16384, /* more than the packets that can wait in the queue */
};

static const char separator[] = "; ";

typedef struct {
    note_kind_t kind;
    uint64_t place;
    GString *text;
} note_t;

struct notes {
    GQueue waiting; /* of note_t, by place */
    GString *marker;
};

static void
note_free(void *note)
{
    g_string_free(((note_t *)note)->text, TRUE);
    g_free(note);
}

notes_t *
notes_new(void)
{
    notes_t *notes = g_new0(notes_t, 1);

    notes->marker = g_string_new(NULL);
    return notes;
}

void
notes_free(notes_t *notes)
{
    g_queue_clear_full(&notes->waiting, note_free);
    g_string_free(notes->marker, TRUE);
    g_free(notes);
}

/* Where there is too much, the earlier notes give way, since the last one is nearest to the frame. */
static void
append(GString *all, const char *text, size_t length)
{
    if (length > MAX_TEXT)
        length = (size_t)(g_utf8_find_prev_char(text, text + MAX_TEXT + 1) - text);
    while (all->len > 0 && all->len + strlen(separator) + length > MAX_TEXT) {
        const char *first_end = strstr(all->str, separator);

        g_string_erase(all, 0, first_end ? first_end + strlen(separator) - all->str : -1);
    }
    if (all->len > 0)
        g_string_append(all, separator);
    g_string_append_len(all, text, (gssize)length);
}

void
notes_add(notes_t *notes, note_kind_t kind, uint64_t place, const char *text, size_t length)
{
    note_t *note = g_queue_peek_tail(&notes->waiting);

    if (!note || note->place != place || note->kind != kind) {
        note = g_new(note_t, 1);
        *note = (note_t){ kind, place, g_string_new(NULL) };
        g_queue_push_tail(&notes->waiting, note);
    }
    append(note->text, text, length);
    if (notes->waiting.length > MAX_NOTES)
        note_free(g_queue_pop_head(&notes->waiting));
}

static bool
is_about(const note_t *note, places_t places)
{
    return note && note->place <= (note->kind == NOTE_ABOVE ? places.first : places.last);
}

void
notes_attach(notes_t *notes, log_packet_t *entry, places_t places)
{
    if (entry->content == CONTENT_NOISE || !is_about(g_queue_peek_head(&notes->waiting), places))
        return;
    g_string_truncate(notes->marker, 0);
    while (is_about(g_queue_peek_head(&notes->waiting), places)) {
        note_t *note = g_queue_pop_head(&notes->waiting);

        append(notes->marker, note->text->str, note->text->len);
        note_free(note);
    }
    if (entry->source->has_notes) {
        entry->marks |= MARK_MARKER;
        entry->note = notes->marker->str;
    }
}
