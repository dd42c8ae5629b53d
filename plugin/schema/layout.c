/* Layouts: how one datapoint's value packs several numbers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/layout.h"

#include "support/pattern.h"

/* A value as a row of bits, the most significant of each byte first. */
typedef struct {
    const dp_def_t *def;
    const uint8_t *bytes;
    uint32_t bit_count, at;
    unsigned bits_per_wire_byte; /* 8 in bytes, 4 in hex digits and 6 in base64 */
    bool has_sign_byte;          /* the last byte is explained, though it is skipped */
    wmem_array_t *pieces;
    const char *misfit;
} cursor_t;

static bool
open_hex(wmem_allocator_t *pool, const dp_value_t *value, cursor_t *cursor)
{
    uint8_t *bytes = wmem_alloc0(pool, value->length / 2U + 1);

    for (int i = 0; i < value->length; i++) {
        int digit = g_ascii_xdigit_value((char)value->bytes[i]);

        if (digit < 0)
            return false;
        bytes[i / 2] |= (uint8_t)(i % 2 ? digit : digit << 4);
    }
    cursor->bytes = bytes;
    cursor->bit_count = 4U * value->length;
    cursor->bits_per_wire_byte = 4;
    return true;
}

static bool
open_base64(wmem_allocator_t *pool, const dp_value_t *value, cursor_t *cursor)
{
    static pattern_t base64 = { .source = "^[A-Za-z0-9+/]{2,}={0,2}$", .flags = G_REGEX_RAW };
    char *text = wmem_strndup(pool, (const char *)value->bytes, value->length);
    size_t length = 0;

    if (!pattern_matches(&base64, text))
        return false;
    cursor->bytes = g_base64_decode_inplace(text, &length);
    cursor->bit_count = 8 * (uint32_t)length;
    cursor->bits_per_wire_byte = 6;
    return true;
}

/* Returns false for a string that is not in the layout's encoding. */
static bool
open_value(wmem_allocator_t *pool, const dp_value_t *value, cursor_t *cursor)
{
    if (value->type == DP_STRING)
        return (cursor->def->layout->text_is_base64 ? open_base64 : open_hex)(pool, value, cursor);

    cursor->bit_count = 8U * value->length;
    cursor->bits_per_wire_byte = 8;
    if (dp_is_bytes(value->type)) {
        cursor->bytes = value->bytes;
        return true;
    }

    uint64_t big_endian = GUINT64_TO_BE((uint64_t)value->number);
    size_t length = MIN(value->length, sizeof big_endian);
    cursor->bytes = (const uint8_t *)wmem_memdup(pool, &big_endian, sizeof big_endian) + sizeof big_endian - length;
    cursor->bit_count = 8 * (uint32_t)length;
    return true;
}

static uint64_t
bit_at(const cursor_t *cursor, uint32_t at)
{
    return cursor->bytes[at / 8] >> (7 - at % 8) & 1;
}

static uint64_t
bits_at(const cursor_t *cursor, uint32_t start, uint32_t count)
{
    uint64_t number = 0;

    for (uint32_t at = start; at < start + count; at++)
        number = number << 1 | bit_at(cursor, at);
    return number;
}

static bool
refuse(cursor_t *cursor, const char *misfit)
{
    cursor->misfit = misfit;
    return false;
}

static void
place(const cursor_t *cursor, layout_piece_t *piece, uint32_t start, uint32_t end)
{
    unsigned per_byte = cursor->bits_per_wire_byte;

    piece->offset = (int)(start / per_byte);
    piece->value.length = (uint16_t)((end + per_byte - 1) / per_byte - start / per_byte);
}

static void
add_piece(cursor_t *cursor, layout_piece_t piece, uint32_t start, uint32_t end)
{
    place(cursor, &piece, start, end);
    wmem_array_append_one(cursor->pieces, piece);
}

static void
add_number(cursor_t *cursor, const layout_step_t *step, uint64_t bits, uint32_t start, uint32_t end)
{
    layout_piece_t piece = { .kind = PIECE_NUMBER,
                             .def = dp_defs_find(cursor->def->members, step->member, DP_INT),
                             .value = { .number = (int64_t)bits, .type = DP_INT } };

    if (step->is_signed && bits << 1 >> step->bits)
        piece.value.number -= INT64_C(1) << step->bits;
    cursor->has_sign_byte |= step->sign_mask != 0;
    if (cursor->bytes[(cursor->bit_count - 1) / 8] & step->sign_mask)
        piece.value.number = -piece.value.number;
    add_piece(cursor, piece, start, end);
}

/* A mask counts from the integer's lowest bit, which is in the value's last byte unless it is little-endian.
 * One that lies outside this value is passed over, since the others may still apply. */
