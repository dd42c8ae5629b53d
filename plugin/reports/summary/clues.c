/* The tests in the table of causes. Each looks for a pattern in the symptoms.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/clues.h"

enum {
    LONG_FRAME = 24, /* bytes; Tuya's SDK has a receive buffer of 23 unless it is told otherwise */
    FIRST_HEARTBEATS = 3,
};

/* A module gives up on an update sooner than this. */
static const int64_t longest_update_pause_ns = 60000 * NS_PER_MS;

/* The finding, if the record has it and it counts against the verdict. */
static const finding_t *
failure_of(const link_summary_t *summary, const frame_record_t *record, fault_t fault)
{
    return summary->faults[fault].fails ? record_has_fault(record, fault) : NULL;
}

static bool
point_to(clue_t *clue, const frame_record_t *record, const finding_t *finding)
{
    *clue = (clue_t){ record->number, finding ? finding->text : NULL };
    return true;
}

/* The wires */

/* Among many frames that noise has damaged, one in 128 looks like a wrong length by chance. */
bool
clue_explains_bad_checksums(const link_summary_t *summary, clue_t *clue _U_)
{
    return 4 * summary->faults[FAULT_LENGTH_FIELD].count >= summary->faults[FAULT_BAD_CHECKSUM].count;
}

bool
clue_first_damaged_frame(const link_summary_t *summary, clue_t *clue)
{
    const fault_summary_t *damage = &summary->faults[FAULT_BAD_CHECKSUM];

    if (damage->count > 0)
        *clue = (clue_t){ damage->frames[0], damage->first_text };
    return true;
}

bool
clue_module_is_content(const link_summary_t *summary, clue_t *clue _U_)
{
    const handshake_summary_t *handshake = &summary->handshake;

    if (summary->wiring.suspect != SENDER_MCU || summary->link.wires.marks & MARKS_BY_FIRMWARE)
        return false;
    return handshake->outcome != HANDSHAKE_AWAITS_MCU || handshake->done_in[ROLE_HEARTBEAT];
}

bool
clue_mcu_never_answers(const link_summary_t *summary, clue_t *clue _U_)
{
    const handshake_summary_t *handshake = &summary->handshake;

    if (summary->wiring.suspect != SENDER_MCU)
        return false;
    return summary->wiring.kind == WIRING_SIDE_SILENT || (handshake->is_stuck && !handshake->done_in[ROLE_HEARTBEAT]);
}

/* Tasmota greets a battery MCU with the standard 00, 03 and 08, which mean nothing or other things to it. */
bool
clue_standard_module_on_battery_mcu(const link_summary_t *summary, clue_t *clue)
{
    unsigned greetings = 0;

    if (!summary->state->dialect->limits->module_is_switched)
        return false;
    FOR_EACH_RECORD (record, &summary->link) {
        bool is_standard = record_has_role(record, ROLE_HEARTBEAT, false) || record_is_misfit(record);

        if (record->sender == SENDER_MODULE && is_standard && greetings++ == 0)
            point_to(clue, record, NULL);
    }
    return greetings > 1 && 4 * greetings > summary->traffic.sides[SENDER_MODULE].frames;
}

/* A module is no work in progress, so even one command that it keeps getting wrong is of another dialect. */
bool
clue_side_mostly_misfits(const link_summary_t *summary, clue_t *clue)
{
    const side_count_t *module = &summary->traffic.sides[SENDER_MODULE];
    bool module_misfits = module->misfits > 1 && 2 * module->misfits > module->frames;
    sender_t side =
        module_misfits && summary->handshake.is_stuck ? SENDER_MODULE : traffic_misfit_side(&summary->traffic);

    return side != SENDER_UNKNOWN && point_to(clue, summary->traffic.sides[side].first_misfit, NULL);
}

/* Firmware of 2015 leaves the escape out too, and is understood. So it is a cause only where it has an effect. */
bool
clue_unescaped_frame_is_refused(const link_summary_t *summary, clue_t *clue)
{
    FOR_EACH_RECORD (record, &summary->link) {
        bool is_rejected = record->response && failure_of(summary, record->response, FAULT_REJECTED);

        if (record_has_fault(record, FAULT_BARE_ESCAPE) &&
            (is_rejected || failure_of(summary, record, FAULT_NO_RESPONSE) ||
             failure_of(summary, record, FAULT_BAD_CHECKSUM)))
            return point_to(clue, record, NULL);
    }
    return false;
}

