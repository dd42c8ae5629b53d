/* A dialect: its command tables, its figures for the rules, and the index that finds its commands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/command.h"
#include "wire/framing.h"

/* How much a piece of evidence says about the dialect, from least to most. */
typedef enum {
    EVIDENCE_NONE,    /* the dialect is assumed */
    EVIDENCE_HINT,    /* typical of one dialect, yet possible in the default one */
    EVIDENCE_FAMILY,  /* it fits the default dialect, whose relatives may yet claim the link */
    EVIDENCE_COMMAND, /* a command or a payload that only one dialect has */
    EVIDENCE_PRODUCT, /* the product info; it holds until the next one */
    EVIDENCE_FIXED,   /* the framing, the capture's hint or the preference */
} evidence_kind_t;

typedef struct {
    evidence_kind_t kind;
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

/* A row of a table of results that ends with { 0 }; see payloads/result.h. A value without a row is no success. */
typedef struct {
    int value;
    const char *text;
    bool is_success;
} result_t;

typedef struct {
    int *hf; /* becomes a mculink.result with these meanings, to be read like any number */
    const result_t *meanings;
} result_field_t;

/* What one file of decoders brings: commands, and the fields that it fills. Every part is optional. */
typedef struct {
    const command_t *commands;
    size_t command_count;
    hf_register_info *fields;
    size_t field_count;
    const result_field_t *results;
    int *const *subtrees;
    void (*register_more)(int proto); /* for fields whose names are made at run time */
} decoder_table_t;

// clang-format off
#define COMMANDS(rows) .commands = (rows), .command_count = G_N_ELEMENTS(rows)
#define REGISTERS(hf) .fields = (hf), .field_count = G_N_ELEMENTS(hf)
#define RESULTS(...) .results = (const result_field_t[]){ __VA_ARGS__, { 0 } }
#define SUBTREES(...) .subtrees = (int *const[]){ __VA_ARGS__, NULL }
#define TABLES(...) .tables = (const decoder_table_t *const[]){ __VA_ARGS__, NULL }
// clang-format on

/* How frames of a dialect are read, whatever their command. */
typedef struct {
    const char *framing;       /* the name of a row in wire/framing.c */
    bool version_hints_sender; /* modules send version 00, and most MCUs do not */
    bool version_zero_only;    /* a frame of another version is not of this dialect */
    bool pairs_by_sequence;
    bool packs_datapoints; /* without ids or types, so that only a definition can tell them apart */
    /* Optional, for a dialect that puts something before the sub-command in some frames. */
    unsigned (*subheader_length)(const wire_frame_t *frame);
    decoder_t subheader;
} syntax_t;

typedef struct dialect dialect_t;

struct dialect {
    const char *name;  /* as in mculink.<name> */
    const char *title; /* for the Protocol column */
    const dialect_t
        *lookalike;        /* or NULL: a dialect whose links can be byte for byte the same, and mean other things */
    const dialect_t *base; /* or NULL; it gives its rows, and each member below that is left out */
    /* A row replaces those of its code and sub-command in later tables and in the base. */
    const decoder_table_t *const *tables;
    const syntax_t *syntax;
    const limits_t *limits;
    const value_string *network_states; /* become the field mculink.<name>.network_state; optional */
    size_t state_size;                  /* of the struct behind payload_dialect_state(); optional */
    bool (*owns_code)(uint8_t code);    /* optional: the code alone is evidence, whatever the payload */

    /* Filled at registration */
    const framing_t *framing;
    int proto;
    int hf_network_state;
    GPtrArray *rows;       /* of command_t, inherited ones too, by code */
    GArray *messages[256]; /* of message_t, longest sub-command first; NULL for an unknown code */
};

/* The syntax of most 55 AA dialects, and that of those in which both sides send version 00. */
extern const syntax_t tuya_syntax, tuya_version_zero_syntax;

/* Takes from the base what the dialect leaves out. Returns what it still lacks, or NULL. */
const char *dialect_complete(dialect_t *dialect);

/* Fills `rows` and `messages`. A signature row speaks for the first dialect indexed that has it:
 * `claimed` is the set of rows that earlier dialects have. */
void dialect_index(dialect_t *dialect, GHashTable *claimed);

/* Whether they are one dialect, or one is the other's base. Such relatives share their state. */
static inline bool
dialects_are_related(const dialect_t *a, const dialect_t *b)
{
    return a == b || a->base == b || b->base == a;
}

/* For a frame that no row selects: the bytes in which the rows of its code would have a sub-command and operation. */
selector_t dialect_unknown_selector(const dialect_t *dialect, const wire_frame_t *frame);

/* Whether a frame carries this message's sub-command. */
bool dialect_selects(const dialect_t *dialect, const message_t *message, const wire_frame_t *frame);

/* "71/23/01" */
char *message_code_text(wmem_allocator_t *pool, uint8_t code, selector_t sub);
