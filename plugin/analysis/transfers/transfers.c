/* Follows transfers from start to end, and the version that the MCU gives after an update.
 *
 * Decoders map each dialect's frames to the steps of transfer_step_t. Up to four transfers run at once: firmware or a
 * file, from either side. A step goes to the assembly of its kind and origin, and a start replaces that assembly.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/transfers/transfers.h"

#include "support/text.h"

static const int64_t install_ns = 5000 * NS_PER_MS;

void
transfers_stop_clock(transfers_t *transfers)
{
    transfers->version_is_due = false;
}

static transfer_note_t *
add_note(const frame_context_t *context, const transfer_t *transfer)
{
    transfer_note_t *note = wmem_new0(wmem_file_scope(), transfer_note_t);

    note->transfer = transfer;
    record_extras(context->record)->transfer = note;
    return note;
}

static bool
is_open(const assembly_t *assembly)
{
    return assembly && assembly->transfer.is_open;
}

bool
transfers_are_under_way(const transfers_t *transfers)
{
    for (int is_file = 0; is_file < 2; is_file++) {
        if (is_open(transfers->latest[is_file][0]) || is_open(transfers->latest[is_file][1]))
            return true;
    }
    return transfers->version_is_due;
}

/* The side that sends the data, whichever sent this frame. */
static sender_t
origin_of(const frame_context_t *context)
{
    const transfer_message_t *message = &context->candidate.decoded.transfer;
    bool from_receiver = message->from_receiver || (message->step == TRANSFER_AGREE && !message->is_proposal);

    return from_receiver ? sender_opposite(context->candidate.sender) : context->candidate.sender;
}

/* A sender that was not known at the start may be known by now, or the reverse. Either side can send a Gizwits offer,
 * so the first frame on an unmarked wire has no sender. */
