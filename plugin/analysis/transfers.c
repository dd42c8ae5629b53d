/* Follows transfers from start to end, and the version that the MCU gives after an update.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/transfers.h"

#include "analysis/store.h"
#include "model/text.h"

void
transfers_stop_clock(transfers_t *transfers)
{
    transfers->version_is_due = false;
}

static transfer_note_t *
add_note(const turn_t *turn, const transfer_t *transfer)
{
    transfer_note_t *note = wmem_new0(wmem_file_scope(), transfer_note_t);

    note->transfer = transfer;
    record_extras(turn->record)->transfer = note;
    return note;
}

static bool
is_open(const assembly_t *assembly)
{
    return assembly && assembly->transfer.is_open;
}

static sender_t
origin_of(const turn_t *turn)
{
    const transfer_message_t *message = &turn->reading.facts.transfer;
    bool from_receiver = message->from_receiver || (message->step == TRANSFER_AGREE && !message->is_proposal);

    return from_receiver ? sender_opposite(turn->reading.speaker) : turn->reading.speaker;
}

/* A sender that was not known at the start may be known by now, or the reverse. */
static assembly_t **
slot_of(transfers_t *transfers, const turn_t *turn)
{
    assembly_t **slots = transfers->latest[turn->reading.facts.transfer.is_file];
    sender_t origin = origin_of(turn);
    assembly_t **own = &slots[origin == SENDER_MCU];
    assembly_t **other = &slots[origin != SENDER_MCU];

    return !is_open(*own) && is_open(*other) && (!origin || !(*other)->origin) ? other : own;
}

static void
close_incomplete(assembly_t *assembly, transfer_note_t *note)
{
    assembly->transfer.is_open = false;
    note->closes = &assembly->transfer;
}

static void
abandon(assembly_t *assembly, const turn_t *turn, transfer_note_t *note)
{
    close_incomplete(assembly, note);
    if (assembly->has_data)
        record_add_finding(turn->record, FAULT_OTA_RESTART, "The transfer starts again after %s",
                           transfer_progress_text(turn->pool, &assembly->transfer));
}

static void
take_start(assembly_t **slot, const turn_t *turn)
{
    assembly_t *old = *slot;

    *slot = assembly_new(turn, origin_of(turn));

    transfer_note_t *note = add_note(turn, &(*slot)->transfer);
    (*slot)->transfer.last_note = note;
    if (is_open(old))
        abandon(old, turn, note);
}

/* A reply to a start that the capture lacks shows that what follows is another transfer. */
static void
take_agreement(transfers_t *transfers, assembly_t *assembly, const turn_t *turn)
{
    const transfer_message_t *message = &turn->reading.facts.transfer;
    bool is_unasked = turn->record->message->is_reply && message->piece_size && !transfers->unanswered_starts;

    transfers->unanswered_starts -= transfers->unanswered_starts > 0;
    if (!is_open(assembly))
        return;

    transfer_note_t *note = add_note(turn, &assembly->transfer);
    assembly->is_over = is_unasked && assembly->has_data;
    if (assembly->is_over)
        abandon(assembly, turn, note);
    else
        assembly_agree(assembly, message, note);
}

static void
take_data(assembly_t **slot, const turn_t *turn)
{
    if (!*slot || !assembly_owns_piece(*slot, turn)) {
        *slot = assembly_new(turn, origin_of(turn));
        record_add_finding(turn->record, FAULT_OTA_NO_START, "The capture lacks the start of this transfer");
    }
    assembly_add_piece(*slot, turn, add_note(turn, &(*slot)->transfer));
}

static void
take_end(assembly_t *assembly, const turn_t *turn)
{
    transfer_note_t *note = add_note(turn, &assembly->transfer);

    assembly->is_over = true;
    if (is_open(assembly))
        assembly_end(assembly, turn, note);
}

