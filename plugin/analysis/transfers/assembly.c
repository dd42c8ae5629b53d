/* Puts one transfer's pieces together, and judges whether the image is whole.
 *
 * Each piece is given an offset, by one of the ways in placement_t, and stored in a sparse image. The image is whole
 * when it has every byte of the announced size. A piece that overlaps with other bytes, or lies past that size, puts
 * it in doubt, even after it was complete; only an announced digest that matches clears the doubt.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/transfers/assembly.h"

#include "analysis/transfers/digest.h"
#include "support/text.h"

/* An announced size reserves nothing, but the export and the tree copy the whole image. */
static void
refuse(assembly_t *assembly, const frame_context_t *context, uint64_t size)
{
    if (!assembly->is_too_large)
        context_add_finding(context, FAULT_OTA_TOO_LARGE,
                            "An image of %" PRIu64 " bytes is past the limit of 64 MiB, and is not reassembled", size);
    assembly->is_too_large = true;
}

assembly_t *
assembly_new(const frame_context_t *context, sender_t origin)
{
    const transfer_message_t *message = &context->candidate.decoded.transfer;
    assembly_t *assembly = wmem_new0(wmem_file_scope(), assembly_t);

    assembly->origin = origin;
    assembly->start_time_ns = context->record->time_ns;
    assembly->sequence_offsets = wmem_array_new(wmem_file_scope(), sizeof(uint32_t));
    assembly->has_start = message->step == TRANSFER_START;
    assembly->transfer = (transfer_t){ .dialect_name = context->record->state->dialect->name,
                                       .is_file = message->is_file,
                                       .has_channel = message->has_channel,
                                       .channel = message->channel,
                                       .size = message->size,
                                       .first_frame = context->record->number,
                                       .is_open = true,
                                       .pieces = wmem_array_new(wmem_file_scope(), sizeof(transfer_piece_t)),
                                       .image = image_new(wmem_file_scope()) };
    for (int kind = 0; kind < DIGEST_COUNT; kind++)
        assembly->digests[kind] = text_copy(wmem_file_scope(), message->digests[kind]);
    if (message->size > TRANSFER_MAX_SIZE)
        refuse(assembly, context, message->size);
    return assembly;
}

bool
assembly_resumes(assembly_t *assembly, const transfer_message_t *start)
{
    const char *md5 = start->digests[DIGEST_MD5];

    if (!start->may_resume || !md5 || g_strcmp0(md5, assembly->digests[DIGEST_MD5]) != 0 ||
        start->size != assembly->transfer.size)
        return false;
    assembly->is_resuming = true;
    assembly->next_number = 0;
    assembly->sequence_offsets = wmem_array_new(wmem_file_scope(), sizeof(uint32_t));
    return true;
}

static void
check_repeated_md5(const assembly_t *assembly, const frame_context_t *context)
{
    const char *offered = assembly->digests[DIGEST_MD5];
    const char *repeated = context->candidate.decoded.transfer.digests[DIGEST_MD5];

    if (offered && repeated && g_ascii_strcasecmp(offered, repeated) != 0)
        context_add_finding(context, FAULT_OTA_DIGEST, "The %s is ready for an image with MD5 %s, and %s was offered",
                            sender_noun(context->candidate.sender), text_escaped(context->pool, repeated),
                            text_escaped(context->pool, offered));
}

void
assembly_agree(assembly_t *assembly, const frame_context_t *context, const transfer_note_t *note)
{
    const transfer_message_t *message = &context->candidate.decoded.transfer;

    assembly->transfer.last_note = note;
    check_repeated_md5(assembly, context);
    if (assembly->has_data && !assembly->is_resuming)
        return;
    if (assembly->has_data && message->resume_offset == 0 && !message->is_proposal)
        context_add_finding(context, FAULT_OTA_RESTART, "The transfer starts again after %s",
                            transfer_progress_text(context->pool, &assembly->transfer));
    if (!assembly->has_data)
        assembly->first_offset = message->resume_offset;
    assembly->piece_size = message->piece_size;
    assembly->next_offset = message->resume_offset;
}

