/* Reads a layout as the user writes it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/layout_text.h"

#include <math.h>

#include "schema/layout.h"
#include "support/text.h"

enum {
    MAX_STEPS = 256,
    MAX_COUNT = 65535, /* of bytes to skip, or of rounds */
    QUOTED_BYTES = 20,
};

#define PHASE "voltage:u16*0.1[V] current:u24*0.001[A] power:u24[W] "

/* Users' tables store these names. */
static const struct {
    const char *name;
    dp_type_t type;
    const char *in_words, *text;
} presets[] = {
    { "phase", DP_RAW, "8, 10 or 15 bytes, 17 that start 01 0F, or 18 that start 02 0F",
      PHASE "| " PHASE "skip:2 | " PHASE "skip:3 power_factor:u16*0.001 frequency_raw:u16 "
            "| =010f " PHASE "reactive_power:u24[var] apparent_power:u24[VA] power_factor:u8*0.01 "
            "| =020f voltage:u16*0.1[V] current:u24!0*0.001[A] power:u24!1[W] reactive_power:u24!2[var] "
            "apparent_power:u24[VA] power_factor:u8!3*0.01 skip:1" },
    { "colour", DP_STRING, "12, 14 or 21 hex digits",
      "hue:u16 saturation:u16 value:u16 | red:u8 green:u8 blue:u8 hue:u16 saturation:u8 value:u8 "
      "| mode:u4 hue:u16 saturation:u16 value:u16 brightness:u16 temperature:u16" },
};

typedef struct {
    wmem_allocator_t *pool;
    const char *text, *at;
    wmem_array_t *steps, *members;
    const char *error;
} parser_t;

static bool
fail_at(parser_t *parser, const char *place, const char *cause)
{
    wmem_allocator_t *pool = parser->pool;
    long column = g_utf8_pointer_to_offset(parser->text, place) + 1;

    if (*place)
        parser->error = wmem_strdup_printf(pool, "The layout is wrong at character %ld, %s: %s.", column,
                                           text_quoted(pool, text_clipped(pool, place, QUOTED_BYTES)), cause);
    else
        parser->error = wmem_strdup_printf(pool, "The layout is wrong at its end, character %ld: %s.", column, cause);
    return false;
}

static bool
take(parser_t *parser, const char *word)
{
    size_t length = strlen(word);
    bool is_there = g_ascii_strncasecmp(parser->at, word, length) == 0;

    parser->at += is_there ? length : 0;
    return is_there;
}

static size_t
name_length(const char *text)
{
    size_t length = 0;

    while (g_ascii_isalnum(text[length]) || text[length] == '_')
        length++;
    return length;
}

/* A keyword before a colon is a part's name. */
static bool
take_keyword(parser_t *parser, const char *word)
{
    size_t length = name_length(parser->at);

    return length == strlen(word) && parser->at[length] != ':' && take(parser, word);
}

/* Text pasted from a page may have no-break spaces. */
static void
skip_spaces(parser_t *parser)
{
    while (g_unichar_isspace(g_utf8_get_char(parser->at)))
        parser->at = g_utf8_next_char(parser->at);
}

static bool
take_count(parser_t *parser, uint32_t least, uint32_t most, uint32_t *count)
{
    char *end;

    if (!g_ascii_isdigit(*parser->at))
        return false;

    uint64_t number = g_ascii_strtoull(parser->at, &end, 10);
    if (number < least || number > most)
        return false;
    parser->at = end;
    *count = (uint32_t)number;
    return true;
}

static bool
take_real(parser_t *parser, double *number)
{
    char *end;

    *number = g_ascii_strtod(parser->at, &end);
    if (end == parser->at || !isfinite(*number) || *end == ',')
        return false;
    parser->at = end;
    return true;
}

static bool
add_step(parser_t *parser, layout_step_t step)
{
    if (wmem_array_get_count(parser->steps) >= MAX_STEPS)
        return fail_at(parser, parser->at, "a layout may have 256 parts");
    wmem_array_append_one(parser->steps, step);
    return true;
}

/* "u8", "i16le", "u24!0" */
static bool
read_type(parser_t *parser, layout_step_t *step)
{
    static const char types[] = "a type is u or i and 1 to 32 bits, then perhaps le, as in u8 or i16le";
    const char *start = parser->at;
    uint32_t sign_bit;

    step->is_signed = take(parser, "i");
    if (!(step->is_signed || take(parser, "u")) || !take_count(parser, 1, 32, &step->bits))
        return fail_at(parser, start, types);
    step->is_little_endian = !take(parser, "be") && take(parser, "le");
    if (name_length(parser->at) > 0)
        return fail_at(parser, start, types);
    if (step->is_little_endian && step->bits % 8 != 0)
        return fail_at(parser, start, "only whole bytes can be little-endian");
    if (!take(parser, "!"))
        return true;
    if (!take_count(parser, 0, 7, &sign_bit))
        return fail_at(parser, parser->at, "a sign bit is 0 to 7");
    step->sign_mask = (uint8_t)(1U << sign_bit);
    return true;
}

/* "*0.5-40[°C]" */
static bool
read_scaling(parser_t *parser, dp_def_t *member)
{
    const char *start = parser->at;

    if (take(parser, "*") && (!take_real(parser, &member->ratio) || member->ratio == 0))
        return fail_at(parser, start, "a scale is a number other than 0, with a decimal point, as in *0.1");
    start = parser->at;
    if ((*start == '+' || *start == '-') && !take_real(parser, &member->addition))
        return fail_at(parser, start, "an offset is a number, with a decimal point, as in -40 or +0.5");
    start = parser->at;
    if (!take(parser, "["))
        return true;

    size_t length = strcspn(parser->at, "[]");
    if (parser->at[length] != ']')
        return fail_at(parser, start, "the unit lacks its ]");
    member->unit = dp_def_text(parser->pool, wmem_strndup(parser->pool, parser->at, length));
    parser->at += length + 1;
    return true;
}

