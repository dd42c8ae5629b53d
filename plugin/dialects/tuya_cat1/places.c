/* Reads the texts in which a Cat.1 module says where it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "dialects/tuya_cat1/places.h"

#include <math.h>

#include "support/pattern.h"
#include "support/text.h"

#define DEGREES "\\s*([-+]?\\d{1,3}(?:\\.\\d+)?)\\s*"
#define DBM "(-?\\d{1,3})\\b"

static int hf_text = -1;
static int hf_latitude = -1;
static int hf_longitude = -1;
static int hf_access_point = -1;
static int hf_bssid = -1;
static int hf_access_point_rssi = -1;
static int hf_cell = -1;
static int hf_mcc = -1;
static int hf_mnc = -1;
static int hf_lac = -1;
static int hf_cell_id = -1;
static int hf_cell_rssi = -1;
static int ett_entry = -1;

static const unit_name_string spaced_dbm = { " dBm", NULL };

static pattern_t coordinates_pattern = { .source = "^" DEGREES "," DEGREES "$",
                                         .flags = G_REGEX_RAW | G_REGEX_CASELESS };
static pattern_t access_point_pattern = { .source = "\\b((?:[0-9a-f]{2}:?){5}[0-9a-f]{2})\"?\\s*,\\s*\"?" DBM,
                                          .flags = G_REGEX_RAW | G_REGEX_CASELESS };
static pattern_t hex_cell_pattern = { .source = "^(\\d{3})(\\d{2,3}),([0-9a-f]{1,8}),([0-9a-f]{1,8})$",
                                      .flags = G_REGEX_RAW | G_REGEX_CASELESS };
static pattern_t decimal_cell_pattern = { .source = "\\b(\\d{3}),(\\d{1,3}),(\\d{1,9}),(\\d{1,9})," DBM,
                                          .flags = G_REGEX_RAW | G_REGEX_CASELESS };

/* A match in the text at the cursor. */
typedef struct {
    payload_t *payload;
    GMatchInfo *info;
} match_t;

/* What one pair of a pattern's brackets matched. */
typedef struct {
    const char *text;
    int start, length; /* in the tvb */
} part_t;

static part_t
part_of(const match_t *match, int index)
{
    const payload_t *payload = match->payload;
    int start = 0;
    int end = 0;

    g_match_info_fetch_pos(match->info, index, &start, &end);
    return (part_t){ .text = text_from_utf8(payload->pool, payload_bytes(payload) + start, (size_t)(end - start)),
                     .start = payload_tvb_offset(payload, payload->offset + start),
                     .length = end - start };
}

/* Returns the number of matches, and leaves the cursor where it was. */
static unsigned
show_matches(payload_t *payload, pattern_t *pattern, void (*show)(const match_t *match))
{
    const char *text = wmem_strndup(payload->pool, (const char *)payload_bytes(payload), payload_remaining(payload));
    match_t match = { .payload = payload };
    unsigned count = 0;

    for (g_regex_match(pattern_regex(pattern), text, 0, &match.info); g_match_info_matches(match.info); count++) {
        show(&match);
        g_match_info_next(match.info, NULL);
    }
    g_match_info_free(match.info);
    return count;
}

const char *
cat1_position_text(payload_t *payload)
{
    return payload_text_tree_only(payload, hf_text, payload_remaining(payload));
}

/* Returns the text, with the cursor still before it. */
static const char *
show_text(payload_t *payload)
{
    int start = payload->offset;
    const char *text = cat1_position_text(payload);

    payload->offset = start;
    return text;
}

static void
show_degrees(payload_t *payload, int hf, part_t part)
{
    double degrees = g_ascii_strtod(part.text, NULL);
    int limit = hf == hf_latitude ? 90 : 180;

    /* Wireshark 4.0 shows no unit of a double by itself. */
    if (payload->tree)
        payload->item = proto_tree_add_double_format_value(payload->tree, hf, payload->tvb, part.start, part.length,
                                                           degrees, "%s°", text_from_double(payload->pool, degrees));
    payload_append_info(payload, "%s %s", hf == hf_latitude ? "latitude" : "longitude",
                        text_escaped(payload->pool, part.text));
    if (fabs(degrees) > limit)
        payload_fault(payload, FAULT_BAD_VALUE, "%s should be from -%d to %d degrees", proto_registrar_get_name(hf),
                      limit, limit);
}

static void
show_longitude_first(const match_t *match)
{
    show_degrees(match->payload, hf_longitude, part_of(match, 1));
    show_degrees(match->payload, hf_latitude, part_of(match, 2));
}

static void
show_latitude_first(const match_t *match)
{
    show_degrees(match->payload, hf_latitude, part_of(match, 1));
    show_degrees(match->payload, hf_longitude, part_of(match, 2));
}

static void
read_coordinates(payload_t *payload, void (*show)(const match_t *match))
{
    const char *text = show_text(payload);

    if (!show_matches(payload, &coordinates_pattern, show))
        payload_fault(payload, FAULT_BAD_VALUE, "The position %s should be two numbers with a comma between them",
                      text_quoted(payload->pool, text));
    payload->offset = payload->end;
}

void
cat1_longitude_latitude(payload_t *payload)
{
    read_coordinates(payload, show_longitude_first);
}

void
cat1_latitude_longitude(payload_t *payload)
{
    read_coordinates(payload, show_latitude_first);
}