/* Start-up */

bool
clue_product_info_is_faulty(const link_summary_t *summary, clue_t *clue)
{
    FOR_EACH_RECORD (record, &summary->link) {
        if (!record_has_role(record, ROLE_PRODUCT, true))
            continue;
        for (const finding_t *finding = record_findings(record); finding; finding = finding->next) {
            if (finding->in_payload && summary->faults[finding->fault].fails)
                return point_to(clue, record, finding);
        }
    }
    return false;
}

bool
clue_product_info_stops_start_up(const link_summary_t *summary, clue_t *clue)
{
    return summary->handshake.furthest == ROLE_PRODUCT && clue_product_info_is_faulty(summary, clue);
}

bool
clue_start_up_awaits_mcu(const link_summary_t *summary, clue_t *clue)
{
    const handshake_summary_t *handshake = &summary->handshake;

    clue->frame = handshake->step.asked_in;
    clue->detail = wmem_strdup_printf(summary->link.pool, "The module asks for %s", step_noun(handshake->furthest));
    return handshake->is_stuck && handshake->outcome == HANDSHAKE_AWAITS_MCU;
}

bool
clue_start_up_has_bad_reply(const link_summary_t *summary, clue_t *clue)
{
    FOR_EACH_RECORD (record, &summary->link) {
        if (record->number == summary->handshake.step.malformed_in &&
            record_has_role(record, summary->handshake.furthest, true))
            return clue_start_up_awaits_mcu(summary, clue) && point_to(clue, record, record_findings(record));
    }
    return false;
}

bool
clue_start_up_awaits_module(const link_summary_t *summary, clue_t *clue)
{
    const handshake_summary_t *handshake = &summary->handshake;

    clue->frame = handshake->step.answered_in;
    clue->detail = wmem_strdup_printf(summary->link.pool, "The MCU's reply for %s", step_noun(handshake->furthest));
    return handshake->is_stuck && handshake->outcome == HANDSHAKE_AWAITS_MODULE;
}

/* One request that was lost on the wire, among others that were answered, says nothing of the firmware. */
static bool
is_never_answered(const link_summary_t *summary, role_t role, clue_t *clue)
{
    bool is_overdue = false;

    FOR_EACH_RECORD (record, &summary->link) {
        const finding_t *finding = failure_of(summary, record, FAULT_NO_RESPONSE);

        if (!record_has_role(record, role, false) || record->sender != SENDER_MODULE)
            continue;
        if (record->response)
            return false;
        if (finding && !is_overdue)
            is_overdue = point_to(clue, record, finding);
    }
    return is_overdue;
}

bool
clue_query_is_unanswered(const link_summary_t *summary, clue_t *clue)
{
    return is_never_answered(summary, ROLE_QUERY, clue);
}

bool
clue_network_state_is_unanswered(const link_summary_t *summary, clue_t *clue)
{
    return is_never_answered(summary, ROLE_NETWORK, clue);
}

bool
clue_every_heartbeat_is_first(const link_summary_t *summary, clue_t *clue)
{
    unsigned replies = 0;

    FOR_EACH_RECORD (record, &summary->link) {
        if (record->kind != RECORD_FRAME || !record_has_role(record, ROLE_HEARTBEAT, true))
            continue;
        if (!record->mcu_started)
            return false;
        replies++;
    }
    clue->detail = NULL;
    return replies >= FIRST_HEARTBEATS;
}

/* The MCU stops answering */

static const finding_t *
loss_of(const link_summary_t *summary, const frame_record_t *record)
{
    const finding_t *finding = failure_of(summary, record, FAULT_NO_RESPONSE);

    if (record->sender != SENDER_MODULE)
        return NULL;
    return finding ? finding : failure_of(summary, record, FAULT_WRITE_IGNORED);
}

static bool
is_longer_than_any_answered(const link_summary_t *summary, const frame_record_t *frame)
{
    bool has_answered = false;

    FOR_EACH_RECORD (record, &summary->link) {
        if (record->sender != SENDER_MODULE || !record->response)
            continue;
        if (record->length >= frame->length)
            return false;
        has_answered = true;
    }
    return has_answered && frame->length >= LONG_FRAME;
}