static void
read_mask(cursor_t *cursor, const layout_step_t *step)
{
    uint32_t first = UINT32_MAX, last = 0;
    uint64_t number = 0;

    if (step->shift + step->bits > cursor->bit_count / 8 * 8)
        return;
    for (uint32_t i = 0; i < step->bits; i++) {
        uint32_t weight = step->shift + i;
        uint32_t at = step->is_little_endian ? weight / 8 * 8 + 7 - weight % 8 : cursor->bit_count - 1 - weight;

        number |= bit_at(cursor, at) << i;
        first = MIN(first, at);
        last = MAX(last, at);
    }
    add_number(cursor, step, number, first, last + 1);
}

/* A number, a constant or a skip. */
static bool
read_next(cursor_t *cursor, const layout_step_t *step)
{
    uint32_t start = cursor->at, end = step->bits ? start + step->bits : cursor->bit_count;

    if (end > cursor->bit_count)
        return refuse(cursor, "which needs a longer value");
    if (step->kind == STEP_CONSTANT && bits_at(cursor, start, step->bits) != step->constant)
        return refuse(cursor, "which has another constant");
    bool is_sign_byte = cursor->has_sign_byte && start + 8 == cursor->bit_count;
    if (step->kind == STEP_SKIP && end > start && !is_sign_byte)
        add_piece(cursor, (layout_piece_t){ .kind = PIECE_UNKNOWN }, start, end);
    if (step->kind == STEP_NUMBER && step->bits > 0) {
        uint64_t number = bits_at(cursor, start, step->bits);

        add_number(cursor, step, step->is_little_endian ? GUINT64_SWAP_LE_BE(number) >> (64 - step->bits) : number,
                   start, end);
    }
    cursor->at = end;
    return true;
}

// NOLINTBEGIN(misc-no-recursion): LAYOUT_MAX_DEPTH bounds it
static bool read_steps(cursor_t *cursor, const layout_step_t *owner);

static bool
read_repeat(cursor_t *cursor, const layout_step_t *repeat)
{
    bool fits = true;

    for (uint32_t round = 1; fits && (repeat->times ? round <= repeat->times : cursor->at < cursor->bit_count);
         round++) {
        unsigned index = wmem_array_get_count(cursor->pieces);
        uint32_t start = cursor->at;

        add_piece(cursor, (layout_piece_t){ .kind = PIECE_ENTRY_START, .value.number = round }, start, start);
        fits = read_steps(cursor, repeat);
        place(cursor, wmem_array_index(cursor->pieces, index), start, cursor->at);
        add_piece(cursor, (layout_piece_t){ .kind = PIECE_ENTRY_END }, start, start);
    }
    return fits;
}

/* The steps of a form or of a repeat. */
static bool
read_steps(cursor_t *cursor, const layout_step_t *owner)
{
    for (const layout_step_t *step = owner + 1; step <= owner + owner->length; step += 1 + step->length) {
        if (wmem_array_get_count(cursor->pieces) >= LAYOUT_MAX_PIECES)
            return refuse(cursor, "which would cut it into more than 4,096 pieces");
        if (step->kind == STEP_MASK)
            read_mask(cursor, step);
        else if (!(step->kind == STEP_REPEAT ? read_repeat : read_next)(cursor, step))
            return false;
    }
    return true;
}
// NOLINTEND(misc-no-recursion)

static layout_reading_t
read_form(wmem_allocator_t *pool, cursor_t cursor, const layout_step_t *form)
{
    bool is_of_masks = form[1].kind == STEP_MASK;

    cursor.pieces = wmem_array_sized_new(pool, sizeof(layout_piece_t), form->length);
    read_steps(&cursor, form);
    if (is_of_masks && wmem_array_get_count(cursor.pieces) == 0)
        cursor.misfit = "whose masks need a longer value";
    if (!is_of_masks && cursor.at < cursor.bit_count) {
        add_piece(&cursor, (layout_piece_t){ .kind = PIECE_UNKNOWN }, cursor.at, cursor.bit_count);
        if (!cursor.misfit)
            cursor.misfit = "which ends before the value does; skip:rest allows that";
    }
    return (layout_reading_t){ wmem_array_get_raw(cursor.pieces), wmem_array_get_count(cursor.pieces), cursor.misfit };
}

layout_reading_t
layout_read(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    const dp_layout_t *layout = def->layout;
    const layout_step_t *end = layout->steps + layout->step_count;
    cursor_t cursor = { .def = def };
    const char *wanted = layout->text_is_base64 ? "base64 text" : "hex digits";

    if (open_value(pool, value, &cursor)) {
        for (const layout_step_t *form = layout->steps; form < end; form += 1 + form->length) {
            layout_reading_t reading = read_form(pool, cursor, form);

            if (!reading.misfit || 1 + form->length == layout->step_count)
                return reading;
        }
        wanted = "other lengths or constants";
    }
    return (layout_reading_t){ .misfit = wmem_strconcat(pool, "which takes ",
                                                        layout->in_words ? layout->in_words : wanted, NULL) };
}
