/* Layouts: how one datapoint's value packs several numbers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/definition.h"

enum {
    LAYOUT_MAX_DEPTH = 4,     /* of repeats within repeats */
    LAYOUT_MAX_PIECES = 4096, /* that one value is cut into */
};

typedef enum {
    STEP_NUMBER,   /* the next `bits` */
    STEP_MASK,     /* `bits` at `shift`, of the whole value read as one integer */
    STEP_CONSTANT, /* the next `bits` must be `constant` */
    STEP_SKIP,     /* the next `bits`, or with 0 all the rest */
    STEP_REPEAT,   /* the `length` steps after it, `times` over, or with 0 to the end of the value */
    STEP_FORM,     /* the `length` steps after it are one of the forms that the value may have */
} step_kind_t;

typedef struct {
    step_kind_t kind;
    uint32_t bits, shift, constant, times, length;
    uint16_t member; /* the id, among the datapoint's members, that names and scales the number */
    bool is_signed, is_little_endian;
    uint8_t sign_mask; /* the number is negative if this bit of the value's last byte is set */
} layout_step_t;

typedef struct dp_layout {
    const layout_step_t *steps; /* starting with a STEP_FORM */
    unsigned step_count;
    bool text_is_base64;  /* otherwise a string holds hex digits */
    const char *in_words; /* the values that it takes, for a sentence; may be NULL */
} dp_layout_t;

typedef enum {
    PIECE_NUMBER,
    PIECE_UNKNOWN,     /* bytes that were skipped or left over */
    PIECE_ENTRY_START, /* one round of a repeat; its value is its place, from 1 */
    PIECE_ENTRY_END,
} piece_kind_t;

typedef struct {
    piece_kind_t kind;
    const dp_def_t *def; /* of a number */
    dp_value_t value;    /* its length is in bytes of the wire */
    int offset;          /* likewise, in the whole value */
} layout_piece_t;

typedef struct {
    const layout_piece_t *pieces;
    unsigned count;
    const char *misfit; /* NULL if the value fits; else why not, to follow "does not fit its layout, " */
} layout_reading_t;

/* Cuts a value by the first form that fits. A layout of one form is read as far as it goes, even if it does not. */
layout_reading_t layout_read(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value);
