/* What a capture records besides UART bytes, and its text form; see docs/capture-format.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include <stdbool.h>

typedef enum {
    /* In a packet's comment */
    MARK_BREAK = 1 << 0,       /* no frame continues past the end of this packet */
    MARK_INTERRUPTED = 1 << 1, /* the unfinished frame failed its checksum, and a valid one starts inside it */
    MARK_CUT = 1 << 2,         /* the logger did not print the rest of the unfinished frame */
    MARK_UNVERIFIED = 1 << 3,  /* the importer computed the checksum, because the log has none */
    MARK_PORT_LOST = 1 << 4,
    MARK_PORT_BACK = 1 << 5,
    MARK_BAUD = 1 << 6,          /* the note gives the rate that was found */
    MARK_GAP = 1 << 7,           /* time is unknown across this packet: the log's clock jumped */
    MARK_MARKER = 1 << 10,       /* the note is the user's own words */
    MARK_LISTENING = 1 << 11,    /* the ports were open until now, and nothing came */
    MARK_BYTES_LOST = 1 << 12,   /* the capture lacks bytes before this packet, through no fault of the link */
    MARK_CLOCK_STEP = 1 << 13,   /* the computer's clock was set, or it slept; the note says by how much */
    MARK_REJECTED = 1 << 24,     /* the log says that a frame had a wrong checksum, and lacks its bytes */
    MARK_NO_CHECKSUM = 1 << 25,  /* the cut frame is whole but for its checksum, which this log leaves out */
    MARK_UNLOGGED = 1 << 26,     /* the log says that the MCU's frames arrive, and leaves them all out */
                                 /* In an interface's description */
    MARK_UNTIMED = 1 << 8,       /* the times are made up */
    MARK_WHOLE_SECONDS = 1 << 9, /* the times are true to a second only */
    /* Whose own log it is. Without one of these, something listened to the wires. */
    MARK_BY_ESPHOME = 1 << 16,
    MARK_BY_TASMOTA = 1 << 17,
    MARK_BY_OPENBEKEN = 1 << 18,
    MARK_OBSERVER_IS_MCU = 1 << 19, /* that firmware plays the MCU, and not the module */
} mark_t;

#define MARKS_BY_FIRMWARE (MARK_BY_ESPHOME | MARK_BY_TASMOTA | MARK_BY_OPENBEKEN)

/* "mculink/1 break,cut: note". The note is for people and may be NULL. Free the result with g_free(). */
char *marks_format(unsigned marks, const char *note);

/* Returns 0 for text that is not ours, and skips names that it does not know.
 * `note`, unless NULL, is set to the note within `text`, or to NULL. */
unsigned marks_parse(const char *text, const char **note);
