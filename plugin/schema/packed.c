/* The layouts of raw and string datapoints that pack several numbers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "schema/packed.h"

/* Ids of parts */
enum {
    UNKNOWN,
    VOLTAGE = 1,
    CURRENT,
    POWER,
    REACTIVE_POWER,
    APPARENT_POWER,
    POWER_FACTOR,
    FREQUENCY,
};
enum {
    HUE = 1,
    SATURATION,
    VALUE,
    RED,
    GREEN,
    BLUE,
    MODE,
    BRIGHTNESS,
    TEMPERATURE,
};

typedef struct {
    const char *name, *unit;
    double ratio;
} part_t;

typedef struct {
    uint8_t part, width;
    uint8_t sign_mask; /* in the last byte; set means negative */
    bool in_tens;      /* ten times coarser than the part's ratio */
} packed_field_t;

typedef struct {
    uint16_t length;
    const char *prefix;
    packed_field_t pieces[PACKED_MAX_PARTS];
} form_t;

typedef struct packed_layout {
    dp_type_t type; /* a string holds hex digits */
    const char *in_words;
    part_t parts[10];
    form_t forms[5];
} packed_layout_t;

// clang-format off
#define BASIC_PHASE { VOLTAGE, .width = 2 }, { CURRENT, .width = 3 }, { POWER, .width = 3 }
static const packed_layout_t layouts[] = {
    [PACKED_PHASE] = {
        .type = DP_RAW,
        .in_words = "8, 10 or 15 bytes, 17 that start 01 0F, or 18 that start 02 0F",
        .parts = {
            [VOLTAGE] = { "voltage", "V", 0.1 },
            [CURRENT] = { "current", "A", 0.001 },
            [POWER] = { "power", "W", 1 },
            [REACTIVE_POWER] = { "reactive_power", "var", 1 },
            [APPARENT_POWER] = { "apparent_power", "VA", 1 },
            [POWER_FACTOR] = { "power_factor", NULL, 0.001 },
            [FREQUENCY] = { "frequency_raw", NULL, 1 }, /* its scale is not known */
        },
        .forms = {
            { 8, "", { BASIC_PHASE } },
            { 10, "", { BASIC_PHASE, { UNKNOWN, .width = 2 } } },
            { 15, "", { BASIC_PHASE, { UNKNOWN, .width = 3 }, { POWER_FACTOR, .width = 2 },
                        { FREQUENCY, .width = 2 } } },
            { 17, "\x01\x0f", { BASIC_PHASE, { REACTIVE_POWER, .width = 3 }, { APPARENT_POWER, .width = 3 },
                                { POWER_FACTOR, .width = 1, .in_tens = true } } },
            { 18, "\x02\x0f", { { VOLTAGE, .width = 2 },
                                { CURRENT, .width = 3, .sign_mask = 1 },
                                { POWER, .width = 3, .sign_mask = 2 },
                                { REACTIVE_POWER, .width = 3, .sign_mask = 4 },
                                { APPARENT_POWER, .width = 3 },
                                { POWER_FACTOR, .width = 1, .sign_mask = 8, .in_tens = true } } },
        },
    },
    [PACKED_COLOUR] = {
        .type = DP_STRING,
        .in_words = "12, 14 or 21 hex digits",
        .parts = {
            [HUE] = { "hue", NULL, 1 }, [SATURATION] = { "saturation", NULL, 1 }, [VALUE] = { "value", NULL, 1 },
            [RED] = { "red", NULL, 1 }, [GREEN] = { "green", NULL, 1 }, [BLUE] = { "blue", NULL, 1 },
            [MODE] = { "mode", NULL, 1 }, [BRIGHTNESS] = { "brightness", NULL, 1 },
            [TEMPERATURE] = { "temperature", NULL, 1 },
        },
        .forms = {
            { 12, "", { { HUE, .width = 4 }, { SATURATION, .width = 4 }, { VALUE, .width = 4 } } },
            { 14, "", { { RED, .width = 2 }, { GREEN, .width = 2 }, { BLUE, .width = 2 },
                        { HUE, .width = 4 }, { SATURATION, .width = 2 }, { VALUE, .width = 2 } } },
            { 21, "", { { MODE, .width = 1 }, { HUE, .width = 4 }, { SATURATION, .width = 4 },
                        { VALUE, .width = 4 }, { BRIGHTNESS, .width = 4 }, { TEMPERATURE, .width = 4 } } },
        },
    },
};
// clang-format on

void
packed_apply(wmem_allocator_t *pool, packed_id_t id, dp_def_t *def)
{
    const packed_layout_t *layout = &layouts[id];
    wmem_array_t *members = wmem_array_new(pool, sizeof(dp_def_t));

    for (size_t i = UNKNOWN + 1; i < array_length(layout->parts) && layout->parts[i].name; i++) {
        dp_def_t member = dp_def_blank((uint16_t)i);

        dp_def_set_type(&member, DP_INT);
        member.name = layout->parts[i].name;
        member.unit = layout->parts[i].unit;
        member.ratio = layout->parts[i].ratio;
        wmem_array_append_one(members, member);
    }
    dp_def_set_type(def, layout->type);
    def->layout = layout;
    def->members = dp_defs_from_array(members);
}

static const form_t *
find_form(const packed_layout_t *layout, const dp_value_t *value)
{
    if (value->type != layout->type)
        return NULL;
    for (int i = 0; layout->type == DP_STRING && i < value->length; i++) {
        if (!g_ascii_isxdigit(value->bytes[i]))
            return NULL;
    }
    for (size_t i = 0; i < array_length(layout->forms) && layout->forms[i].length; i++) {
        const form_t *form = &layout->forms[i];

        if (form->length == value->length && memcmp(value->bytes, form->prefix, strlen(form->prefix)) == 0)
            return form;
    }
    return NULL;
}

static int64_t
read_piece(const packed_field_t *piece, const dp_value_t *value, int offset)
{
    int64_t number = 0;

    for (int i = offset; i < offset + piece->width; i++)
        number = value->type == DP_STRING ? number << 4 | g_ascii_xdigit_value((char)value->bytes[i])
                                          : number << 8 | value->bytes[i];
    number *= piece->in_tens ? 10 : 1;
    return value->bytes[value->length - 1] & piece->sign_mask ? -number : number;
}

unsigned
packed_read(const dp_def_t *def, const dp_value_t *value, packed_part_t parts[PACKED_MAX_PARTS])
{
    const form_t *form = find_form(def->layout, value);
    unsigned count = 0;

    if (!form)
        return 0;
    for (int offset = (int)strlen(form->prefix); count < PACKED_MAX_PARTS && form->pieces[count].width; count++) {
        const packed_field_t *piece = &form->pieces[count];

        parts[count] = (packed_part_t){
            .def = dp_defs_find(def->members, piece->part, DP_INT),
            .value = { .number = read_piece(piece, value, offset), .length = piece->width, .type = DP_INT },
            .offset = offset,
        };
        offset += piece->width;
    }
    return count;
}

const char *
packed_forms(const dp_def_t *def)
{
    return def->layout->in_words;
}
