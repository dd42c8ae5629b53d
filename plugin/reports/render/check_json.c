/* -z mculink,json: the check report for a program; see docs/rigs.md.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/check_json.h"

#include "reports/render/json_writer.h"
#include "reports/summary/waivers.h"
#include "support/text.h"

enum {
    FORMAT_VERSION = 1 /* members may be added without raising it */
};

static void
put_cause(json_dumper *json, const cause_t *cause)
{
    if (!cause) {
        json_put_text(json, "cause", NULL);
        return;
    }
    json_dumper_begin_object(json_key(json, "cause"));
    json_put_text(json, "name", cause->name);
    json_put_count_or_null(json, "frame", cause->frame);
    json_put_text(json, "text", cause->text);
    json_dumper_end_object(json);
}

static void
put_identity(json_dumper *json, const link_state_t *known)
{
    const link_state_t *state = known ? known : &(link_state_t){ 0 };

    json_put_text(json, "dialect", state->dialect ? state->dialect->name : NULL);
    json_put_text(json, "alternative", state->alternative ? state->alternative->name : NULL);
    json_put_text(json, "product", state->product_id);
    json_put_text(json, "mcu_version", state->mcu_version);
    json_put_text(json, "network", state->network);
}

static void
put_traffic(json_dumper *json, const traffic_summary_t *traffic)
{
    json_dumper_begin_object(json_key(json, "traffic"));
    json_put_count(json, "mcu_frames", traffic->sides[SENDER_MCU].frames);
    json_put_count(json, "module_frames", traffic->sides[SENDER_MODULE].frames);
    json_put_count(json, "unknown_frames", traffic->sides[SENDER_UNKNOWN].frames);
    json_put_count(json, "damaged_frames", traffic->all.damaged);
    json_put_count(json, "noise_bytes", traffic->all.noise_bytes);
    json_put_count_or_null(json, "baud", traffic->baud);
    if (traffic->is_timed)
        json_put_count(json, "duration_ms", (uint64_t)(traffic->duration_ns / NS_PER_MS));
    else
        json_put_text(json, "duration_ms", NULL);
    json_dumper_end_object(json);
}

static void
put_transfers(json_dumper *json, wmem_list_t *transfers)
{
    json_dumper_begin_array(json_key(json, "transfers"));
    FOR_EACH_ITEM (const transfer_t, transfer, transfers) {
        json_dumper_begin_object(json);
        json_put_text(json, "kind", transfer->is_file ? "file" : "update");
        json_put_count(json, "frame", transfer->first_frame);
        json_put_count_or_null(json, "size", transfer->size);
        json_put_text(json, "sha256", transfer->sha256);
        json_dumper_end_object(json);
    }
    json_dumper_end_array(json);
}

static void
put_faults(json_dumper *json, const fault_summary_t *faults)
{
    json_dumper_begin_array(json_key(json, "faults"));
    for (fault_t rule = 0; rule < FAULT_COUNT; rule++) {
        const fault_summary_t *fault = &faults[rule];

        if (fault->count == 0)
            continue;
        json_dumper_begin_object(json);
        json_put_text(json, "rule", fault_name(rule));
        json_put_flag(json, "fails", fault->fails);
        json_put_flag(json, "waived", fault->is_waived);
        json_put_count(json, "count", fault->count);
        json_dumper_begin_array(json_key(json, "frames"));
        for (unsigned i = 0; i < fault->listed; i++)
            json_put_count(json, NULL, fault->frames[i]);
        json_dumper_end_array(json);
        json_put_text(json, "text", fault->first_text ? fault->first_text : fault_infos[rule].summary);
        json_dumper_end_object(json);
    }
    json_dumper_end_array(json);
}

static void
put_remarks(json_dumper *json, wmem_list_t *remarks)
{
    json_dumper_begin_array(json_key(json, "remarks"));
    FOR_EACH_ITEM (const remark_t, remark, remarks) {
        json_dumper_begin_object(json);
        json_put_text(json, "name", remark->name);
        json_put_flag(json, "doubt", remark->is_doubt);
        json_put_text(json, "text", remark->text);
        json_dumper_end_object(json);
    }
    json_dumper_end_array(json);
}

static void
put_link(json_dumper *json, const link_summary_t *link)
{
    json_dumper_begin_object(json);
    json_put_count(json, "link", link->number);
    json_put_count_or_null(json, "first_frame", link->first_frame);
    json_put_text(json, "verdict", verdict_name(link->verdict));
    put_cause(json, link->verdict == VERDICT_FAIL ? &link->cause : NULL);
    put_identity(json, link->state);
    put_traffic(json, &link->traffic);
    json_put_text(json, "wiring", wiring_infos[link->wiring.kind].name);
    json_put_text(json, "handshake", handshake_name(&link->handshake));
    put_transfers(json, link->transfers);
    put_faults(json, link->faults);
    put_remarks(json, link->remarks);
    json_dumper_end_object(json);
}

static void
put_demands(json_dumper *json, const page_t *page, const capture_summary_t *capture)
{
    json_dumper_begin_array(json_key(json, "ignored"));
    for (fault_t rule = 0; rule < FAULT_COUNT; rule++) {
        if (fault_is_waived(rule))
            json_put_text(json, NULL, fault_name(rule));
    }
    json_dumper_end_array(json);
    json_dumper_begin_array(json_key(json, "expectations"));
    for (const GSList *entry = capture->expectations; entry; entry = entry->next) {
        const expectation_t *expectation = entry->data;

        json_dumper_begin_object(json);
        json_put_text(json, "filter",
                      text_from_utf8(page->pool, (const uint8_t *)expectation->filter, strlen(expectation->filter)));
        json_put_count(json, "matches", expectation->matches);
        json_dumper_end_object(json);
    }
    json_dumper_end_array(json);
}

void
check_json_write(page_t *page, const capture_summary_t *capture)
{
    json_dumper json = json_start(page);

    json_dumper_begin_object(&json);
    json_put_count(&json, "version", FORMAT_VERSION);
    /* mculink check takes the first verdict that it finds. */
    json_put_text(&json, "verdict", verdict_name(capture->verdict));
    put_cause(&json, capture->cause);
    json_put_text(&json, "doubt", capture->doubt);
    put_demands(&json, page, capture);
    json_dumper_begin_array(json_key(&json, "links"));
    FOR_EACH_ITEM (const link_summary_t, link, capture->links)
        put_link(&json, link);
    json_dumper_end_array(&json);
    json_dumper_end_object(&json);
    json_dumper_finish(&json);
}