static bool
read_number(parser_t *parser)
{
    size_t length = name_length(parser->at);
    dp_def_t member = dp_def_blank((uint16_t)(wmem_array_get_count(parser->members) + 1));
    layout_step_t step = { .kind = STEP_NUMBER, .member = member.id };

    if (!g_ascii_isalpha(*parser->at) || parser->at[length] != ':')
        return fail_at(parser, parser->at,
                       "a part is a Latin name, a colon and a type, as in hour:u8; or write phase or colour");
    dp_def_set_type(&member, DP_INT);
    member.name = dp_def_text(parser->pool, wmem_strndup(parser->pool, parser->at, length));
    parser->at += length + 1;
    if (!read_type(parser, &step) || !read_scaling(parser, &member))
        return false;
    wmem_array_append_one(parser->members, member);
    return add_step(parser, step);
}

/* "2" bytes, "u4" for bits, or "rest" */
static bool
read_skip(parser_t *parser)
{
    layout_step_t step = { .kind = STEP_SKIP };

    if (take_count(parser, 1, MAX_COUNT, &step.bits))
        step.bits *= 8;
    else if (!take(parser, "rest") && !(take(parser, "u") && take_count(parser, 1, 32, &step.bits)))
        return fail_at(parser, parser->at, "skip takes bytes, bits or all that is left: skip:2, skip:u4, skip:rest");
    return add_step(parser, step);
}

static bool
read_constant(parser_t *parser)
{
    size_t digits = strspn(parser->at, "0123456789abcdefABCDEF");
    layout_step_t step = { .kind = STEP_CONSTANT, .bits = 4 * (uint32_t)digits };

    if (digits < 1 || digits > 8 || name_length(parser->at) != digits)
        return fail_at(parser, parser->at, "a constant is 1 to 8 hex digits, as in =010f");
    step.constant = (uint32_t)g_ascii_strtoull(parser->at, NULL, 16);
    parser->at += digits;
    return add_step(parser, step);
}

// NOLINTBEGIN(misc-no-recursion): LAYOUT_MAX_DEPTH bounds it
static bool read_group(parser_t *parser, layout_step_t owner, int depth);

static bool
read_repeat(parser_t *parser, int depth)
{
    layout_step_t step = { .kind = STEP_REPEAT };

    skip_spaces(parser);
    take_count(parser, 1, MAX_COUNT, &step.times);
    skip_spaces(parser);

    const char *bracket = parser->at;
    if (!take(parser, "("))
        return fail_at(parser, bracket, "a repeat is written repeat(...), or with a count from 1, repeat 7(...)");
    if (depth >= LAYOUT_MAX_DEPTH)
        return fail_at(parser, bracket, "repeats may be nested 4 deep");
    if (!read_group(parser, step, depth + 1))
        return false;
    return take(parser, ")") || fail_at(parser, bracket, "this bracket is not closed");
}

static bool
read_part(parser_t *parser, int depth)
{
    if (take_keyword(parser, "repeat"))
        return read_repeat(parser, depth);
    if (take(parser, "skip:"))
        return read_skip(parser);
    return take(parser, "=") ? read_constant(parser) : read_number(parser);
}

/* The parts of a form or of a repeat, up to what ends it. */
static bool
read_group(parser_t *parser, layout_step_t owner, int depth)
{
    unsigned index = wmem_array_get_count(parser->steps);

    if (!add_step(parser, owner))
        return false;
    skip_spaces(parser);
    do {
        if (!read_part(parser, depth))
            return false;
        skip_spaces(parser);
    } while (*parser->at && !strchr("|)", *parser->at));
    ((layout_step_t *)wmem_array_index(parser->steps, index))->length = wmem_array_get_count(parser->steps) - index - 1;
    return true;
}
// NOLINTEND(misc-no-recursion)

static bool
read_forms(parser_t *parser)
{
    do {
        if (!read_group(parser, (layout_step_t){ .kind = STEP_FORM }, 0))
            return false;
    } while (take(parser, "|"));
    return !*parser->at || fail_at(parser, parser->at, "this bracket was never opened");
}

parsed_layout_t
layout_parse(wmem_allocator_t *pool, const char *text)
{
    g_autofree char *valid = g_strchomp(g_utf8_make_valid(text, -1));
    parser_t parser = { .pool = pool,
                        .text = valid,
                        .at = valid,
                        .steps = wmem_array_new(pool, sizeof(layout_step_t)),
                        .members = wmem_array_new(pool, sizeof(dp_def_t)) };
    dp_layout_t *layout = wmem_new0(pool, dp_layout_t);
    parsed_layout_t parsed = { .layout = layout };

    skip_spaces(&parser);
    layout->text_is_base64 = take_keyword(&parser, "base64");
    parsed.has_type = layout->text_is_base64 || take_keyword(&parser, "hex");
    parsed.type = DP_STRING;
    for (size_t i = 0; i < array_length(presets); i++) {
        if (g_ascii_strcasecmp(parser.at, presets[i].name) == 0) {
            parser.text = parser.at = presets[i].text;
            layout->in_words = presets[i].in_words;
            parsed.has_type = true;
            parsed.type = presets[i].type;
        }
    }
    if (!read_forms(&parser))
        return (parsed_layout_t){ .error = parser.error };
    layout->steps = wmem_array_get_raw(parser.steps);
    layout->step_count = wmem_array_get_count(parser.steps);
    parsed.members = dp_defs_from_array(parser.members);
    return parsed;
}
