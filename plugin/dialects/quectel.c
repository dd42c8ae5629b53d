/* Quectel's serial protocols V1.3.2 and V2.0.0, which differ in the width of datapoint ids.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "dialects/tuya_common.h"
#include "payloads/datapoints.h"
#include "payloads/ota.h"
#include "payloads/product.h"
#include "payloads/status.h"
#include "support/pattern.h"

enum {
    FRAMES_TO_CHANGE_WIDTH = 3,
    STATE_LOW_POWER = 5,
};

typedef struct {
    uint8_t id_width;        /* of datapoints, or 0 while it is open */
    uint8_t contrary_frames; /* in a row, that fit only the other width */
    bool id_width_is_stated;
    bool is_surely_v2; /* more than the id width says so */
} quectel_state_t;

static int hf_new_dp = -1;
static int hf_tslid = -1;
static int hf_pairing_mode = -1;
static int hf_module = -1;
static int hf_crc32_text = -1;

// clang-format off
#define COMMON_NETWORK_STATES \
    { 0, "pairing" }, \
    { 2, "configured, no router" }, \
    { 3, "connected to the router" }, \
    { 4, "connected to the cloud" }
// clang-format on

static const value_string v1_network_states[] = { COMMON_NETWORK_STATES, { 0, NULL } };
static const value_string v2_network_states[] = { COMMON_NETWORK_STATES,
                                                  { STATE_LOW_POWER, "low-power mode" },
                                                  { 0, NULL } };
static const value_string id_widths[] = { { 0, "1-byte ids" }, { 1, "2-byte ids" }, { 0, NULL } };
static const value_string pairing_modes[] = {
    { 0, "always ready to pair" },
    { 1, "pairs for a limited time after a reset" },
    { 0, NULL },
};

static const quectel_state_t *
state_of(const payload_t *payload)
{
    return payload_dialect_state(payload);
}

static quectel_state_t *
learn(payload_t *payload)
{
    return payload_learn_dialect_state(payload);
}

/* Other vendors' ids may hold an underscore too. Quectel's key is like p11abc, and its secret has 16 characters,
 * though either may be masked or cut short. */
static bool
is_key_and_secret(const char *product)
{
    static pattern_t form = { .source = "^(p(?=[a-z]*[0-9*])[a-z0-9*]{2,5}_|[a-z0-9]{6}_.{16}\\z)",
                              .flags = G_REGEX_RAW | G_REGEX_CASELESS };

    return product && pattern_matches(&form, product);
}

static void
declare_product_evidence(payload_t *payload, const json_node_t *info, bool is_v1)
{
    bool has_secret = is_key_and_secret(json_member_text(info, "p"));
    double new_dp = 1;

    /* V1.3.2 has no 1-byte ids, whichever key asks for them. */
    json_number(json_member(info, "new_dp"), &new_dp);
    if (json_member(info, "tslid")) {
        if (!is_v1)
            payload_evidence(payload, EVIDENCE_PRODUCT, "the product info has \"tslid\"");
    } else if (json_member(info, "new_dp")) {
        if (is_v1 == (new_dp == 1))
            payload_evidence(payload, EVIDENCE_PRODUCT, "the product info has \"new_dp\"");
    } else if (has_secret && (json_member(info, "m") || json_member(info, "mt"))) {
        if (!is_v1)
            payload_evidence(payload, EVIDENCE_PRODUCT, "the product info has a key and secret, and \"m\" or \"mt\"");
    } else if (has_secret) {
        payload_evidence(payload, EVIDENCE_PRODUCT, "the product info has a key and secret");
    }
}

static void
decode_product_info(payload_t *payload)
{
    static const json_key_t keys[] = {
        PRODUCT_ID_KEY,
        PRODUCT_VERSION_KEY,
        PAIRING_TIMEOUT_KEY,
        { .name = "m", .hf = &hf_pairing_mode, .max = 1 },
        { .name = "tslid", .hf = &hf_tslid, .max = 1 },
        { .name = "new_dp", .hf = &hf_new_dp, .max = 1 },
        { 0 },
    };
    const json_node_t *info = payload_product_info(payload, keys);
    quectel_state_t *state = learn(payload);
    double wide = -1;

    if (!json_number(json_member(info, "tslid"), &wide))
        json_number(json_member(info, "new_dp"), &wide);
    if (state) {
        state->id_width = wide == 1 ? 2 : wide == 0 ? 1 : 0;
        state->id_width_is_stated = state->id_width != 0;
        state->contrary_frames = 0;
        state->is_surely_v2 = json_member(info, "m") || json_member(info, "mt");
    }
    declare_product_evidence(payload, info, payload->dialect == &dialect_quectel_v1);
}