/* After its last byte, a transfer can still get its last piece again, or pieces past the size. But another piece
 * at offset 0 begins a transfer whose start was missed. */
bool
assembly_owns_piece(const assembly_t *assembly, const frame_context_t *context)
{
    const transfer_t *transfer = &assembly->transfer;
    uint32_t position = context->candidate.decoded.transfer.position;

    if (transfer->completed_in && position == assembly->last_position)
        return true;
    return !assembly->is_over && !(transfer->completed_in && position == 0);
}

static const uint64_t nowhere = UINT64_C(1) << 40;

/* Numbered pieces of any size can only be appended. One that repeats goes where it went before, unless a hole has
 * made that unknown. */
static uint64_t
place_in_sequence(assembly_t *assembly, const frame_context_t *context)
{
    uint16_t number = (uint16_t)context->candidate.decoded.transfer.position;
    uint16_t behind = assembly->next_number - number;
    unsigned count = wmem_array_get_count(assembly->sequence_offsets);

    if (behind > 0 && behind <= INT16_MAX && assembly->has_hole && assembly->has_data)
        return nowhere;
    if (behind > 0 && behind <= MIN(count, INT16_MAX))
        return *(const uint32_t *)wmem_array_index(assembly->sequence_offsets, count - behind);

    if (behind > 0 && (assembly->has_start || assembly->has_data))
        context_add_finding(context, FAULT_OTA_GAP, "%u piece%s missing before this one", (uint16_t)-behind,
                            plurality((uint16_t)-behind, " is", "s are"));
    assembly->has_hole |= behind > 0;
    assembly->next_number = number + 1;
    wmem_array_append_one(assembly->sequence_offsets, assembly->next_offset);
    return assembly->next_offset;
}

/* The piece's offset in the image, or `nowhere`. */
static uint64_t
place(assembly_t *assembly, const frame_context_t *context)
{
    const transfer_message_t *message = &context->candidate.decoded.transfer;

    if (message->placement == PLACE_AT_OFFSET)
        return message->position;
    if (message->placement == PLACE_IN_SEQUENCE)
        return place_in_sequence(assembly, context);

    /* What is sent outranks what was agreed, which the capture may lack. */
    if (!assembly->has_data && !message->is_last)
        assembly->piece_size = message->length;
    assembly->has_hole |= message->position > 0 && assembly->piece_size == 0;
    return (uint64_t)message->position * assembly->piece_size;
}

/* How much of a piece lies within the announced size. Text is exempt: its size may be that of the binary. */
static uint32_t
length_within(assembly_t *assembly, const frame_context_t *context, uint64_t offset)
{
    transfer_t *transfer = &assembly->transfer;
    uint32_t length = context->candidate.decoded.transfer.length;

    if (!transfer->size || transfer->is_text || offset + length <= transfer->size)
        return length;
    context_add_finding(context, FAULT_OTA_OVERRUN, "The piece ends at %" PRIu64 ", past the size of %u",
                        offset + length, transfer->size);
    transfer->is_suspect = true;
    return offset < transfer->size ? transfer->size - (uint32_t)offset : 0;
}

static void
store_piece(assembly_t *assembly, const frame_context_t *context, transfer_note_t *note, uint32_t length)
{
    transfer_t *transfer = &assembly->transfer;
    transfer_piece_t piece = { context->record->number, note->offset, length };
    image_change_t change =
        image_store(transfer->image, piece.offset, context->candidate.decoded.transfer.data, length);

    if (piece.offset > assembly->next_offset && (assembly->has_start || assembly->has_data))
        context_add_finding(context, FAULT_OTA_GAP, "Bytes %u to %u are missing before this piece",
                            assembly->next_offset, piece.offset - 1);
    assembly->next_offset = MAX(assembly->next_offset, piece.offset + length);

    if (change.differing) {
        context_add_finding(context, FAULT_OTA_CONFLICT, "%u byte%s from an earlier piece at the same offset",
                            change.differing, plurality(change.differing, " differs", "s differ"));
        transfer->is_suspect = true;
    }
    if (change.added) {
        wmem_array_append_one(transfer->pieces, piece);
    } else if (!change.differing) {
        note->is_repeat = true;
        transfer->repeats += !transfer->completed_in;
    }
}

