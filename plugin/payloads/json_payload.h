/* Splits a JSON payload into fields, by a table of its keys.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"
#include "support/json.h"

/* A table ends with a row whose name is NULL. */
typedef struct {
    const char *name;
    int *hf;           /* FT_STRING, or an FT_UINT*; NULL where `show` does the work */
    int *const *bits;  /* optional, for a number */
    uint32_t min, max; /* of a number whose field has no labels; both 0 for no check */
    bool in_info;      /* in the summary; never for a secret */
    bool is_container; /* `show` takes an object or an array */
    bool may_be_bare;  /* the vendor's own code writes its value without quotes, or as a raw byte */
    void (*show)(payload_t *payload, const json_node_t *value);
} json_key_t;

/* Reads the rest of the payload. Keys that the table lacks are shown as text.
 * Returns the object, or NULL if the text is not one; it is shown as text either way. */
const json_node_t *payload_json_or_text(payload_t *payload, const json_key_t *keys, unsigned encoding);

/* The same, for UTF-8 that has to be JSON. */
const json_node_t *payload_json(payload_t *payload, const json_key_t *keys);

/* For a `show` function: adds a number field on the bytes of `value`. */
void payload_json_add_number(payload_t *payload, int hf, const json_node_t *value, uint32_t number);

/* For a `show` function: adds a string field on the bytes of `value`. */
void payload_json_add_text(payload_t *payload, int hf, const json_node_t *value, const char *text);

extern const decoder_table_t json_payload_table;
