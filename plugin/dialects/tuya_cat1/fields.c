/* Kinds of field that several of Cat.1's services have.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/tables.h"

int hf_cat1_switch = -1;
static int hf_filler = -1;

const true_false_string cat1_on_off = { "on", "off" };

bool
cat1_reading_follows(payload_t *payload)
{
    if (payload_number(payload, hf_result_one_ok) == 1)
        return true;
    cat1_filler(payload, payload_remaining(payload));
    return false;
}

void
cat1_filler(payload_t *payload, int length)
{
    payload_field(payload, hf_filler, length, ENC_NA);
}

static hf_register_info fields[] = {
    { &hf_cat1_switch,
      { "Switch", "mculink.tuya_cat1.switch", FT_UINT8, BASE_DEC, VALS(off_on), 0,
        "Turns on or off what the command names", HFILL } },
    { &hf_filler,
      { "No valid value", "mculink.tuya_cat1.filler", FT_BYTES, BASE_NONE, NULL, 0,
        "An earlier field says that these bytes mean nothing", HFILL } },
};

const decoder_table_t cat1_fields_table = { REGISTERS(fields) };
