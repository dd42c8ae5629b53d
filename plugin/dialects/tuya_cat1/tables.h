/* What the files of the Tuya Cat.1 dialect share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/status.h"
#include "payloads/values.h"

enum {
    /* For a reply that waits for the network. The documents' only limit is that an MCU should restart a module that
     * has been silent for 2 minutes. */
    CAT1_NETWORK_REPLY_MS = 120000
};

/* What the MCU has set in the module. */
typedef struct {
    bool keypad_is_set;
    bool gnss_is_wanted_off; /* by the last 72/81 */
    uint8_t encoding_asked;  /* the SMS encoding's code plus 1, until the module has answered */
    uint8_t encoding_set;    /* the same, once it has agreed */
} cat1_state_t;

static inline const cat1_state_t *
cat1_state(const payload_t *payload)
{
    return payload_dialect_state(payload);
}

/* For the sub-commands that came after the specification. The SDK tells these apart by the sub-command alone, so the
 * module may use either code. */
// clang-format off
#define LATER_71(...) .code = 0x71, .twin_code = 0x72, .sub = SUB(__VA_ARGS__), .signature = IN_BOTH
#define LATER_72(...) .code = 0x72, .twin_code = 0x71, .sub = SUB(__VA_ARGS__), .signature = IN_BOTH
// clang-format on

/* One table for each service, so that rows stand beside their fields. */
extern const decoder_table_t cat1_modem;
extern const decoder_table_t cat1_position;
extern const decoder_table_t cat1_phone;
extern const decoder_table_t cat1_audio;
extern const decoder_table_t cat1_pins;
extern const decoder_table_t cat1_product;
extern const decoder_table_t cat1_lock;
extern const decoder_table_t cat1_update;

extern int hf_cat1_switch;
extern const true_false_string cat1_on_off;

/* Reads a result in which 1 is success. What follows a failure is filler. */
bool cat1_reading_follows(payload_t *payload);

/* Bytes that the frame itself marks as meaningless. */
void cat1_filler(payload_t *payload, int length);

extern const decoder_table_t cat1_fields_table;
