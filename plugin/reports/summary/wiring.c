/* What the traffic says of the wiring: whether both sides are heard, and as they should be.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/wiring.h"

#include "wire/marks.h"

enum {
    MUCH_NOISE = 32,   /* bytes; fewer may be a glitch on a silent wire */
    SEVERAL = 3,       /* frames or bursts: no longer chance */
    MANY_LOST = 5,     /* frames */
    SAME_PERCENT = 80, /* of frames that two wires must share to be one */
};

const wiring_info_t wiring_infos[WIRING_COUNT] = {
    [WIRING_NOT_JUDGED] = { "not_judged", VERDICT_INCONCLUSIVE, "not judged, as a filter hides frames" },
    [WIRING_DIALECT_DISABLED] = { "dialect_disabled", VERDICT_INCONCLUSIVE,
                                  "not judged, as the frames are of a dialect whose protocol is disabled" },
    [WIRING_NOTHING_HEARD] = { "nothing_heard", VERDICT_FAIL, "nothing was heard" },
    [WIRING_ONLY_NOISE] = { "only_noise", VERDICT_FAIL, "there is only noise, and no valid frame" },
    [WIRING_ONLY_DAMAGED] = { "only_damaged", VERDICT_FAIL, "frames are heard, but every one has a wrong checksum" },
    [WIRING_BLENDED] = { "blended", VERDICT_INCONCLUSIVE,
                         "more than two wires speak at once, as when the captures of two devices are merged. Check "
                         "each device's own capture" },
    [WIRING_SAME_WIRE_TWICE] = { "same_wire_twice", VERDICT_FAIL, "the same wire is on both ports" },
    [WIRING_TWO_ALIKE] = { "two_alike", VERDICT_FAIL,
                           "both wires carry the OTHER's commands, and neither the SUSPECT's" },
    [WIRING_SENDERS_UNKNOWN] = { "senders_unknown", VERDICT_INCONCLUSIVE,
                                 "no frame shows who sent it, so replies cannot be checked" },
    [WIRING_SIDE_DAMAGED] = { "side_damaged", VERDICT_FAIL,
                              "both wires are heard, but every frame of the SUSPECT's has a wrong checksum" },
    [WIRING_SIDE_BROKEN] = { "side_broken", VERDICT_FAIL,
                             "both wires are heard, but no frame of the SUSPECT's arrives in one piece" },
    [WIRING_SIDE_NOISE] = { "side_noise", VERDICT_FAIL, "the SUSPECT's wire carries only noise" },
    [WIRING_SIDE_SILENT] = { "side_silent", VERDICT_FAIL, "one wire is silent, the SUSPECT's" },
    [WIRING_SIDE_NOT_CAPTURED] = { "side_not_captured", VERDICT_INCONCLUSIVE,
                                   "only one wire was heard, the OTHER's. The SUSPECT's is silent or was not captured, "
                                   "so replies cannot be checked" },
    [WIRING_SIDE_FOREIGN] = { "side_foreign", VERDICT_FAIL,
                              "both sides were heard, but their frames have different headers" },
    [WIRING_TURNS_TO_NOISE] = { "turns_to_noise", VERDICT_FAIL,
                                "both sides were heard, and then the SUSPECT's wire turns to noise" },
    [WIRING_MOSTLY_NOISE] = { "mostly_noise", VERDICT_FAIL,
                              "both sides were heard, but the SUSPECT's wire carries more noise than frames" },
    [WIRING_BOTH_HEARD] = { "both_heard", VERDICT_PASS, "both sides were heard" },
};

const char *
wiring_fill_in(wmem_allocator_t *pool, const wiring_summary_t *wiring, const char *sentence)
{
    g_autoptr(GString) text = g_string_new(sentence);

    g_string_replace(text, "SUSPECT", sender_noun(wiring->suspect), 0);
    g_string_replace(text, "OTHER", sender_noun(sender_opposite(wiring->suspect)), 0);
    return wmem_strdup(pool, text->str);
}

/* Whether nearly every frame of one wire has a twin on the other. */
static bool
wires_are_one(const link_records_t *link, const traffic_summary_t *traffic)
{
    wmem_map_t *surplus = wmem_map_new(link->pool, g_direct_hash, g_direct_equal);
    uint64_t twins = 0;

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];

        if (record->kind != RECORD_FRAME || record->wire >= TRAFFIC_WIRES)
            continue;

        int before = GPOINTER_TO_INT(wmem_map_lookup(surplus, GUINT_TO_POINTER(record->digest)));
        int after = before + (record->wire ? -1 : 1);
        twins += abs(after) < abs(before);
        wmem_map_insert(surplus, GUINT_TO_POINTER(record->digest), GINT_TO_POINTER(after));
    }
    return twins > 1 && 100 * twins >= (uint64_t)SAME_PERCENT * MAX(traffic->wires[0].frames, traffic->wires[1].frames);
}

/* mergecap interleaves two devices' wires, while captures that are put end to end change wires only once. */
static bool
is_blended(const link_records_t *link)
{
    const frame_record_t *last[SENDER_COUNT] = { NULL };
    unsigned changes = 0;
    bool has_third_wire = false;

    for (unsigned i = 0; i < link->count; i++) {
        const frame_record_t *record = link->records[i];

        if (!record_was_whole(record) || !record->sender)
            continue;
        /* A change back to an earlier wire. */
        changes += last[record->sender] && record->wire < last[record->sender]->wire;
        has_third_wire |= record->wire >= TRAFFIC_WIRES;
        last[record->sender] = record;
    }
    return has_third_wire && changes >= SEVERAL;
}

