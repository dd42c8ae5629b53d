/* Quectel's product info: the key and its secret, the versions, and the width of datapoint ids.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/product.h"
#include "dialects/dialects.h"
#include "dialects/quectel/decoders.h"
#include "support/pattern.h"

enum {
    LONGEST_KEY = 8 /* a little more than any known, and far less than a secret */
};

static int hf_new_dp = -1;
static int hf_tslid = -1;
static int hf_pairing_mode = -1;
static int hf_part = -1;

static const value_string id_widths[] = { { 0, "1-byte ids" }, { 1, "2-byte ids" }, { 0, NULL } };
static const value_string pairing_modes[] = {
    { 0, "always ready to pair" },
    { 1, "pairs for a limited time after a reset" },
    { 0, NULL },
};

bool
quectel_is_known(const payload_t *payload)
{
    const link_state_t *state = payload->state;

    return state->evidence.kind == EVIDENCE_PRODUCT && dialects_are_related(state->dialect, payload->dialect);
}

/* Text that is too long for a key may be the secret, as when the two are swapped, so it stays in the tree. */
static void
show_key_and_secret(payload_t *payload, const json_node_t *value)
{
    size_t key_length = product_id_length(value->text);
    const char *rest = value->text + key_length;

    if (key_length <= LONGEST_KEY) {
        product_show_id(payload, value);
    } else {
        payload_json_add_text(payload, hf_product_secret, value, value->text);
        payload_mark_secret(payload);
    }
    if (key_length > LONGEST_KEY || (*rest && *rest != '_'))
        payload_fault(payload, FAULT_BAD_VALUE, "\"p\" should be the ProductKey, an underscore and the ProductSecret");
    else if (key_length > 0 && strlen(rest) < 2)
        payload_fault(payload, FAULT_BAD_VALUE,
                      "\"p\" lacks the ProductSecret, which follows the ProductKey and an underscore");
}

/* The link's version becomes "MCUA 1.0.1, MCUB 1.0.2", so that an update of any part changes it. */
static void
show_versions(payload_t *payload, const json_node_t *list)
{
    wmem_strbuf_t *all = wmem_strbuf_new(payload->pool, "");

    for (const json_node_t *part = list->children; part; part = part->next) {
        const char *name = part->key ? part->key : "";
        const char *version = part->text ? part->text : "";

        payload_json_add_text(payload, hf_part, part, name);
        payload_json_add_text(payload, hf_product_version, part, version);
        product_check_version(payload, version);
        wmem_strbuf_append_printf(all, "%s%s %s", all->len ? ", " : "", name, version);
    }
    if (all->len)
        product_learn_version(payload, all->str);
}

/* Other vendors' ids may hold an underscore too. Quectel's key is like p11abc, and its secret has 16 characters,
 * though either may be masked or cut short. The last two forms are mistakes: no underscore, and the wrong order. */
static bool
is_key_and_secret(const char *product)
{
#define KEY "p(?=[a-z]{0,4}[0-9*])[a-z0-9*]{2,5}"
    static pattern_t form = { .source =
                                  "^(" KEY "_|[a-z0-9]{6}_.{16}\\z|" KEY ".{16,17}\\z(?<=.{22})|.{16}_" KEY "\\z)",
                              .flags = G_REGEX_RAW | G_REGEX_CASELESS };
#undef KEY

    return product && pattern_matches(&form, product);
}

/* Only V2.0.0 defines these. */
static bool
has_pairing_keys(const json_node_t *info)
{
    return json_member(info, "m") || json_member(info, "mt");
}

/* Why the product info speaks for this version, or NULL. */
static const char *
evidence_of(const json_node_t *info, bool is_v1)
{
    bool has_secret = is_key_and_secret(json_member_text(info, "p"));
    double new_dp = 1;

    if (json_member(info, "tslid"))
        return is_v1 ? NULL : "the product info has \"tslid\"";
    /* V1.3.2 has no 1-byte ids, whichever key asks for them. */
    json_number(json_member(info, "new_dp"), &new_dp);
    if (json_member(info, "new_dp"))
        return is_v1 == (new_dp == 1) ? "the product info has \"new_dp\"" : NULL;
    if (!has_secret && !json_member(info, "v_list"))
        return NULL;
    if (is_v1 && has_pairing_keys(info))
        return NULL;
    if (!has_secret)
        return "the product info has \"v_list\"";
    return has_pairing_keys(info) ? "the product info has a key and secret, and \"m\" or \"mt\""
                                  : "the product info has a key and secret";
}

static void
learn_width(quectel_state_t *state, const json_node_t *info)
{
    double wide = -1;

    if (!json_number(json_member(info, "tslid"), &wide))
        json_number(json_member(info, "new_dp"), &wide);
    state->id_width = state->mcu_id_width = state->contrary_frames = 0;
    state->width_source = WIDTH_FROM_MCU;
    state->is_surely_v2 = has_pairing_keys(info);
    if (wide == 0 || wide == 1) {
        state->id_width = wide == 1 ? 2 : 1;
        state->width_source = WIDTH_FROM_KEY;
    } else if (state->is_surely_v2) {
        state->id_width = 1;
        state->width_source = WIDTH_FROM_DEFAULT;
    }
}

void
quectel_product_info(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "p", .show = show_key_and_secret },
        PRODUCT_VERSION_KEY,
        PAIRING_TIMEOUT_KEY,
        { .name = "v_list", .show = show_versions, .is_container = true },
        { .name = "m", .hf = &hf_pairing_mode },
        { .name = "tslid", .hf = &hf_tslid },
        { .name = "new_dp", .hf = &hf_new_dp },
        { 0 },
    };
    const json_node_t *info = payload_product_info(payload, keys);
    const char *evidence = evidence_of(info, payload->dialect == &dialect_quectel_v1);
    quectel_state_t *state = quectel_learn(payload);

    if (state)
        learn_width(state, info);
    if (evidence)
        payload_evidence(payload, EVIDENCE_PRODUCT, evidence);
}

static hf_register_info v1_fields[] = {
    { &hf_new_dp,
      { "Id width (new_dp)", "mculink.quectel_v1.new_dp", FT_UINT32, BASE_DEC, VALS(id_widths), 0, NULL, HFILL } },
};

static hf_register_info v2_fields[] = {
    { &hf_tslid,
      { "Id width (tslid)", "mculink.quectel_v2.tslid", FT_UINT32, BASE_DEC, VALS(id_widths), 0, NULL, HFILL } },
    { &hf_pairing_mode,
      { "Pairing mode (m)", "mculink.quectel_v2.pairing_mode", FT_UINT32, BASE_DEC, VALS(pairing_modes), 0, NULL,
        HFILL } },
    { &hf_part,
      { "Part (v_list)", "mculink.quectel_v2.part", FT_STRING, BASE_NONE, NULL, 0,
        "A part that can be updated; its version follows", HFILL } },
};

const decoder_table_t quectel_v1_product = { REGISTERS(v1_fields) };
const decoder_table_t quectel_v2_product = { REGISTERS(v2_fields) };
