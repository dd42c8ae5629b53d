/* Puts a datapoint's value into words, by its definition.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/describe.h"

#include <math.h>
#include <wsutil/utf8_entities.h>

#include "schema/layout.h"
#include "schema/secrets.h"
#include "support/text.h"

enum {
    MAX_DECIMALS = 15,
    RECURRING_DECIMALS = 10, /* so many come from a divisor such as 60 */
    LIST_BYTES = 160,
};

#define ARROW " " UTF8_RIGHTWARDS_ARROW " "

static int
decimals_of(double number)
{
    int decimals = 0;

    for (; decimals < MAX_DECIMALS && fabs(number - round(number)) > 1e-9 * fabs(number); decimals++)
        number *= 10;
    return decimals;
}

static void
prepare(dp_defs_t defs, bool in_secret) // NOLINT(misc-no-recursion): as deep as the JSON was
{
    for (unsigned i = 0; i < defs.count; i++) {
        dp_def_t *def = &defs.items[i];

        def->decimals = MAX(decimals_of(def->ratio), decimals_of(def->addition));
        prepare(def->members, in_secret || names_secret(def));
        def->is_secret = in_secret || holds_secret(def);
    }
}

void
describe_prepare(dp_defs_t defs)
{
    prepare(defs, false);
}

double
describe_scaled(const dp_def_t *def, double raw)
{
    double value = raw * def->ratio + def->addition;

    if (def->decimals == 0 || raw != floor(raw))
        return value;

    double power = pow(10, def->decimals);
    return round(value * power) / power + 0.0; /* the sum turns -0 into 0 */
}

const char *
describe_number(wmem_allocator_t *pool, const dp_def_t *def, double raw)
{
    double value = describe_scaled(def, raw);
    char format[8], digits[G_ASCII_DTOSTR_BUF_SIZE];

    if (def->decimals >= RECURRING_DECIMALS)
        g_strlcpy(format, "%.10g", sizeof format);
    else if (raw == floor(raw) && fabs(value) < 1e15)
        g_snprintf(format, sizeof format, "%%.%df", def->decimals);
    else
        g_strlcpy(format, "%.15g", sizeof format);
    g_ascii_formatd(digits, sizeof digits, format, value);
    return wmem_strconcat(pool, digits, def->unit ? " " : NULL, def->unit, NULL);
}

/* "0x06 (overheat, tilt)" */
static const char *
describe_bits(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    wmem_strbuf_t *names = wmem_strbuf_new(pool, "");

    if (def->label_count == 0 || value->number == 0)
        return dp_format(pool, value);
    for (int bit = 0; bit < 32; bit++) {
        if (!(value->number >> bit & 1))
            continue;

        const char *label = dp_def_label(def, bit);
        wmem_strbuf_append_printf(names, "%s%s", names->len ? ", " : "",
                                  label ? label : wmem_strdup_printf(pool, "bit %d", bit));
    }
    return wmem_strdup_printf(pool, "%s (%s)", dp_format(pool, value), text_clipped(pool, names->str, LIST_BYTES));
}

/* "comfort (1)". A bool's label that only repeats on or off is left out. */
static const char *
describe_labelled(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    const char *label = dp_def_label(def, value->number);

    if (value->type == DP_BOOL && (!label || g_ascii_strcasecmp(label, dp_format(pool, value)) == 0))
        return dp_format(pool, value);
    if (label)
        return wmem_strdup_printf(pool, "%s (%" PRId64 ")", label, value->number);
    return describe_number(pool, def, describe_raw(value));
}

/* Whether two values were cut alike, so that their pieces can be compared one by one. */
static bool
have_same_pieces(layout_reading_t a, layout_reading_t b)
{
    if (a.misfit || b.misfit || a.count != b.count)
        return false;
    for (unsigned i = 0; i < a.count; i++) {
        if (a.pieces[i].kind != b.pieces[i].kind || a.pieces[i].def != b.pieces[i].def)
            return false;
    }
    return true;
}

const char *
describe_pieces(wmem_allocator_t *pool, const layout_piece_t *pieces, const layout_piece_t *before, unsigned count)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "{");

    for (unsigned i = 0; i < count; i++) {
        const layout_piece_t *piece = &pieces[i];
        const char *comma = text->str[text->len - 1] == '{' ? "" : ", ";

        if (piece->kind == PIECE_ENTRY_START)
            wmem_strbuf_append_printf(text, "%s{", comma);
        if (piece->kind == PIECE_ENTRY_END)
            wmem_strbuf_append_c(text, '}');
        if (piece->kind != PIECE_NUMBER)
            continue;
        wmem_strbuf_append_printf(text, "%s%s = ", comma, piece->def->name);
        if (before && before[i].value.number != piece->value.number)
            wmem_strbuf_append_printf(text, "%s" ARROW, describe_labelled(pool, piece->def, &before[i].value));
        text_append(text, describe_labelled(pool, piece->def, &piece->value));
    }
    wmem_strbuf_append_c(text, '}');
    return wmem_strbuf_finalize(text);
}