static bool
point_to_long_frame(const link_summary_t *summary, clue_t *clue, const frame_record_t *record)
{
    *clue = (clue_t){ record->number,
                      wmem_strdup_printf(summary->link.pool, "%s, of %u bytes",
                                         record->message ? record->message->name : "A frame", record->length) };
    return true;
}

bool
clue_only_long_frames_are_lost(const link_summary_t *summary, clue_t *clue)
{
    const frame_record_t *first = NULL, *shortest = NULL;

    FOR_EACH_RECORD (record, &summary->link) {
        if (!loss_of(summary, record))
            continue;
        first = first ? first : record;
        shortest = shortest && shortest->length <= record->length ? shortest : record;
    }
    return first && is_longer_than_any_answered(summary, shortest) && point_to_long_frame(summary, clue, first);
}

/* The module's first frame after the MCU's last, if the MCU then leaves several requests or a heartbeat unanswered. */
static const frame_record_t *
first_unheeded(const link_summary_t *summary)
{
    const frame_record_t *last_word = summary->traffic.sides[SENDER_MCU].last, *first = NULL;
    bool mcu_is_silent = false;
    unsigned unanswered = 0;

    FOR_EACH_RECORD (record, &summary->link) {
        if (mcu_is_silent && record->sender == SENDER_MODULE && record_was_whole(record)) {
            first = first ? first : record;
            unanswered += loss_of(summary, record) || failure_of(summary, record, FAULT_MCU_OFFLINE);
        }
        mcu_is_silent |= record == last_word;
    }
    return unanswered > 1 ? first : NULL;
}

bool
clue_mcu_falls_silent(const link_summary_t *summary, clue_t *clue)
{
    const frame_record_t *record = first_unheeded(summary);

    /* In start-up the module repeats one request, which the MCU may just not know. */
    if (!record || summary->handshake.outcome == HANDSHAKE_AWAITS_MCU)
        return false;
    *clue = (clue_t){ record->number,
                      record->message ? wmem_strdup_printf(summary->link.pool, "%s is the first that it does not heed",
                                                           record->message->name)
                                      : NULL };
    return true;
}

bool
clue_mcu_falls_silent_after_long_frame(const link_summary_t *summary, clue_t *clue)
{
    const frame_record_t *record = first_unheeded(summary);

    return record && is_longer_than_any_answered(summary, record) && point_to_long_frame(summary, clue, record);
}

/* Updates */

static const transfer_note_t *
update_note(const frame_record_t *record)
{
    const transfer_note_t *note = record_transfer(record);

    return note && !note->transfer->is_file ? note : NULL;
}

bool
clue_mcu_falls_silent_after_update(const link_summary_t *summary, clue_t *clue)
{
    const frame_record_t *last_word = summary->traffic.sides[SENDER_MCU].last, *end = NULL;

    FOR_EACH_RECORD (record, &summary->link) {
        const transfer_note_t *note = update_note(record);

        if (note && note->completes)
            end = record;
        /* The MCU has come back. */
        if (record->mcu_started || (note && note->new_version && g_strcmp0(note->old_version, note->new_version) != 0))
            end = NULL;
    }
    if (!end || !first_unheeded(summary) || last_word->time_ns - end->time_ns > longest_update_pause_ns)
        return false;
    *clue = (clue_t){ end->number, "The image is complete" };
    return true;
}

bool
clue_restart_in_update(const link_summary_t *summary, clue_t *clue)
{
    const frame_record_t *piece = NULL; /* the last, while its update is incomplete */

    FOR_EACH_RECORD (record, &summary->link) {
        const transfer_note_t *note = update_note(record);

        if (note)
            piece = note->has_data && !note->completes && !note->is_repeat ? record : note->is_repeat ? piece : NULL;
        if (piece && record_has_fault(record, FAULT_MCU_RESTART) &&
            record->time_ns - piece->time_ns < longest_update_pause_ns)
            return point_to(clue, record, NULL);
    }
    return false;
}

bool
clue_update_start_is_unanswered(const link_summary_t *summary, clue_t *clue)
{
    bool is_unanswered = false;

    FOR_EACH_RECORD (record, &summary->link) {
        const transfer_note_t *note = update_note(record);
        const finding_t *loss = loss_of(summary, record);

        if (note && (note->has_data || record->response))
            return false;
        if (note && loss && !is_unanswered)
            is_unanswered = point_to(clue, record, loss);
    }
    return is_unanswered;
}