static void
take_cancel(assembly_t *assembly, const turn_t *turn)
{
    const char *who = sender_noun(turn->reading.speaker);

    if (!is_open(assembly)) {
        record_add_finding(turn->record, FAULT_OTA_CANCELLED, "The %s cancels the transfer", who);
        return;
    }
    assembly->is_over = true;
    close_incomplete(assembly, add_note(turn, &assembly->transfer));
    record_add_finding(turn->record, FAULT_OTA_CANCELLED, "The %s cancels the transfer after %s", who,
                       transfer_progress_text(turn->pool, &assembly->transfer));
}

static void
await_version(transfers_t *transfers, const turn_t *turn, const transfer_t *update)
{
    const link_state_t *state = turn->record->state;

    transfers->update = update;
    transfers->old_version = state->mcu_version;
    transfers->update_time_ns = turn->record->time_ns;
    transfers->version_is_due = state->dialect->limits->new_version_ms > 0;
    transfers->mcu_has_restarted = false;
}

/* Returns whether it ends an update. */
static bool
take_step(transfers_t *transfers, const turn_t *turn)
{
    const transfer_message_t *message = &turn->reading.facts.transfer;
    assembly_t **slot = slot_of(transfers, turn);
    bool was_open = is_open(*slot);

    transfers->unanswered_starts += message->step == TRANSFER_START;
    if (message->step == TRANSFER_START)
        take_start(slot, turn);
    else if (message->step == TRANSFER_DATA)
        take_data(slot, turn);
    else if (message->step == TRANSFER_CANCEL)
        take_cancel(*slot, turn);
    else if (message->step == TRANSFER_END && *slot)
        take_end(*slot, turn);
    else if (message->step == TRANSFER_AGREE)
        take_agreement(transfers, *slot, turn);

    /* The MCU may have got the pieces that the capture missed. */
    const transfer_note_t *note = record_transfer(turn->record);
    bool has_ended = note && (note->completes || (was_open && message->step == TRANSFER_END));
    if (!has_ended || message->is_file || (*slot)->origin == SENDER_MCU)
        return false;
    await_version(transfers, turn, note->transfer);
    return true;
}

void
transfers_check_time(transfers_t *transfers, const turn_t *turn)
{
    int64_t allowed_ns = turn->dialect->limits->new_version_ms * NS_PER_MS;

    if (!transfers->version_is_due || !turn->can_judge || turn_elapsed(turn, transfers->update_time_ns) <= allowed_ns)
        return;
    record_add_finding(turn->record, FAULT_NO_NEW_VERSION, "The MCU gave no new version within %s of the update",
                       text_from_duration(turn->pool, allowed_ns));
    transfers->version_is_due = false;
}

/* The module asks at once, so the old version is no fault until the MCU has restarted. */
static void
take_version(transfers_t *transfers, const turn_t *turn, const char *version)
{
    transfer_note_t *note = add_note(turn, transfers->update);

    note->old_version = transfers->old_version;
    note->new_version = version;
    if (g_strcmp0(note->old_version, version) != 0) {
        transfers->update = NULL;
        transfers->version_is_due = false;
    } else if (transfers->version_is_due && transfers->mcu_has_restarted) {
        record_add_finding(turn->record, FAULT_NO_NEW_VERSION,
                           "The MCU restarted after the update, and still gives version %s",
                           text_escaped(turn->pool, version));
        transfers->version_is_due = false;
    }
}

bool
transfers_take_turn(transfers_t *transfers, const turn_t *turn)
{
    const facts_t *facts = &turn->reading.facts;
    const char *version = turn->record->state->mcu_version;

    transfers_check_time(transfers, turn);
    transfers->mcu_has_restarted |= facts->mcu_started;
    if (facts->transfer.step && facts->fits)
        return take_step(transfers, turn);
    if (turn_is(turn, ROLE_PRODUCT, true) && turn->record->kind == RECORD_CUT)
        transfers->version_is_due = false; /* the log does not show it */
    else if (turn_is(turn, ROLE_PRODUCT, true) && transfers->update && version)
        take_version(transfers, turn, version);
    return false;
}
