/* A dialect: its command table, its figures for the rules, and the index that finds its commands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/command.h"
#include "wire/framing.h"

/* How much a piece of evidence says about the dialect. */
typedef enum {
    WEIGHT_NONE,    /* the dialect is assumed */
    WEIGHT_HINT,    /* typical of one dialect, yet possible in the default; one frame against it overturns it */
    WEIGHT_FAMILY,  /* it fits the default dialect, whose relatives may yet claim the link */
    WEIGHT_COMMAND, /* a command or a shape of payload that only one dialect has */
    WEIGHT_PRODUCT, /* the product info; it holds until the next one */
    WEIGHT_FIXED,   /* the header's shape, the capture's hint or the preference */
} weight_t;

typedef struct {
    weight_t weight;
    uint32_t frame; /* 0 if no frame gave it */
    const char *reason;
} evidence_t;

/* The specification's figures. A figure of 0 turns its rule off. */
typedef struct {
    uint32_t reply_ms; /* 0 means the preference */
    uint32_t max_sends;
    uint32_t heartbeat_ms;
    bool heartbeat_when_quiet;   /* any frame from the MCU postpones the next heartbeat */
    uint32_t offline_ms;         /* how long heartbeats may go unanswered */
    uint32_t offline_heartbeats; /* or how many */
    bool any_frame_answers;      /* any frame from the MCU keeps it online */
    uint32_t new_version_ms;     /* after an update */
    uint32_t module_buffer;      /* in bytes of a whole frame */
    uint32_t report_min_ms, report_max_ms;
    bool module_is_switched; /* the MCU may cut its power at any time; each product query begins a new session */
} limits_t;

/* One direction of a row. */
typedef struct {
    const command_t *command;
    const layout_t *layout;
    const char *name;
    uint8_t code;
    selector_t sub;
    sender_t sender;
    bool is_reply;
    bool signature;
} message_t;

typedef struct dialect dialect_t;

struct dialect {
    const char *name;  /* as in mculink.<name>; NULL in a table that only serves as a parent */
    const char *title; /* for the Protocol column */
    const dialect_t *parent;
    const command_t *commands; /* each replaces the parent's rows of its code and sub-command */
    size_t command_count;
    const limits_t *limits;
    const value_string *network_states; /* become the field mculink.<name>.network_state; may be NULL */
    void (*register_fields)(int proto); /* may be NULL */

    framing_id_t framing;
    bool version_hints_sender; /* modules send version 00, and most MCUs do not */
    bool version_zero_only;    /* a frame of another version is no evidence for it */
    bool pairs_by_sequence;
    bool (*owns_code)(uint8_t code); /* optional: the code alone is evidence, whatever the payload */

    /* Optional, for a dialect that puts something before the sub-command in some frames. */
    unsigned (*subheader_length)(const wire_frame_t *frame);
    decoder_t subheader;

    /* Filled at registration */
    int proto;
    int hf_network_state;
    GPtrArray *rows;       /* of command_t, inherited ones too, by code */
    GArray *messages[256]; /* of message_t, longest sub-command first; NULL for an unknown code */
};

#define COMMANDS(table) .commands = (table), .command_count = G_N_ELEMENTS(table)

/* Fills `rows` and `messages`. A signature row speaks for the first dialect indexed that has it:
 * `claimed` is the set of rows that earlier dialects have. */
void dialect_index(dialect_t *dialect, GHashTable *claimed);

/* Whether a frame carries this message's sub-command. */
bool dialect_selects(const dialect_t *dialect, const message_t *message, const wire_frame_t *frame);

/* "71/23/01" */
char *message_code_text(wmem_allocator_t *pool, uint8_t code, selector_t sub);
