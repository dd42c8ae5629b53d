/* A cursor over a payload, with which decoders read fields.
 *
 * Each decoder runs in two ways. On the first pass it has `decoded` and no tree, and tells the analysis what
 * the frame means. For display it has a record, and perhaps a tree and a summary. It must read the same bytes
 * both times. No read throws: one past the end gives 0 or "", reports the length once, and stops the cursor.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

/* What a frame tells the analysis. Pointers last as long as the packet. */
typedef struct {
    bool fits;        /* the layout explains the payload exactly */
    bool is_doubtful; /* it fits, but another sender or dialect is more likely */
    bool state_changed;
    bool reports_failure; /* it has a result that means failure */
    bool has_secret;
    bool mcu_started;    /* the first heartbeat reply since the MCU started */
    bool reply_optional; /* for this frame, whatever its row says */
    /* What a ROLE_REJECT frame names, in a dialect without sequence numbers */
    uint8_t rejected_command, rejected_subcommand;
    link_state_t state;
    evidence_t evidence;
    transfer_message_t transfer;
    wmem_array_t *datapoints; /* of dp_value_t; NULL if there are none */
    finding_t *findings;
} decode_result_t;

struct payload {
    const wire_frame_t *frame;
    const dialect_t *dialect;
    const message_t *message;
    const link_state_t *state;
    wmem_allocator_t *pool;
    int offset, end; /* in the payload */
    bool stopped;    /* nothing more can be read */
    bool misfit;
    bool schema_problem_shown;
    bool secret_is_marked;

    decode_result_t *decoded; /* NULL for display */

    const frame_record_t *record; /* NULL on the first pass, as are the rest */
    packet_info *pinfo;
    tvbuff_t *tvb; /* the whole frame, unescaped */
    proto_tree *tree;
    proto_item *item;       /* the last one added */
    wmem_strbuf_t *summary; /* NULL if nobody will read it, or any label */
    size_t summary_start;   /* the text before it is the caller's */
    unsigned datapoints_shown;
};

extern int hf_undecoded;

/* Looking */

static inline int
payload_remaining(const payload_t *payload)
{
    return payload->stopped ? 0 : payload->end - payload->offset;
}

static inline const uint8_t *
payload_bytes(const payload_t *payload)
{
    return payload->frame->payload + payload->offset;
}

/* Where a payload offset lies in `tvb`. */
static inline int
payload_tvb_offset(const payload_t *payload, int offset)
{
    return payload->frame->framing->header_length + offset;
}

/* A big-endian number of up to 4 bytes, `ahead` of the cursor; 0 past the end. */
static inline uint32_t
payload_peek(const payload_t *payload, int ahead, int width)
{
    uint32_t value = 0;

    if (ahead + width > payload_remaining(payload))
        return 0;
    for (int i = 0; i < width; i++)
        value = value << 8 | payload_bytes(payload)[ahead + i];
    return value;
}

/* Whether `length` more bytes are there. If not, it reports the missing `what` and stops the cursor. */
bool payload_need(payload_t *payload, int length, const char *what);

/* Reading: each adds a field and moves on */

/* A big-endian number as wide as its field's type; a boolean is one byte. It goes in the summary too.
 * A value that the field's labels or results lack gets a note, so a field's table is also its check. */
uint32_t payload_number(payload_t *payload, int hf);
uint32_t payload_number_tree_only(payload_t *payload, int hf);
/* A number that the frame marks as meaningless, so that any value will do. */
void payload_unused_number(payload_t *payload, int hf);
uint32_t payload_bitmask(payload_t *payload, int hf, int *const *bits);

/* UTF-8, perhaps padded with NUL. It goes in the summary too. */
const char *payload_text(payload_t *payload, int hf, int length);
const char *payload_text_tree_only(payload_t *payload, int hf, int length);
/* For the tree only, as every secret must be; unless it is empty, it marks the frame. */
const char *payload_secret_text(payload_t *payload, int hf, int length);
/* In any of Wireshark's ENC_* encodings, for the tree only. */
const char *payload_encoded_text(payload_t *payload, int hf, int length, unsigned encoding);

/* A string field whose text the caller has made from the next `length` bytes; for the tree only. */
void payload_rendered(payload_t *payload, int hf, int length, const char *text);

/* An FT_DOUBLE that the caller has worked out from the next `length` bytes. It goes in the summary too. */
void payload_real(payload_t *payload, int hf, int length, double value, const char *unit);

/* Any field, for the tree only. Returns its bytes, or NULL if they are missing. */
const uint8_t *payload_field(payload_t *payload, int hf, int length, unsigned encoding);

/* A list as in FIELDS(). */
void payload_fields(payload_t *payload, int *const *fields);

/* A decoder for bytes whose layout is not known: no fault, and no meaning invented. */
void payload_undecoded(payload_t *payload);

/* Fields read until payload_close() go beneath an FT_NONE item. */
typedef struct {
    proto_tree *parent;
    proto_item *item;
    int start;
} payload_group_t;

payload_group_t payload_open(payload_t *payload, int hf);
void payload_close(payload_t *payload, payload_group_t group);

/* Telling */

/* Adds a phrase to the Info column. Pass text from the wire through text_escaped() first. */
void payload_append_info(payload_t *payload, const char *format, ...) G_GNUC_PRINTF(2, 3);
void payload_append_info_str(payload_t *payload, const char *phrase);

/* An expert item on the last field. FAULT_BAD_LENGTH also means that the layout does not fit. */
void payload_fault(payload_t *payload, fault_t fault, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* The note on a value that the documents do not define, and later firmware may. */
void payload_undefined(payload_t *payload, int hf, int64_t value);
/* Gives that note if the field lists its values, and this is none of them. */
void payload_check_listed(payload_t *payload, int hf, uint32_t value);

/* Says whether the `length` bytes just read mean success. A result field does this by itself. */
void payload_outcome(payload_t *payload, int length, bool is_success);

/* The frame holds a secret: it gets mculink.secret, once, and its record gets `has_secret`. */
void payload_mark_secret(payload_t *payload);

/* Silence is no fault after this frame, whatever its row says. */
static inline void
payload_needs_no_reply(payload_t *payload)
{
    if (payload->decoded)
        payload->decoded->reply_optional = true;
}

/* The frame is not of this layout, so that another row or dialect gets its turn. Stops the cursor. */
void payload_reject(payload_t *payload, const char *reason);

/* The frame is odd for this layout, though no fault: any other candidate that fits is preferred. */
static inline void
payload_doubt(payload_t *payload)
{
    if (payload->decoded)
        payload->decoded->is_doubtful = true;
}

/* The state to change for later frames, or NULL during display. Display gets the state as the frame left it,
 * so a change must not alter how its own frame reads. */
link_state_t *payload_learn(payload_t *payload);

/* The dialect's own struct of `state_size` bytes, which starts as zeros: to read, and to change as above. */
const void *payload_dialect_state(const payload_t *payload);
void *payload_learn_dialect_state(payload_t *payload);

/* Evidence for the dialect being tried; it counts only if the frame fits. */
void payload_evidence(payload_t *payload, evidence_kind_t kind, const char *reason);

extern const decoder_table_t payload_table;
