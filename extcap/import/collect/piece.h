/* What the readers find in a log: bytes, who printed them, and when.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "pcapng/packetizer.h"

#define NS_PER_SECOND INT64_C(1000000000)
#define NS_PER_DAY (86400 * NS_PER_SECOND)
#define MADE_UP_DAY 10957 /* 2000-01-01, which leaves room for zones and for times before a trigger */
#define MADE_UP_START_NS (MADE_UP_DAY * NS_PER_DAY)

typedef enum {
    TIMING_NONE,
    TIMING_SECONDS,
    TIMING_FINE,
} timing_t;

typedef struct {
    int64_t ns; /* since 1970; never runs backwards within one log */
    timing_t timing;
    bool undated;   /* the day is made up */
    unsigned jumps; /* how often the log's clock has jumped before */
} log_time_t;

typedef enum {
    LINES_STREAM, /* every byte is there, and lines mean nothing */
    LINES_CHUNKS, /* a line holds several frames or part of one, and may be cut short */
    LINES_FRAMES, /* a record is one frame, which may be cut short */
} line_form_t;

/* How far a source's direction can be trusted; see observer.c. */
typedef enum {
    DIRECTION_IS_SURE,
    DIRECTION_IF_MODULE,     /* the firmware is one end of the link, but perhaps the MCU's */
    DIRECTION_IF_NO_SNIFFER, /* the firmware may also only listen */
} direction_trust_t;

/* One logger's view of one wire. Sources are told apart by their address. */
typedef struct source {
    const char *form; /* for the summary */
    const char *wire; /* the interface's name where no sender is known; NULL if the log names none */
    direction_t direction;
    direction_trust_t trust;
    unsigned firmware; /* the mark of the firmware whose own log this is, or 0 */
    line_form_t line_form;
    size_t line_limit;          /* if set, a line of fewer columns holds every byte that the logger got */
    const char *twins;          /* sources with one name here print the same frames; may be NULL */
    bool quotes;                /* a frame that directly follows or precedes the same in bare hex is only its copy */
    bool is_json;               /* its records repeat the payload after the frame, up to a closing brace */
    bool has_notes;             /* people write this form by hand, so the words between its frames are theirs */
    const struct source *model; /* for a wire that the log names, the source that this one was copied from */
} source_t;

#define FROM_MODULE .direction = DIRECTION_FROM_MODULE
#define FROM_MCU .direction = DIRECTION_FROM_MCU

typedef struct {
    const source_t *source;
    log_time_t time;
    const uint8_t *bytes;
    size_t length;
    bool wrapped;     /* these bytes go on with the source's last record */
    bool is_complete; /* the line was not cut, so bytes that a frame lacks after it never reached the logger */
} piece_t;

/* A packet on its way to the capture. */
typedef struct {
    const source_t *source;
    log_time_t time;
    direction_t direction;
    content_t content;
    const uint8_t *bytes;
    size_t length;
    unsigned marks;      /* of mark_t */
    const char *note;    /* may be NULL; static, unless it is a marker's */
    unsigned observer;   /* the marks that tell its interface whose log this is */
    bool awaits_payload; /* it was cut, and a later line may give the whole payload */
} log_packet_t;

/* Places count a log's pieces. These are the ones that held a packet's first and last byte. */
typedef struct {
    uint64_t first, last;
} places_t;

typedef struct {
    uint64_t frames, damaged;
    uint64_t damaged_bytes, noise_bytes;
} packet_counts_t;

static inline void
packet_counts_add(packet_counts_t *counts, const log_packet_t *entry)
{
    counts->frames += entry->content == CONTENT_FRAME;
    counts->damaged += entry->content == CONTENT_DAMAGED;
    counts->damaged_bytes += entry->content == CONTENT_DAMAGED ? entry->length : 0;
    counts->noise_bytes += entry->content == CONTENT_NOISE ? entry->length : 0;
}
