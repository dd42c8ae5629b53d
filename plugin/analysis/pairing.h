/* Links requests to their replies, and finds replies that are missing, late or asked for again.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "analysis/strays.h"

enum {
    PAIRING_MAX_OPEN = 32 /* past this, the oldest request is forgotten */
};

typedef struct {
    utterance_t said;
    frame_record_t *early_reply; /* one that was recorded just before it, or NULL */
    int64_t allowed_ns;
    uint8_t sends; /* 1 for the first */
    bool is_transfer;
    bool is_optional;
    bool is_overdue;
    bool was_resent;
} open_request_t;

typedef enum {
    WIRES_IN_STEP,
    WIRES_IN_DOUBT,    /* a request has come just after a reply that would suit it */
    WIRES_OUT_OF_STEP, /* and has had no other */
} wire_order_t;

/* Starts as zeros. */
typedef struct {
    open_request_t open[PAIRING_MAX_OPEN]; /* oldest first */
    unsigned count;
    strays_t strays;
    wire_order_t wires;
    bool heartbeat_was_answered;
    unsigned boot_probes;
    frame_record_t **by_sequence; /* each side's last frame of each number or command, for a rejection */
} pairing_t;

void pairing_take_turn(pairing_t *pairing, turn_t *turn);
void pairing_take_damaged(pairing_t *pairing, turn_t *turn);
void pairing_check_time(pairing_t *pairing, const turn_t *turn);
void pairing_forget(pairing_t *pairing);