/* A direction flag does not count here: it says which pin was heard, and not what is behind the pin. */
static bool
both_wires_are(const traffic_summary_t *traffic, sender_t side)
{
    for (unsigned wire = 0; wire < TRAFFIC_WIRES; wire++) {
        const traffic_count_t *count = &traffic->wires[wire];

        if (count->requests[side] < 2 || 2 * count->requests[side] <= count->frames ||
            count->requests[sender_opposite(side)] > 0)
            return false;
    }
    return true;
}

/* Noise yields a false header now and then, but not more of them than noise. */
static bool
is_all_damaged(const traffic_count_t *count)
{
    return count->frames == 0 && count->noise_bytes < (uint64_t)MUCH_NOISE * count->damaged;
}

/* A firmware logs all that it receives, but often not what it sends. */
static bool
would_be_heard(const link_records_t *link, const traffic_summary_t *traffic, sender_t side)
{
    sender_t observer = link->wires.marks & MARK_OBSERVER_IS_MCU ? SENDER_MCU : SENDER_MODULE;

    /* ESPHome takes the next step of start-up only when it has a reply, so that log just lacks the replies. */
    if (link->wires.marks & MARK_BY_ESPHOME && link->state->handshake->latest.furthest > ROLE_PRODUCT)
        return false;
    if (link->wires.marks & MARKS_BY_FIRMWARE)
        return side != observer && traffic->all.frames >= SEVERAL && !traffic->omits_mcu;
    return link->wires.has_two_ports;
}

static wiring_t
diagnose_unheard_side(const link_records_t *link, const traffic_summary_t *traffic, wiring_summary_t *wiring)
{
    unsigned wire = traffic->wires[0].frames > 0;
    const traffic_count_t *count = &traffic->wires[wire];
    const wire_noise_t *noise = &traffic->noise[wire];

    if (is_all_damaged(count))
        return WIRING_SIDE_DAMAGED;
    if (count->frames == 0 && (count->noise_bytes >= MUCH_NOISE || noise->bursts >= SEVERAL)) {
        wiring->shown_in = noise->first_frame;
        return 2 * noise->broken_bursts > noise->bursts ? WIRING_SIDE_BROKEN : WIRING_SIDE_NOISE;
    }
    return would_be_heard(link, traffic, wiring->suspect) ? WIRING_SIDE_SILENT : WIRING_SIDE_NOT_CAPTURED;
}

static wiring_t
diagnose_heard_side(const traffic_summary_t *traffic, wiring_summary_t *wiring)
{
    const side_count_t *side = &traffic->sides[wiring->suspect];
    unsigned wire = side->last->wire;

    if (side->foreign == side->frames) {
        wiring->shown_in = side->first->number;
        return WIRING_SIDE_FOREIGN;
    }
    if (wire >= TRAFFIC_WIRES)
        return WIRING_BOTH_HEARD;

    const wire_noise_t *noise = &traffic->noise[wire];
    if (noise->lasting_from) {
        wiring->shown_in = noise->lasting_from;
        return WIRING_TURNS_TO_NOISE;
    }
    /* An import joins all noise between two frames, so its bytes count as well as its bursts. */
    if (noise->lost_frames >= MANY_LOST &&
        (noise->lost_frames > traffic->wires[wire].frames || noise->lost_bytes > 2 * noise->frame_bytes)) {
        wiring->shown_in = noise->first_lost;
        return WIRING_MOSTLY_NOISE;
    }
    return WIRING_BOTH_HEARD;
}

static wiring_t
diagnose_sides(const link_records_t *link, const traffic_summary_t *traffic, wiring_summary_t *wiring)
{
    for (wiring->suspect = SENDER_MCU; wiring->suspect < SENDER_COUNT; wiring->suspect++) {
        if (both_wires_are(traffic, sender_opposite(wiring->suspect)))
            return WIRING_TWO_ALIKE;
    }
    for (wiring->suspect = SENDER_MCU; wiring->suspect < SENDER_COUNT; wiring->suspect++) {
        if (traffic->sides[wiring->suspect].frames == 0)
            return diagnose_unheard_side(link, traffic, wiring);
    }
    for (wiring->suspect = SENDER_MCU; wiring->suspect < SENDER_COUNT; wiring->suspect++) {
        wiring_t kind = diagnose_heard_side(traffic, wiring);

        if (kind != WIRING_BOTH_HEARD)
            return kind;
    }
    wiring->suspect = SENDER_UNKNOWN;
    return WIRING_BOTH_HEARD;
}

static wiring_t
diagnose(const link_records_t *link, const traffic_summary_t *traffic, wiring_summary_t *wiring)
{
    if (link->is_filtered)
        return WIRING_NOT_JUDGED;
    if (traffic->disabled_frames > traffic->all.frames)
        return WIRING_DIALECT_DISABLED;
    if (is_all_damaged(&traffic->all))
        return WIRING_ONLY_DAMAGED;
    if (traffic->all.frames == 0)
        return traffic->all.noise_bytes > 0 ? WIRING_ONLY_NOISE : WIRING_NOTHING_HEARD;
    if (is_blended(link))
        return WIRING_BLENDED;
    if (wires_are_one(link, traffic))
        return WIRING_SAME_WIRE_TWICE;
    if (traffic->sides[SENDER_UNKNOWN].frames == traffic->all.frames)
        return WIRING_SENDERS_UNKNOWN;
    return diagnose_sides(link, traffic, wiring);
}

wiring_summary_t
wiring_summarise(const link_records_t *link, const traffic_summary_t *traffic)
{
    wiring_summary_t wiring = { 0 };

    for (unsigned i = 0; i < link->count && !wiring.shown_in; i++) {
        if (link->records[i]->kind != RECORD_EVENT)
            wiring.shown_in = link->records[i]->number;
    }
    wiring.kind = diagnose(link, traffic, &wiring);
    return wiring;
}
