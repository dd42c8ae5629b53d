/* What a capture records besides UART bytes, and its text form; see docs/capture-format.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "wire/marks.h"

#include <glib.h>

static const char prefix[] = "mculink/1 ";
static const char note_separator[] = ": ";

/* Stored captures hold these names: add to them, never change one. */
static const struct {
    mark_t mark;
    const char *name;
} mark_names[] = {
    { MARK_BREAK, "break" },
    { MARK_INTERRUPTED, "interrupted" },
    { MARK_CUT, "cut" },
    { MARK_UNVERIFIED, "unverified" },
    { MARK_PORT_LOST, "port-lost" },
    { MARK_PORT_BACK, "port-back" },
    { MARK_BAUD, "baud" },
    { MARK_GAP, "time-gap" },
    { MARK_MARKER, "marker" },
    { MARK_LISTENING, "listening" },
    { MARK_BYTES_LOST, "bytes-lost" },
    { MARK_CLOCK_STEP, "clock-step" },
    { MARK_REJECTED, "rejected" },
    { MARK_UNLOGGED, "unlogged" },
    { MARK_NO_CHECKSUM, "no-checksum" },
    { MARK_UNTIMED, "untimed" },
    { MARK_WHOLE_SECONDS, "whole-seconds" },
    { MARK_BY_ESPHOME, "by-esphome" },
    { MARK_BY_TASMOTA, "by-tasmota" },
    { MARK_BY_OPENBEKEN, "by-openbeken" },
    { MARK_OBSERVER_IS_MCU, "observer-is-mcu" },
};

char *
marks_format(unsigned marks, const char *note)
{
    GString *text = g_string_new(prefix);

    for (size_t i = 0; i < G_N_ELEMENTS(mark_names); i++) {
        if (!(marks & mark_names[i].mark))
            continue;
        if (text->len > strlen(prefix))
            g_string_append_c(text, ',');
        g_string_append(text, mark_names[i].name);
    }
    if (note)
        g_string_append(g_string_append(text, note_separator), note);
    return g_string_free(text, FALSE);
}

static unsigned
mark_named(const char *name, size_t length)
{
    for (size_t i = 0; i < G_N_ELEMENTS(mark_names); i++) {
        if (strlen(mark_names[i].name) == length && memcmp(mark_names[i].name, name, length) == 0)
            return mark_names[i].mark;
    }
    return 0;
}

unsigned
marks_parse(const char *text, const char **note)
{
    unsigned marks = 0;

    if (note)
        *note = NULL;
    if (!text || !g_str_has_prefix(text, prefix))
        return 0;

    for (text += strlen(prefix);; text++) {
        size_t length = strcspn(text, ",: \r\n");

        marks |= mark_named(text, length);
        text += length;
        if (*text != ',')
            break;
    }
    if (note && g_str_has_prefix(text, note_separator))
        *note = text + strlen(note_separator);
    return marks;
}
