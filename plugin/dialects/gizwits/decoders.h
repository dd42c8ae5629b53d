/* The payloads of the Gizwits protocol, grouped by the file that decodes them.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* Shows one bit of the header's flags, whose low byte each command defines for itself. Returns the bit. */
static inline bool
gizwits_flag(const payload_t *payload, int hf)
{
    framing_field_t flags = payload->frame->framing->flags;

    if (payload->tree)
        proto_tree_add_item(payload->tree, hf, payload->tvb, flags.offset, flags.width, ENC_BIG_ENDIAN);
    return payload->frame->flags & proto_registrar_get_nth(hf)->bitmask;
}

/* actions.c: what surrounds the datapoints in commands 03 to 06 */
unsigned gizwits_sub_device_length(const wire_frame_t *frame);
void gizwits_before_action(payload_t *payload);
void gizwits_pass_through(payload_t *payload);
/* Reads an action or a sub-command that no row has, and leaves the rest undecoded. */
void gizwits_unknown_selector(payload_t *payload, const char *noun);
void gizwits_other_action(payload_t *payload);
void gizwits_action_reply(payload_t *payload);
extern const decoder_table_t gizwits_actions_table;

/* big_data.c */
void gizwits_big_data_offer(payload_t *payload);
void gizwits_big_data_ready(payload_t *payload);
void gizwits_big_data_piece(payload_t *payload);
void gizwits_big_data_sender_cancels(payload_t *payload);
void gizwits_big_data_receiver_cancels(payload_t *payload);
extern const decoder_table_t gizwits_big_data_table;

/* datapoints.c */
void gizwits_fixed_write(payload_t *payload);
void gizwits_fixed_status(payload_t *payload);
void gizwits_variable_query(payload_t *payload);
void gizwits_variable_values(payload_t *payload);
extern const decoder_table_t gizwits_datapoints_table;

/* device_info.c */
enum {
    GIZWITS_VERSION_LENGTH = 8,
    GIZWITS_KEY_LENGTH = 32, /* of a product key, a product secret or a device id */
    GIZWITS_ATTRIBUTES_LENGTH = 8,
};

extern int hf_gizwits_protocol_version;

void gizwits_device_info(payload_t *payload);
extern const decoder_table_t gizwits_device_info_table;

/* module_info.c */
void gizwits_module_info_request(payload_t *payload);
void gizwits_module_info(payload_t *payload);
extern const decoder_table_t gizwits_module_info_table;

/* network.c */
void gizwits_configuration(payload_t *payload);
void gizwits_wifi_status(payload_t *payload);
void gizwits_time(payload_t *payload);
/* Reads a MAC address written as text, into both fields. Returns the text. */
const char *gizwits_mac_text(payload_t *payload, int hf_text, int hf_address, int length);
extern const decoder_table_t gizwits_network_table;

/* transactions.c */
void gizwits_update_check(payload_t *payload);
void gizwits_update_check_result(payload_t *payload);
void gizwits_url(payload_t *payload);
void gizwits_other_transaction(payload_t *payload);
void gizwits_transaction_reply(payload_t *payload);
extern const decoder_table_t gizwits_transactions_table;