/* The one width at which the datapoints fill the payload, or 0 if both or neither do. */
static int
fitting_width(const payload_t *payload)
{
    bool narrow = datapoints_fill(payload, (dp_syntax_t){ .id_width = 1, .has_structs = true });
    bool wide = datapoints_fill(payload, (dp_syntax_t){ .id_width = 2, .has_structs = true });

    return narrow == wide ? 0 : narrow ? 1 : 2;
}

static bool
is_vendor_known(const payload_t *payload)
{
    const link_state_t *state = payload->state;

    return state->evidence.kind == EVIDENCE_PRODUCT && dialects_are_related(state->dialect, payload->dialect);
}

/* Only V2.0.0 has a low-power state. */
static void
decode_state(payload_t *payload)
{
    bool is_v1 = payload->dialect == &dialect_quectel_v1;
    bool tells_version = payload_peek(payload, 0, 1) == STATE_LOW_POWER && is_vendor_known(payload) &&
                         !state_of(payload)->id_width_is_stated;

    decode_network_state(payload);
    if (!tells_version || !payload->decoded)
        return;
    if (is_v1) {
        payload_doubt(payload);
        return;
    }
    learn(payload)->is_surely_v2 = true;
    payload_evidence(payload, EVIDENCE_PRODUCT, "the product info is Quectel's, and the network state is 5");
}

static void
declare_width_evidence(payload_t *payload, int width)
{
    bool vendor_is_known = is_vendor_known(payload);
    evidence_kind_t kind = vendor_is_known ? EVIDENCE_PRODUCT : EVIDENCE_COMMAND;

    if (width == 2 && payload->dialect == &dialect_quectel_v1)
        payload_evidence(payload, kind, "the datapoints fill the payload only with 2-byte ids");
    else if (width == 1 && vendor_is_known)
        payload_evidence(payload, kind, "the product info is Quectel's, and the datapoints have 1-byte ids");
    else if (width == 1 && !datapoints_fill(payload, (dp_syntax_t){ .id_width = 1 }))
        payload_evidence(payload, kind, "a double or a struct has a 1-byte id");
}

static void
adopt_width(payload_t *payload, int width)
{
    quectel_state_t *state = learn(payload);

    /* If 1-byte ids were all that spoke for V2, V1 gets its turn. */
    if (state->id_width == 1 && payload->dialect == &dialect_quectel_v2 && !state->is_surely_v2)
        payload_doubt(payload);
    state->id_width = width;
    state->contrary_frames = 0;
    declare_width_evidence(payload, width);
}

/* The first frame that fits only one width sets it, and only several contrary ones in a row change it. */
static int
guess_width(payload_t *payload)
{
    const quectel_state_t *state = state_of(payload);
    int fitting = fitting_width(payload);

    if (fitting == 0)
        return state->id_width;
    if (fitting == state->id_width) {
        if (state->contrary_frames)
            learn(payload)->contrary_frames = 0;
    } else if (state->id_width && state->contrary_frames + 1 < FRAMES_TO_CHANGE_WIDTH) {
        learn(payload)->contrary_frames++;
    } else if (fitting == 2 || payload->dialect == &dialect_quectel_v2) {
        adopt_width(payload, fitting);
        return fitting;
    }
    return state->id_width;
}

static const char *
width_source(const payload_t *payload)
{
    if (payload->dialect == &dialect_quectel_v1)
        return "Quectel V1 has";
    return state_of(payload)->id_width_is_stated ? "the product info states" : "earlier frames had";
}

