/* Transactions: the MCU has the module check for an update or download a file.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/gizwits/decoders.h"

enum {
    TAG_MODULE_COMPARES = 0x01
};

static int hf_product_key = -1;
static int hf_device_id = -1;
static int hf_hardware_version = -1;
static int hf_software_version = -1;
static int hf_tag = -1;
static int hf_module_compares = -1;
static int hf_sub_device = -1;
static int hf_needed = -1;
static int hf_latest_version = -1;
static int hf_url_length = -1;
static int hf_url = -1;

static const value_string verdicts[] = { { 0, "no update needed" }, { 1, "update needed" }, { 0, NULL } };
static const true_false_string comparers = { "module compares and sends the update",
                                             "module only gives the version and URL" };

/* It may be about a sub-device, so its key and version say nothing about the link. */
void
gizwits_update_check(payload_t *payload)
{
    static int *const bits[] = { &hf_module_compares, NULL };

    payload_text(payload, hf_product_key, GIZWITS_KEY_LENGTH);
    payload_text_tree_only(payload, hf_device_id, GIZWITS_KEY_LENGTH);
    payload_text_tree_only(payload, hf_hardware_version, GIZWITS_VERSION_LENGTH);
    payload_text(payload, hf_software_version, GIZWITS_VERSION_LENGTH);
    payload_bitmask(payload, hf_tag, bits);
    /* Old firmware ends at the tag. */
    if (payload_remaining(payload) > 0)
        payload_number_tree_only(payload, hf_sub_device);
}

void
gizwits_url(payload_t *payload)
{
    payload_text(payload, hf_url, (int)payload_number_tree_only(payload, hf_url_length));
}

/* The request's tag chooses the layout, and the length shows which even if the capture lacks the request. */
void
gizwits_update_check_result(payload_t *payload)
{
    if (payload_remaining(payload) <= 1) {
        payload_number(payload, hf_needed);
        return;
    }
    payload_text(payload, hf_latest_version, GIZWITS_VERSION_LENGTH);
    gizwits_url(payload);
}

void
gizwits_other_transaction(payload_t *payload)
{
    gizwits_unknown_selector(payload, "sub-command");
}

/* It is empty in both known transactions, and the specification lets others have data. */
void
gizwits_transaction_reply(payload_t *payload)
{
    if (payload_remaining(payload) == 0)
        return;
    payload_undecoded(payload);
    payload_fault(payload, FAULT_UNKNOWN_COMMAND, "No known transaction has data in command 0x%02x",
                  payload->frame->command);
}

static hf_register_info fields[] = {
    { &hf_product_key,
      { "Product key", "mculink.gizwits.update.product_key", FT_STRING, BASE_NONE, NULL, 0, "PK in the specification",
        HFILL } },
    { &hf_device_id,
      { "Device id (DID)", "mculink.gizwits.update.did", FT_STRING, BASE_NONE, NULL, 0, "Reserved", HFILL } },
    { &hf_hardware_version,
      { "Hardware version", "mculink.gizwits.update.hardware_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_software_version,
      { "Software version", "mculink.gizwits.update.software_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_tag, { "Tag", "mculink.gizwits.update.tag", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_module_compares,
      { "Comparison", "mculink.gizwits.update.module_compares", FT_BOOLEAN, 8, TFS(&comparers), TAG_MODULE_COMPARES,
        NULL, HFILL } },
    { &hf_sub_device,
      { "Sub-device (SDID)", "mculink.gizwits.update.sdid", FT_UINT32, BASE_DEC_HEX, NULL, 0, NULL, HFILL } },
    { &hf_needed, { "Result", "mculink.gizwits.update.needed", FT_UINT8, BASE_DEC, VALS(verdicts), 0, NULL, HFILL } },
    { &hf_latest_version,
      { "Latest version", "mculink.gizwits.update.latest_version", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_url_length, { "URL length", "mculink.gizwits.url.length", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_url, { "URL", "mculink.gizwits.url", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
};

const decoder_table_t gizwits_transactions_table = { REGISTERS(fields) };
