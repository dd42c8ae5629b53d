/* Reads runs of datapoints that each give their id, type and length.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

enum {
    DP_MAX_DEPTH = 8 /* of structs within structs */
};

typedef struct {
    int id_width;
    bool has_structs; /* and doubles, but no enums: Quectel's types */
    uint16_t max_id;  /* or 0 for any */
} dp_syntax_t;

/* Whether the rest of the payload is one or more well-formed datapoints and nothing else. */
bool datapoints_fill(const payload_t *payload, dp_syntax_t syntax);

/* Reads one or more datapoints, up to the end of the payload. */
void payload_datapoints(payload_t *payload, dp_syntax_t syntax);

/* The same in Tuya's syntax. */
void decode_datapoints(payload_t *payload);
