/* Result bytes, whose meanings vary by command.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/result.h"

int hf_result_zero_ok = -1;
int hf_result_one_fails = -1;
int hf_result_one_ok = -1;
int hf_result_unconfirmed = -1;

static wmem_map_t *tables; /* of result_t, by field */

static const result_t zero_is_success[] = { { 0, "success", true }, { RESULT_OTHERS, "failure", false }, { 0 } };
static const result_t one_is_failure[] = { { 0, "success", true }, { 1, "failure", false }, { 0 } };
static const result_t one_is_success[] = { { 0, "failure", false }, { 1, "success", true }, { 0 } };

static void
register_byte(int proto, int *hf)
{
    hf_register_info *info = wmem_new(wmem_epan_scope(), hf_register_info);

    *info = (hf_register_info){ .hfinfo = { "Result", "mculink.result", FT_UINT8, BASE_DEC, NULL, 0,
                                            "The raw byte, whose meaning varies by command", HFILL } };
    info->p_id = hf;
    proto_register_field_array(proto, info, 1);
}

void
result_define(int proto, int *hf, const result_t *meanings)
{
    if (!tables)
        tables = wmem_map_new(wmem_epan_scope(), g_direct_hash, g_direct_equal);
    register_byte(proto, hf);
    wmem_map_insert(tables, proto_registrar_get_nth(*hf), (void *)meanings);
}

const result_t *
result_meaning(int hf, uint32_t value)
{
    const result_t *row = wmem_map_lookup(tables, proto_registrar_get_nth(hf));

    if (!row)
        return NULL;
    while (row->text && row->value != (int)value && row->value != RESULT_OTHERS)
        row++;
    return row;
}

void
result_register(int proto)
{
    register_byte(proto, &hf_result_unconfirmed);
    result_define(proto, &hf_result_zero_ok, zero_is_success);
    result_define(proto, &hf_result_one_fails, one_is_failure);
    result_define(proto, &hf_result_one_ok, one_is_success);
}
