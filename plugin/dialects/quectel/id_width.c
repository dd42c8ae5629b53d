/* Reads Quectel's datapoints, whose ids have 2 bytes in V1.3.2, and 1 or 2 in V2.0.0.
 *
 * The product info usually says which. Where it does not, or the capture lacks it, the width at which the datapoints
 * fill their payload decides. The module's writes count before the MCU's reports, as the module cannot be mistaken.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/dialects.h"
#include "dialects/quectel/decoders.h"
#include "payloads/datapoints.h"

enum {
    FRAMES_TO_CHANGE_WIDTH = 3,
    V2_MAX_ID = 8191,
};

static bool
is_v1(const payload_t *payload)
{
    return payload->dialect == &dialect_quectel_v1;
}

/* The one width at which the datapoints fill the payload, or 0 if both or neither do. */
static int
fitting_width(const payload_t *payload)
{
    bool narrow = datapoints_fill(payload, (dp_syntax_t){ .id_width = 1, .has_structs = true });
    bool wide = datapoints_fill(payload, (dp_syntax_t){ .id_width = 2, .has_structs = true });

    return narrow == wide ? 0 : narrow ? 1 : 2;
}

static void
declare_width_evidence(payload_t *payload, int width)
{
    bool vendor_is_known = quectel_is_known(payload);
    evidence_kind_t kind = vendor_is_known ? EVIDENCE_PRODUCT : EVIDENCE_COMMAND;

    if (width == 2 && is_v1(payload))
        payload_evidence(payload, kind, "the datapoints fill the payload only with 2-byte ids");
    else if (width == 1 && vendor_is_known)
        payload_evidence(payload, kind, "the product info is Quectel's, and the datapoints have 1-byte ids");
    else if (width == 1 && !datapoints_fill(payload, (dp_syntax_t){ .id_width = 1 }))
        payload_evidence(payload, kind, "a double or a struct has a 1-byte id");
}

static void
adopt_width(payload_t *payload, int width)
{
    quectel_state_t *state = quectel_learn(payload);

    /* If 1-byte ids were all that spoke for V2, V1 gets its turn. */
    if (state->id_width == 1 && !is_v1(payload) && !state->is_surely_v2)
        payload_doubt(payload);
    state->id_width = (uint8_t)width;
    state->contrary_frames = 0;
    declare_width_evidence(payload, width);
}

static int
width_of_write(payload_t *payload, int fitting)
{
    const quectel_state_t *state = quectel_state(payload);

    if (fitting == 1 && is_v1(payload))
        return state->id_width;
    if (fitting != state->id_width)
        adopt_width(payload, fitting);
    if (state->width_source != WIDTH_FROM_MODULE)
        quectel_learn(payload)->width_source = WIDTH_FROM_MODULE;
    return fitting;
}

/* The first report that fits only one width sets it. One damaged report can fit the other width by chance, so only
 * several in a row change it. */
static int
width_of_report(payload_t *payload, int fitting)
{
    const quectel_state_t *state = quectel_state(payload);

    if (fitting != state->mcu_id_width)
        quectel_learn(payload)->mcu_id_width = (uint8_t)fitting;
    if (state->width_source == WIDTH_FROM_MODULE)
        return state->id_width;
    if (fitting == state->id_width) {
        if (state->contrary_frames)
            quectel_learn(payload)->contrary_frames = 0;
    } else if (state->id_width && state->contrary_frames + 1 < FRAMES_TO_CHANGE_WIDTH) {
        quectel_learn(payload)->contrary_frames++;
    } else if (fitting == 2 || !is_v1(payload)) {
        adopt_width(payload, fitting);
        return fitting;
    }
    return state->id_width;
}

/* Display finds the first pass's choice in the state. */
static int
choose_width(payload_t *payload)
{
    const quectel_state_t *state = quectel_state(payload);
    int fitting = payload->decoded && state->width_source < WIDTH_FROM_DEFAULT ? fitting_width(payload) : 0;
    int width = state->id_width;

    if (fitting)
        width = payload->message->sender == SENDER_MODULE ? width_of_write(payload, fitting)
                                                          : width_of_report(payload, fitting);
    return is_v1(payload) ? 2 : MAX(width, 1);
}

static const char *
width_reason(const payload_t *payload)
{
    static const char *const reasons[] = {
        [WIDTH_FROM_MCU] = "earlier frames had",
        [WIDTH_FROM_MODULE] = "no \"tslid\" is known, and the module writes",
        [WIDTH_FROM_DEFAULT] = "the product info lacks \"tslid\", which means",
        [WIDTH_FROM_KEY] = "the product info states",
    };

    return is_v1(payload) ? "Quectel V1 has" : reasons[quectel_state(payload)->width_source];
}

void
quectel_datapoints(payload_t *payload)
{
    const payload_t start = *payload;
    int mcu_width = quectel_state(payload)->mcu_id_width;
    int width = choose_width(payload);

    payload_datapoints(
        payload, (dp_syntax_t){ .id_width = width, .has_structs = true, .max_id = is_v1(payload) ? 0 : V2_MAX_ID });

    int fitting = payload->misfit ? fitting_width(&start) : 0;
    if (fitting && fitting != width)
        payload_fault(payload, FAULT_BAD_LENGTH, "The datapoints would fit %d-byte ids, but %s %d-byte ids", fitting,
                      width_reason(payload), width);
    else if (!payload->misfit && payload->message->sender == SENDER_MODULE && width == 1 && mcu_width == 2)
        payload_fault(
            payload, FAULT_BAD_VALUE,
            "The module writes 1-byte ids, but the MCU reports 2-byte ids: its product info needs \"tslid\":1");
}
