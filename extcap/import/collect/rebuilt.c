/* Builds frames from the fields that a logger prints in place of the bytes, and compares them with true ones.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/rebuilt.h"

#include "wire/marks.h"

void
rebuilt_fill(log_packet_t *entry, uint8_t *buffer, const rebuilt_fields_t *fields)
{
    const framing_t *framing = framing_named("tuya");
    size_t length = MIN(fields->length, WIRE_MAX_LENGTH), printed = MIN(fields->printed, length);
    bool is_whole = printed == length;

    memcpy(buffer, framing->magic, WIRE_MAGIC_LENGTH);
    buffer[framing->version.offset] = fields->version;
    buffer[framing->command.offset] = fields->command;
    buffer[framing->length.offset] = (uint8_t)(length >> 8);
    buffer[framing->length.offset + 1] = (uint8_t)length;
    memcpy(buffer + REBUILT_HEADER_LENGTH, fields->payload, printed);
    entry->bytes = buffer;
    entry->length = REBUILT_HEADER_LENGTH + printed;
    buffer[entry->length] = wire_checksum(framing, buffer, entry->length);
    entry->length += is_whole;
    entry->content = is_whole ? CONTENT_FRAME : CONTENT_DAMAGED;
    entry->marks = is_whole ? MARK_UNVERIFIED : MARK_BREAK | MARK_CUT;
}

bool
rebuilt_complete(log_packet_t *entry, uint8_t *buffer, const uint8_t *payload, size_t length)
{
    wire_frame_t cut;

    if (!wire_parse(framing_named("tuya"), entry->bytes, entry->length, &cut) || length < cut.length ||
        memcmp(payload, cut.payload, cut.length) != 0)
        return false;
    rebuilt_fill(entry, buffer, &(rebuilt_fields_t){ cut.version, cut.command, payload, length, length });
    entry->note = NULL;
    entry->awaits_payload = false;
    return true;
}

bool
rebuilt_is(const log_packet_t *entry)
{
    return entry->marks & MARK_UNVERIFIED || entry->note;
}

/* A rebuilt frame with a note may have lost its end, and its length is then a guess. */
static bool
is_part_of(const log_packet_t *part, const log_packet_t *whole)
{
    if (part->marks & MARK_REJECTED)
        return whole->content == CONTENT_DAMAGED && !rebuilt_is(whole);
    if (!part->note)
        return false;

    size_t printed = part->length - (part->content == CONTENT_FRAME);
    return whole->length > printed && memcmp(part->bytes, whole->bytes, framing_named("tuya")->length.offset) == 0 &&
           memcmp(part->bytes + REBUILT_HEADER_LENGTH, whole->bytes + REBUILT_HEADER_LENGTH,
                  printed - REBUILT_HEADER_LENGTH) == 0;
}

bool
rebuilt_is_same_frame(const log_packet_t *one, const log_packet_t *other)
{
    return is_part_of(one, other) || is_part_of(other, one);
}