static assembly_t **
slot_of(transfers_t *transfers, const frame_context_t *context)
{
    assembly_t **slots = transfers->latest[context->candidate.decoded.transfer.is_file];
    sender_t origin = origin_of(context);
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
abandon(assembly_t *assembly, const frame_context_t *context, transfer_note_t *note)
{
    close_incomplete(assembly, note);
    if (assembly->has_data)
        context_add_finding(context, FAULT_OTA_RESTART, "The transfer starts again after %s",
                            transfer_progress_text(context->pool, &assembly->transfer));
}

static void
take_start(assembly_t **slot, const frame_context_t *context)
{
    assembly_t *old = *slot;

    if (is_open(old) && assembly_resumes(old, &context->candidate.decoded.transfer)) {
        old->transfer.last_note = add_note(context, &old->transfer);
        return;
    }
    *slot = assembly_new(context, origin_of(context));

    transfer_note_t *note = add_note(context, &(*slot)->transfer);
    (*slot)->transfer.last_note = note;
    if (is_open(old))
        abandon(old, context, note);
}

/* A reply to a start that the capture lacks shows that what follows is another transfer, as when a second 0a
 * is damaged and its reply is not. */
static void
take_agreement(transfers_t *transfers, assembly_t *assembly, const frame_context_t *context)
{
    const transfer_message_t *message = &context->candidate.decoded.transfer;
    bool is_unasked = context->record->message->is_reply && message->piece_size && !transfers->unanswered_starts;

    transfers->unanswered_starts -= transfers->unanswered_starts > 0;
    if (!is_open(assembly))
        return;

    transfer_note_t *note = add_note(context, &assembly->transfer);
    assembly->is_over = is_unasked && assembly->has_data;
    if (assembly->is_over)
        abandon(assembly, context, note);
    else
        assembly_agree(assembly, context, note);
}

static void
take_data(assembly_t **slot, const frame_context_t *context)
{
    if (!*slot || !assembly_owns_piece(*slot, context)) {
        *slot = assembly_new(context, origin_of(context));
        context_add_finding(context, FAULT_OTA_NO_START, "The capture lacks the start of this transfer");
    }
    assembly_add_piece(*slot, context, add_note(context, &(*slot)->transfer));
}

static void
take_end(assembly_t *assembly, const frame_context_t *context)
{
    transfer_note_t *note = add_note(context, &assembly->transfer);

    assembly->is_over = true;
    if (is_open(assembly))
        assembly_end(assembly, context, note);
}

static void
take_cancel(assembly_t *assembly, const frame_context_t *context)
{
    const char *who = sender_noun(context->candidate.sender);

    if (!is_open(assembly)) {
        context_add_finding(context, FAULT_OTA_CANCELLED, "The %s cancels the transfer", who);
        return;
    }
    assembly->is_over = true;
    close_incomplete(assembly, add_note(context, &assembly->transfer));
    context_add_finding(context, FAULT_OTA_CANCELLED, "The %s cancels the transfer after %s", who,
                        transfer_progress_text(context->pool, &assembly->transfer));
}

static void
await_version(transfers_t *transfers, const frame_context_t *context, const transfer_t *update)
{
    const link_state_t *state = context->record->state;

    transfers->update = update;
    transfers->old_version = state->mcu_version;
    transfers->update_time_ns = context->record->time_ns;
    transfers->version_is_due = state->dialect->limits->new_version_ms > 0;
    transfers->mcu_has_restarted = false;
    transfers->stale_version = NULL;
}

/* Returns whether it ends an update. */
static bool
take_step(transfers_t *transfers, const frame_context_t *context)
{
    const transfer_message_t *message = &context->candidate.decoded.transfer;
    assembly_t **slot = slot_of(transfers, context);
    bool was_open = is_open(*slot);

    transfers->unanswered_starts += message->step == TRANSFER_START;
    if (message->step == TRANSFER_START)
        take_start(slot, context);
    else if (message->step == TRANSFER_DATA)
        take_data(slot, context);
    else if (message->step == TRANSFER_CANCEL)
        take_cancel(*slot, context);
    else if (message->step == TRANSFER_END && *slot)
        take_end(*slot, context);
    else if (message->step == TRANSFER_AGREE)
        take_agreement(transfers, *slot, context);

    /* The MCU may have got the pieces that the capture missed. */
    const transfer_note_t *note = record_transfer(context->record);
    bool has_ended = note && (note->completes || (was_open && message->step == TRANSFER_END));
    if (!has_ended || message->is_file || (*slot)->origin == SENDER_MCU)
        return false;
    await_version(transfers, context, note->transfer);
    return true;
}

void
transfers_check_time(transfers_t *transfers, const frame_context_t *context)
{
    int64_t allowed_ns = context->dialect->limits->new_version_ms * NS_PER_MS;

    if (!transfers->version_is_due || !context->can_judge ||
        context_elapsed(context, transfers->update_time_ns) <= allowed_ns)
        return;
    context_add_finding(context, FAULT_NO_NEW_VERSION, "The MCU gave no new version within %s of the update",
                        text_from_duration(context->pool, allowed_ns));
    transfers->version_is_due = false;
}

/* The module asks at once, so the old version is no fault until the MCU has restarted. Gizwits shows no restart and
 * sets no deadline, so there it is one after some seconds. A new version that follows takes the fault back. */
static void
take_version(transfers_t *transfers, const frame_context_t *context, const char *version)
{
    transfer_note_t *note = add_note(context, transfers->update);
    bool has_deadline = context->dialect->limits->new_version_ms > 0;
    bool is_due = has_deadline ? transfers->version_is_due : !transfers->stale_version;
    bool has_had_time = !has_deadline && context_elapsed(context, transfers->update_time_ns) > install_ns;

    note->old_version = transfers->old_version;
    note->new_version = version;
    if (g_strcmp0(note->old_version, version) != 0) {
        if (transfers->stale_version)
            record_drop_finding(transfers->stale_version, FAULT_NO_NEW_VERSION);
        transfers->update = NULL;
        transfers->version_is_due = false;
    } else if (is_due && (transfers->mcu_has_restarted || has_had_time)) {
        context_add_finding(context, FAULT_NO_NEW_VERSION,
                            transfers->mcu_has_restarted
                                ? "The MCU restarted after the update, and still gives version %s"
                                : "The MCU still gives version %s after the update",
                            text_escaped(context->pool, version));
        transfers->stale_version = context->record;
        transfers->version_is_due = false;
    }
}

bool
transfers_add_frame(transfers_t *transfers, const frame_context_t *context)
{
    const decode_result_t *decoded = &context->candidate.decoded;
    const char *version = context->record->state->mcu_version;

    transfers_check_time(transfers, context);
    transfers->mcu_has_restarted |= decoded->mcu_started;
    if (decoded->transfer.step && decoded->fits)
        return take_step(transfers, context);
    if (frame_is_reply(context, ROLE_PRODUCT) && context->record->kind == RECORD_CUT)
        transfers->version_is_due = false; /* the log does not show it */
    else if (frame_is_reply(context, ROLE_PRODUCT) && transfers->update && version)
        take_version(transfers, context, version);
    return false;
}
