/* A row of a dialect's command table.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

typedef enum {
    SENDER_UNKNOWN, /* as an initiator: either side */
    SENDER_MCU,
    SENDER_MODULE,
    SENDER_COUNT
} sender_t;

static inline sender_t
sender_opposite(sender_t sender)
{
    return sender == SENDER_UNKNOWN ? SENDER_UNKNOWN : sender == SENDER_MCU ? SENDER_MODULE : SENDER_MCU;
}

/* "MCU" or "module", for use in a sentence. */
static inline const char *
sender_noun(sender_t sender)
{
    return sender == SENDER_UNKNOWN ? "other side" : sender == SENDER_MCU ? "MCU" : "module";
}

/* What a command means to the analysis, which knows no command codes. */
typedef enum {
    ROLE_NONE,
    /* The steps of start-up, in order */
    ROLE_HEARTBEAT,
    ROLE_PRODUCT, /* its reply is the product info */
    ROLE_WORK_MODE,
    ROLE_NETWORK,
    ROLE_QUERY, /* a report answers it, unless it has a reply of its own */

    ROLE_WRITE,  /* sets datapoints; a report confirms it */
    ROLE_REPORT, /* gives datapoints' values */
    ROLE_FETCH,  /* its reply sets datapoints */
    ROLE_HEARTBEAT_OFF,
    ROLE_REJECT, /* refuses the frame that had its sequence number, or the command that it names */
} role_t;

/* A step of start-up, for use in a sentence. */
static inline const char *
step_noun(role_t step)
{
    static const char *const nouns[] = {
        [ROLE_HEARTBEAT] = "the heartbeat",    [ROLE_PRODUCT] = "the product info",
        [ROLE_WORK_MODE] = "the working mode", [ROLE_NETWORK] = "the network state",
        [ROLE_QUERY] = "the datapoint query",
    };

    return step > ROLE_NONE && step <= ROLE_QUERY ? nouns[step] : "start-up";
}

typedef struct payload payload_t;
typedef void (*decoder_t)(payload_t *payload);

/* A payload in one direction: fixed fields, and then whatever a decoder reads. */
typedef struct {
    bool exists;
    int *const *fields; /* ends with NULL; a string or bytes field takes all that is left, and a string needs some */
    decoder_t decode;
} layout_t;

/* The payload bytes that tell rows of one code apart. */
typedef struct {
    bool given;
    uint8_t length;
    uint8_t bytes[2];
} selector_t;

// clang-format off
#define EMPTY { .exists = true }
#define FIELDS(...) { .exists = true, .fields = (int *const[]){ __VA_ARGS__, NULL } }
#define DECODER(function) { .exists = true, .decode = (function) }
#define FIELDS_THEN(function, ...) \
    { .exists = true, .fields = (int *const[]){ __VA_ARGS__, NULL }, .decode = (function) }

#define SUB(...) { .given = true, .length = sizeof((uint8_t[]){ __VA_ARGS__ }), .bytes = { __VA_ARGS__ } }
#define NO_SUB { .given = true }
// clang-format on

enum {
    IN_REQUEST = 1 << 0,
    IN_REPLY = 1 << 1,
    IN_BOTH = IN_REQUEST | IN_REPLY,
};

/* Rows may share a code and sub-command: the first whose layout fits the frame is taken. */
typedef struct {
    const char *name;
    const char *reply_name; /* by default the name and "reply" */
    const char *sub_name;   /* of the first byte, where `sub` has two */
    layout_t request;
    layout_t reply; /* left out where there is none */
    uint8_t code;
    uint8_t reply_code; /* by default `code` */
    uint8_t twin_code;  /* optional: another code under which the module may send its message of this row */
    selector_t sub;
    selector_t reply_sub; /* by default `sub` */
    sender_t initiator;
    role_t role;

    uint8_t signature; /* IN_*: a frame that fits is evidence for the dialect */

    /* Rules */
    uint32_t reply_ms;    /* where the specification gives this command a deadline of its own */
    bool reply_optional;  /* silence is no fault */
    bool reply_repeats;   /* several replies may follow one request */
    bool waits_for_cloud; /* it gets longer to answer, and a second must not be sent meanwhile */
    bool may_overlap;     /* lifts that ban on a second */
    bool restarts;        /* the side that replies then restarts, and is silent for a while */
    bool carries_file;    /* its transfer is of something other than firmware */
    role_t after, before; /* the steps of start-up that it must follow and precede */
} command_t;