static const char *
describe_packed(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    layout_reading_t reading = layout_read(pool, def, value);

    return reading.misfit ? dp_format(pool, value) : describe_pieces(pool, reading.pieces, NULL, reading.count);
}

bool
describe_hides(const dp_def_t *def, const dp_value_t *value)
{
    return def && def->is_secret && value->type != DP_BOOL;
}

const char *
describe_value(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    if (describe_hides(def, value))
        return "(secret)";
    if (!def || !dp_def_accepts(def, value->type))
        return dp_format(pool, value);
    if (def->layout)
        return describe_packed(pool, def, value);
    if (dp_is_number(value->type) && dp_def_labels_bits(def, value->type))
        return describe_bits(pool, def, value);
    if (value->type == DP_DOUBLE)
        return describe_number(pool, def, value->real);
    return dp_is_number(value->type) ? describe_labelled(pool, def, value) : dp_format(pool, value);
}

/* A change in bytes that the layout skips would show nowhere. */
static const char *
describe_packed_change(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *before, const dp_value_t *now)
{
    layout_reading_t earlier = layout_read(pool, def, before), later = layout_read(pool, def, now);

    if (!have_same_pieces(earlier, later))
        return NULL;

    const char *text = describe_pieces(pool, later.pieces, earlier.pieces, later.count);
    return strstr(text, ARROW) ? text
                               : wmem_strconcat(pool, dp_format(pool, before), ARROW, dp_format(pool, now), NULL);
}

/* Most values are bare numbers, which need no copy of their own. */
static void
append_value(wmem_strbuf_t *text, wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    if (!def && (value->type == DP_INT || value->type == DP_ENUM))
        text_append_integer(text, value->number);
    else
        text_append(text, describe_value(pool, def, value));
}

void
describe_append_sample(wmem_strbuf_t *text, wmem_allocator_t *pool, const dp_def_t *def, const dp_sample_t *sample)
{
    const dp_value_t *now = &sample->value;

    /* The definition of a value of another type may be another, and may call it a secret. */
    if (sample->changed && sample->previous && sample->previous->value.type == now->type && !describe_hides(def, now)) {
        const dp_value_t *before = &sample->previous->value;
        bool is_packed = def && def->layout && dp_def_accepts(def, now->type);
        const char *parts = is_packed ? describe_packed_change(pool, def, before, now) : NULL;

        if (parts) {
            text_append(text, parts);
            return;
        }
        append_value(text, pool, def, before);
        text_append(text, ARROW);
    }
    append_value(text, pool, def, now);
}

/* "byte 3: 50 → 5a" */
static const char *
describe_changed_bytes(wmem_allocator_t *pool, const dp_value_t *before, const dp_value_t *now)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    for (int i = 0; i < now->length; i++) {
        if (before->bytes[i] != now->bytes[i])
            wmem_strbuf_append_printf(text, "%sbyte %d: %02x" ARROW "%02x", text->len ? ", " : "", i, before->bytes[i],
                                      now->bytes[i]);
    }
    return wmem_strbuf_finalize(text);
}

/* "hour: 6 → 7". Empty if no part differs, or the two were not cut alike. */
static const char *
describe_changed_parts(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *before, const dp_value_t *now)
{
    layout_reading_t earlier = layout_read(pool, def, before), later = layout_read(pool, def, now);
    unsigned count = have_same_pieces(earlier, later) ? later.count : 0;
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    for (unsigned i = 0; i < count; i++) {
        const layout_piece_t *old = &earlier.pieces[i], *part = &later.pieces[i];

        if (part->kind == PIECE_NUMBER && old->value.number != part->value.number)
            wmem_strbuf_append_printf(text, "%s%s: %s" ARROW "%s", text->len ? ", " : "", part->def->name,
                                      describe_labelled(pool, old->def, &old->value),
                                      describe_labelled(pool, part->def, &part->value));
    }
    return wmem_strbuf_finalize(text);
}

const char *
describe_difference(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *before, const dp_value_t *now)
{
    const char *text = "";

    if (describe_hides(def, now))
        return describe_value(pool, def, now);
    if (def && def->layout && dp_def_accepts(def, now->type))
        text = describe_changed_parts(pool, def, before, now);
    if (!*text && now->type == DP_RAW && before->length == now->length)
        text = describe_changed_bytes(pool, before, now);
    return *text ? text
                 : wmem_strconcat(pool, describe_value(pool, def, before), ARROW, describe_value(pool, def, now), NULL);
}
