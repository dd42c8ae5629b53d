/* What the first pass learns about each frame; display code and reports read nothing else.
 *
 * Records and all that they point to have file scope. A later frame may add to an earlier record
 * during the first pass, as a reply does to its request. Nothing changes after that pass.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/datapoint.h"
#include "model/dialect.h"
#include "model/fault.h"
#include "model/handshake.h"
#include "model/transfer.h"

#define NS_PER_MS INT64_C(1000000)

/* What the link has said about itself so far. A snapshot is never changed, so records share it. */
typedef struct {
    const dialect_t *dialect;
    evidence_t evidence;
    const dialect_t *alternative; /* the dialect's look-alike while nothing has ruled it out, or NULL */
    const char *product_id;       /* or NULL; never the secret */
    const char *mcu_version;      /* or NULL */
    const char *network;          /* the last network state in words, or NULL */
    const void *dialect_state;    /* see payload_dialect_state(); NULL until a decoder has changed it */
    const handshake_t *handshake; /* as far as the first pass has come, and not as of this frame */
    uint32_t mcu_buffer;          /* in bytes, or 0 */
    uint16_t piece_size;          /* that the MCU asked for in an update, or 0 */
    uint8_t network_code;         /* the byte behind `network` */
    bool module_sleeps;           /* the product info says that it is off between bursts of traffic */
    bool has_gpios;               /* the module handles the LED and the button itself, on these pins */
    uint8_t led_gpio, reset_gpio;
    bool mcu_sends_version; /* its product info had a version other than 00 */
} link_state_t;

typedef enum {
    RECORD_FRAME,
    RECORD_BAD_CHECKSUM,
    RECORD_INTERRUPTED, /* a valid frame starts inside this damaged one */
    RECORD_CUT,         /* by a logger, or by the capture's snapshot length */
    RECORD_DISABLED,    /* a frame whose every dialect the user has disabled */
    RECORD_ABANDONED,
    RECORD_NOISE,
    RECORD_LATE_ESCAPE,
    RECORD_WAKE_UP,    /* zeros before a frame */
    RECORD_UNFINISHED, /* bytes that wait for a later packet */
    RECORD_EVENT,      /* no bytes */
} record_kind_t;

/* What a capture says of a wire as a whole. */
typedef struct {
    unsigned marks;     /* of mark_t */
    uint32_t baud;      /* or 0 */
    bool lacks_marks;   /* the file's format cannot hold any */
    bool has_two_ports; /* the capture lists a second one, whether or not that was heard */
} wire_facts_t;

/* One packet's share of bytes that span packets. */
typedef struct {
    uint32_t frame;
    uint16_t length;
} fragment_t;

/* What few records need. */
typedef struct {
    finding_t *findings;
    const uint8_t *joined; /* the bytes, if earlier packets hold some of them */
    const fragment_t *fragments;
    unsigned fragment_count;
    const struct frame_record *reassembled_in; /* where unfinished bytes end */
    const char *event;
    unsigned event_mark; /* the mark_t that it stands for */
    const char *marker;  /* the user's own words, as valid UTF-8 */
    const transfer_note_t *transfer;
} record_extras_t;

typedef struct frame_record {
    const link_state_t *state;          /* as this frame leaves it; NULL without a header */
    const message_t *message;           /* NULL for an unknown command */
    const struct frame_record *request; /* what this answers or rejects */
    struct frame_record *response;      /* its first answer */
    dp_sample_t *samples;               /* one for each top-level datapoint */
    record_extras_t *extras;            /* or NULL */
    int64_t time_ns;
    uint32_t number; /* of the packet */
    uint32_t offset; /* in the packet */
    uint16_t length;
    uint16_t sample_count;
    uint32_t digest; /* of a frame's bytes, to tell repeats */
    uint32_t link;   /* from 0, in the order in which they were first heard */
    uint8_t wire;    /* likewise, within the link */
    uint8_t layer;   /* tells apart calls of the dissector within one packet, from 1 */
    uint8_t command; /* the code */
    uint8_t kind;    /* a record_kind_t */
    uint8_t sender;  /* a sender_t */
    bool is_unverified : 1;
    bool lacks_checksum : 1; /* a logger cut that byte alone */
    bool is_timed : 1;
    bool is_text : 1;         /* noise that a person could read */
    bool holds_magic : 1;     /* noise or an abandoned frame with the first bytes of a frame in it */
    bool mcu_started : 1;     /* the first heartbeat reply since the MCU started */
    bool reports_failure : 1; /* it has a result that means failure */
    bool has_secret : 1;      /* a password, a key or a token */
} frame_record_t;

static inline bool
record_has_header(const frame_record_t *record)
{
    return record->kind <= RECORD_CUT;
}

/* Bytes that belong with a frame, though they have a record of their own. */
static inline bool
record_is_padding(const frame_record_t *record)
{
    return record->kind == RECORD_LATE_ESCAPE || record->kind == RECORD_WAKE_UP;
}

/* On the wire, that is: a logger may have cut it since. */
static inline bool
record_was_whole(const frame_record_t *record)
{
    return record->kind == RECORD_FRAME || record->kind == RECORD_CUT;
}

static inline nstime_t
nstime_from_ns(int64_t nanoseconds)
{
    return (nstime_t){ .secs = (time_t)(nanoseconds / 1000000000), .nsecs = (int)(nanoseconds % 1000000000) };
}

/* A reply that was recorded before its request has none. */
static inline bool
record_has_response_time(const frame_record_t *record)
{
    return record->request && record->is_timed && record->request->number <= record->number;
}

static inline bool
record_has_role(const frame_record_t *record, role_t role, bool is_reply)
{
    return record->message && record->message->command->role == role && record->message->is_reply == is_reply;
}

static inline bool
record_sets_datapoints(const frame_record_t *record)
{
    return record_has_role(record, ROLE_WRITE, false) || record_has_role(record, ROLE_FETCH, true);
}

static inline const finding_t *
record_findings(const frame_record_t *record)
{
    return record->extras ? record->extras->findings : NULL;
}

static inline const finding_t *
record_has_fault(const frame_record_t *record, fault_t fault)
{
    for (const finding_t *finding = record_findings(record); finding; finding = finding->next) {
        if (finding->fault == fault && !finding->about_earlier)
            return finding;
    }
    return NULL;
}

/* By a read filter, so that its number is another packet's. */
static inline bool
record_was_dropped(const frame_record_t *record)
{
    return record->layer == 0;
}

static inline const char *
record_marker(const frame_record_t *record)
{
    return record->extras ? record->extras->marker : NULL;
}

static inline const transfer_note_t *
record_transfer(const frame_record_t *record)
{
    return record->extras ? record->extras->transfer : NULL;
}