static void
decode_quectel_datapoints(payload_t *payload)
{
    const payload_t start = *payload;
    int width =
        payload->decoded && !state_of(payload)->id_width_is_stated ? guess_width(payload) : state_of(payload)->id_width;

    width = payload->dialect == &dialect_quectel_v1 ? 2 : MAX(width, 1);
    payload_datapoints(payload, (dp_syntax_t){ .id_width = width, .has_structs = true });

    int fitting = payload->misfit ? fitting_width(&start) : 0;
    if (fitting && fitting != width)
        payload_fault(payload, FAULT_BAD_LENGTH, "The datapoints would fit %d-byte ids, but %s %d-byte ids", fitting,
                      width_source(payload), width);
}

static void
decode_multi_mcu_start(payload_t *payload)
{
    static const json_key_t keys[] = {
        { .name = "module", .hf = &hf_module, .in_info = true },
        { .name = "size", .hf = &hf_ota_size, .in_info = true },
        { .name = "md5", .hf = &hf_ota_md5 },
        { .name = "crc32", .hf = &hf_crc32_text },
        { 0 },
    };
    const json_node_t *info = payload_json(payload, keys);
    transfer_message_t *start = payload_transfer(payload, TRANSFER_START);
    double size = 0;

    json_number(json_member(info, "size"), &size);
    start->size = (uint32_t)CLAMP(size, 0, UINT32_MAX);
    /* The CRC's variant and spelling are not documented, so only the MD5 is checked. */
    start->digests[DIGEST_MD5] = json_member_text(info, "md5");
}

// clang-format off
static const command_t commands[] = {
    { .code = 0x01, .name = "Query product info", .reply_name = "Product info", .initiator = SENDER_MODULE,
      .role = ROLE_PRODUCT,
      .request = EMPTY, .reply = DECODER(decode_product_info) },
    { .code = 0x03, .name = "Network state", .initiator = SENDER_MODULE, .role = ROLE_NETWORK,
      .request = DECODER(decode_state), .reply = EMPTY },
    { .code = 0x06, .name = "Set datapoints", .initiator = SENDER_MODULE, .role = ROLE_WRITE,
      .request = DECODER(decode_quectel_datapoints) },
    { .code = 0x07, .name = "Report datapoints", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .request = DECODER(decode_quectel_datapoints) },
    { .code = 0x22, .name = "Report datapoints and wait", .initiator = SENDER_MCU, .role = ROLE_REPORT,
      .reply_code = 0x23, .reply_name = "Report result", .waits_for_cloud = true,
      .request = DECODER(decode_quectel_datapoints), .reply = FIELDS(&hf_result_one_ok) },
    { .code = 0x35, .name = "Bluetooth state", .reply_optional = true,
      .request = DECODER(payload_undecoded), .reply = DECODER(payload_undecoded) },
    { .code = 0x90, .name = "Get IP address", .initiator = SENDER_MCU, .reply_optional = true,
      .request = DECODER(payload_undecoded), .reply = DECODER(payload_undecoded) },
    { .code = 0x9a, .name = "Multi-MCU OTA start", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .request = DECODER(decode_multi_mcu_start), .reply = DECODER(decode_ota_agree) },
    { .code = 0x9b, .name = "Multi-MCU OTA data", .initiator = SENDER_MODULE, .signature = IN_REQUEST,
      .request = DECODER(decode_ota_data), .reply = EMPTY },
};
// clang-format on

static const limits_t limits = {
    .heartbeat_ms = 15000,
    .offline_ms = 60000,
    .new_version_ms = 60000,
    .module_buffer = 1024,
};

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
    { &hf_module, { "Target MCU", "mculink.quectel_v2.ota_module", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_crc32_text,
      { "Announced CRC-32", "mculink.quectel_v2.ota_crc32", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
};

static const decoder_table_t v1_table = { COMMANDS(commands), REGISTERS(v1_fields) };
static const decoder_table_t v2_table = { REGISTERS(v2_fields) };

dialect_t dialect_quectel_v1 = {
    .name = "quectel_v1",
    .title = "Quectel V1",
    TABLES(&v1_table, &tuya_common),
    .syntax = &tuya_syntax,
    .limits = &limits,
    .network_states = v1_network_states,
    .state_size = sizeof(quectel_state_t),
};

dialect_t dialect_quectel_v2 = {
    .name = "quectel_v2",
    .title = "Quectel V2",
    .base = &dialect_quectel_v1,
    TABLES(&v2_table),
    .network_states = v2_network_states,
};
