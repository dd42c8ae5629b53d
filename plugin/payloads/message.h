/* Decodes a whole payload: its sub-command, its row's layout, and whatever is left over.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

extern int hf_subcommand;

/* Runs the message's layout, and shows what is left over as undecoded. */
void payload_decode(payload_t *payload);

/* A decoder for a row that stands for the sub-commands of its code that no other row has. */
void payload_unknown_subcommand(payload_t *payload);

extern const decoder_table_t message_table;
