/* What the files of the Tuya Cat.1 dialect share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* What the dialect keeps in link_state_t.memory. */
enum {
    CAT1_KEYPAD_IS_SET,
    CAT1_ENCODING_ASKED, /* the SMS encoding's code plus 1, until the module has answered */
    CAT1_ENCODING_SET,   /* the same, once it has agreed */
};

/* One table for each service, so that rows stand beside their fields. Each is the parent of the one above it.
 * Tuya Wi-Fi has a command 72 of its own, so no row of that code is a signature. */
extern const dialect_t cat1_modem;
extern const dialect_t cat1_position;
extern const dialect_t cat1_phone;
extern const dialect_t cat1_audio;
extern const dialect_t cat1_lock;
extern const dialect_t cat1_update;

extern int hf_cat1_switch;
extern const true_false_string cat1_on_off;
extern const unit_name_string cat1_percent;

/* As payload_number(), with an expert item for a value out of range. */
uint32_t cat1_number_within(payload_t *payload, int hf, uint32_t min, uint32_t max);

/* The rest of the payload as text, of which there must be some. */
void cat1_closing_text(payload_t *payload, int hf);

/* Bytes that the frame itself marks as meaningless. */
void cat1_filler(payload_t *payload, int length);

void cat1_fields_register(int proto);
