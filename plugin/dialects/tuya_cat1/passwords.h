/* Reads the list of temporary passwords that a Cat.1 module gives a door lock.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* Every kind of password has these. They are secrets, for the tree only. */
extern int hf_cat1_password_length;
extern int hf_cat1_password;

void cat1_decode_password_list(payload_t *payload);

extern const decoder_table_t cat1_passwords_table;