static bool
is_whole(const assembly_t *assembly)
{
    image_extent_t extent = image_extent(assembly->transfer.image);

    return !assembly->has_hole && !assembly->is_too_large && extent.count > 0 &&
           extent.count == assembly->transfer.size && extent.end == extent.count;
}

static void
complete(assembly_t *assembly, const frame_context_t *context, transfer_note_t *note)
{
    transfer_t *transfer = &assembly->transfer;

    note->completes = true;
    transfer->is_open = false;
    transfer->completed_in = context->record->number;
    transfer->duration_ns = context->record->is_timed ? context->record->time_ns - assembly->start_time_ns : -1;
    digest_judge(transfer, assembly->digests, context);
}

void
assembly_end(assembly_t *assembly, const frame_context_t *context, transfer_note_t *note)
{
    transfer_t *transfer = &assembly->transfer;
    const transfer_message_t *message = &context->candidate.decoded.transfer;
    uint32_t received = image_extent(transfer->image).count;

    if (message->step == TRANSFER_DATA && (transfer->is_text || !transfer->size))
        transfer->size = assembly->next_offset;
    else if (!transfer->size)
        transfer->size = message->position;

    if (is_whole(assembly)) {
        complete(assembly, context, note);
        return;
    }
    transfer->is_open = false;
    note->closes = transfer;
    if (assembly->is_too_large)
        return;
    /* The MCU kept the beginning from an earlier transfer, which is no fault. */
    if (assembly->first_offset > 0 && !assembly->has_hole && assembly->first_offset + received == transfer->size)
        context_add_finding(context, FAULT_OTA_NO_START,
                            "The transfer resumed at byte %u, and the capture lacks what came before",
                            assembly->first_offset);
    else if (transfer->size > received)
        context_add_finding(context, FAULT_OTA_GAP, "The transfer ends with %u of its %u bytes missing",
                            transfer->size - received, transfer->size);
    else
        context_add_finding(context, FAULT_OTA_GAP, "The transfer ends with pieces missing");
}

void
assembly_add_piece(assembly_t *assembly, const frame_context_t *context, transfer_note_t *note)
{
    const transfer_message_t *message = &context->candidate.decoded.transfer;
    transfer_t *transfer = &assembly->transfer;
    uint64_t offset = place(assembly, context);

    transfer->is_text |= message->is_text;
    uint32_t length = offset == nowhere ? 0 : length_within(assembly, context, offset);
    if (length > 0 && offset + length > TRANSFER_MAX_SIZE)
        refuse(assembly, context, offset + length);

    note->has_data = true;
    note->has_offset = message->placement != PLACE_AT_OFFSET && !assembly->has_hole && offset <= UINT32_MAX;
    note->offset = (uint32_t)offset;
    if (length > 0 && !assembly->is_too_large && (transfer->is_open || offset + length <= transfer->size))
        store_piece(assembly, context, note, length);
    assembly->has_data = true;
    assembly->is_resuming = false;
    if (transfer->is_open)
        assembly->last_position = message->position;
    transfer->last_note = note;
    note->withdraws = digest_withdraw(transfer);

    if (transfer->is_open && !transfer->is_text && is_whole(assembly))
        complete(assembly, context, note);
    else if (transfer->is_open && message->is_last)
        assembly_end(assembly, context, note);
    note->size = offset == nowhere ? 0 : transfer->size;
    note->reached = (uint32_t)MIN(offset + length, UINT32_MAX);
}
