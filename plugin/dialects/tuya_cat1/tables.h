/* What the files of the Tuya Cat.1 dialect share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* What the MCU has set in the module. */
typedef struct {
    bool keypad_is_set;
    uint8_t encoding_asked; /* the SMS encoding's code plus 1, until the module has answered */
    uint8_t encoding_set;   /* the same, once it has agreed */
} cat1_state_t;

static inline const cat1_state_t *
cat1_state(const payload_t *payload)
{
    return payload_dialect_state(payload);
}

/* One table for each service, so that rows stand beside their fields.
 * Tuya Wi-Fi has a command 72 of its own, so no row of that code is a signature. */
extern const decoder_table_t cat1_modem;
extern const decoder_table_t cat1_position;
extern const decoder_table_t cat1_phone;
extern const decoder_table_t cat1_audio;
extern const decoder_table_t cat1_lock;
extern const decoder_table_t cat1_update;

extern int hf_cat1_switch;
extern const true_false_string cat1_on_off;
extern const unit_name_string cat1_percent;

/* As payload_number(), with an expert item for a value out of range. */
uint32_t cat1_number_within(payload_t *payload, int hf, uint32_t min, uint32_t max);

/* Bytes that the frame itself marks as meaningless. */
void cat1_filler(payload_t *payload, int length);

extern const decoder_table_t cat1_fields_table;
