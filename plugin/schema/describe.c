/* Puts a datapoint's value into words, by its definition.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/describe.h"

#include <math.h>

#include "schema/packed.h"
#include "schema/secrets.h"
#include "support/text.h"

enum {
    MAX_DECIMALS = 15,
    LIST_BYTES = 160,
};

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
        def->is_secret = in_secret || names_secret(def);
        prepare(def->members, def->is_secret);
        /* A struct's bytes give its members away. */
        for (unsigned member = 0; member < def->members.count; member++)
            def->is_secret |= def->members.items[member].is_secret;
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

    if (raw == floor(raw) && fabs(value) < 1e15)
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

/* "{voltage = 230.0 V, current = 1.500 A, power = 345 W}" */
static const char *
describe_parts(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    packed_part_t parts[PACKED_MAX_PARTS];
    unsigned count = packed_read(def, value, parts);
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    for (unsigned i = 0; i < count; i++) {
        if (parts[i].def)
            wmem_strbuf_append_printf(text, "%s%s = %s", text->len ? ", " : "", parts[i].def->name,
                                      describe_number(pool, parts[i].def, describe_raw(&parts[i].value)));
    }
    return count ? wmem_strdup_printf(pool, "{%s}", text->str) : dp_format(pool, value);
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

const char *
describe_value(wmem_allocator_t *pool, const dp_def_t *def, const dp_value_t *value)
{
    if (def && def->is_secret && value->type != DP_BOOL)
        return "(secret)";
    if (!def || !dp_def_accepts(def, value->type))
        return dp_format(pool, value);
    if (def->layout)
        return describe_parts(pool, def, value);
    if (value->type == DP_BITMAP)
        return describe_bits(pool, def, value);
    if (value->type == DP_DOUBLE)
        return describe_number(pool, def, value->real);
    return dp_is_number(value->type) ? describe_labelled(pool, def, value) : dp_format(pool, value);
}