static void
read_float_degrees(payload_t *payload, int hf)
{
    uint32_t bits = payload_peek(payload, 0, 4);
    float number;

    memcpy(&number, &bits, sizeof bits);
    /* A float holds no more than five decimals of a degree. */
    payload_real(payload, hf, 4, round((double)number * 1e5) / 1e5, "°");
}

void
cat1_binary_coordinates(payload_t *payload)
{
    read_float_degrees(payload, hf_longitude);
    read_float_degrees(payload, hf_latitude);
}

static proto_tree *
add_entry(const match_t *match, int hf)
{
    part_t whole = part_of(match, 0);
    proto_item *item =
        proto_tree_add_none_format(match->payload->tree, hf, match->payload->tvb, whole.start, whole.length, "%s: %s",
                                   proto_registrar_get_name(hf), text_escaped(match->payload->pool, whole.text));

    return proto_item_add_subtree(item, ett_entry);
}

static void
add_unsigned(const match_t *match, proto_tree *tree, int hf, int index, unsigned base)
{
    part_t part = part_of(match, index);

    proto_tree_add_uint(tree, hf, match->payload->tvb, part.start, part.length,
                        (uint32_t)g_ascii_strtoull(part.text, NULL, base));
}

static void
add_signal(const match_t *match, proto_tree *tree, int hf, int index)
{
    part_t part = part_of(match, index);

    proto_tree_add_int(tree, hf, match->payload->tvb, part.start, part.length,
                       (int32_t)g_ascii_strtoll(part.text, NULL, 10));
}

static void
show_access_point(const match_t *match)
{
    proto_tree *tree = add_entry(match, hf_access_point);
    part_t part = part_of(match, 1);
    const char *digits = part.text;
    uint8_t bssid[FT_ETHER_LEN];

    for (size_t i = 0; i < sizeof bssid; i++, digits += 2) {
        digits += *digits == ':';
        bssid[i] = (uint8_t)(g_ascii_xdigit_value(digits[0]) << 4 | g_ascii_xdigit_value(digits[1]));
    }
    proto_tree_add_ether(tree, hf_bssid, match->payload->tvb, part.start, part.length, bssid);
    add_signal(match, tree, hf_access_point_rssi, 2);
}

/* The list's punctuation differs between firmware versions, so only the pairs are looked for. */
void
cat1_access_points(payload_t *payload)
{
    show_text(payload);
    if (payload->tree)
        show_matches(payload, &access_point_pattern, show_access_point);
    payload->offset = payload->end;
}

static proto_tree *
add_cell(const match_t *match, unsigned base)
{
    proto_tree *tree = add_entry(match, hf_cell);

    add_unsigned(match, tree, hf_mcc, 1, 10);
    add_unsigned(match, tree, hf_mnc, 2, 10);
    add_unsigned(match, tree, hf_lac, 3, base);
    add_unsigned(match, tree, hf_cell_id, 4, base);
    return tree;
}

static void
show_hex_cell(const match_t *match)
{
    add_cell(match, 16);
}

static void
show_decimal_cell(const match_t *match)
{
    add_signal(match, add_cell(match, 10), hf_cell_rssi, 5);
}

/* One cell in hex up to protocol 1.0.7, and a decimal list since. */
void
cat1_cells(payload_t *payload)
{
    const char *text = show_text(payload);

    if (*text)
        payload_append_info(payload, "%s", text_escaped(payload->pool, text));
    if (payload->tree) {
        show_matches(payload, &hex_cell_pattern, show_hex_cell);
        show_matches(payload, &decimal_cell_pattern, show_decimal_cell);
    }
    payload->offset = payload->end;
}

static hf_register_info fields[] = {
    { &hf_text,
      { "Position", "mculink.tuya_cat1.position", FT_STRING, BASE_NONE, NULL, 0, "As the module wrote it", HFILL } },
    { &hf_latitude,
      { "Latitude", "mculink.tuya_cat1.gnss.latitude", FT_DOUBLE, BASE_NONE, NULL, 0, "In degrees", HFILL } },
    { &hf_longitude,
      { "Longitude", "mculink.tuya_cat1.gnss.longitude", FT_DOUBLE, BASE_NONE, NULL, 0, "In degrees", HFILL } },
    { &hf_access_point, { "Access point", "mculink.tuya_cat1.wifi.ap", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_bssid, { "MAC address", "mculink.tuya_cat1.wifi.bssid", FT_ETHER, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_access_point_rssi,
      { "Signal strength", "mculink.tuya_cat1.wifi.rssi", FT_INT16, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_dbm), 0,
        NULL, HFILL } },
    { &hf_cell, { "Cell", "mculink.tuya_cat1.lbs.cell", FT_NONE, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_mcc, { "Mobile country code", "mculink.tuya_cat1.lbs.mcc", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_mnc, { "Mobile network code", "mculink.tuya_cat1.lbs.mnc", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_lac, { "Location area code", "mculink.tuya_cat1.lbs.lac", FT_UINT32, BASE_DEC_HEX, NULL, 0, NULL, HFILL } },
    { &hf_cell_id, { "Cell id", "mculink.tuya_cat1.lbs.cell_id", FT_UINT32, BASE_DEC_HEX, NULL, 0, NULL, HFILL } },
    { &hf_cell_rssi,
      { "Signal strength", "mculink.tuya_cat1.lbs.rssi", FT_INT16, BASE_DEC | BASE_UNIT_STRING, UNS(&spaced_dbm), 0,
        NULL, HFILL } },
};

const decoder_table_t cat1_places_table = { REGISTERS(fields), SUBTREES(&ett_entry) };
