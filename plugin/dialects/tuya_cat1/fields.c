/* Kinds of field that several of Cat.1's services have.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"

int hf_cat1_switch = -1;
static int hf_filler = -1;

const true_false_string cat1_on_off = { "on", "off" };
const unit_name_string cat1_percent = { " %", NULL };
static const value_string switches[] = { { 0, "off" }, { 1, "on" }, { 0, NULL } };

uint32_t
cat1_number_within(payload_t *payload, int hf, uint32_t min, uint32_t max)
{
    uint32_t value = payload_number(payload, hf);

    if (!payload->stopped && (value < min || value > max))
        payload_fault(payload, FAULT_BAD_VALUE, "%s is %u, and should be from %u to %u", proto_registrar_get_name(hf),
                      value, min, max);
    return value;
}

void
cat1_filler(payload_t *payload, int length)
{
    payload_field(payload, hf_filler, length, ENC_NA);
}

static hf_register_info fields[] = {
    { &hf_cat1_switch,
      { "Switch", "mculink.tuya_cat1.switch", FT_UINT8, BASE_DEC, VALS(switches), 0,
        "Turns on or off what the command names", HFILL } },
    { &hf_filler,
      { "No valid value", "mculink.tuya_cat1.filler", FT_BYTES, BASE_NONE, NULL, 0,
        "An earlier field says that these bytes mean nothing", HFILL } },
};

const decoder_table_t cat1_fields_table = { REGISTERS(fields) };
