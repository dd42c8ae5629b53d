/* -z mculink,esphome: a draft of an ESPHome configuration.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/draft_esphome.h"

#include <math.h>

#include "reports/render/draft.h"
#include "support/text.h"

enum {
    NAME_BYTES = 100, /* ESPHome takes 120, and 63 for a unit */
    UNIT_BYTES = 48,
    MAX_DECIMALS = 6,
    UART_RX_PIN = 10, /* of a BK7231 */
    UART_TX_PIN = 11,
    LAST_PIN = 28,
};

typedef enum {
    SECTION_TRIGGERS,
    SECTION_SWITCH,
    SECTION_NUMBER,
    SECTION_SELECT,
    SECTION_SENSOR,
    SECTION_BINARY_SENSOR,
    SECTION_TEXT_SENSOR,
    SECTION_COUNT
} section_t;

static const char *const section_keys[SECTION_COUNT] = {
    "  on_datapoint_update", "\nswitch", "\nnumber", "\nselect", "\nsensor", "\nbinary_sensor", "\ntext_sensor",
};

typedef struct {
    draft_t *draft;
    GString *sections[SECTION_COUNT];
    GHashTable *name_keys;
} writer_t;

/* ESPHome expands $name, ${…}, <% … %> and <# … #> even in quotes, and has no escape that all its versions know. */
static const char *
quoted(draft_t *draft, const char *text)
{
    wmem_strbuf_t *yaml = wmem_strbuf_new(draft->pool, "\"");

    for (const char *c = text; *c; c++) {
        bool starts_template = *c == '$' || (*c == '<' && (c[1] == '%' || c[1] == '#'));

        if (*c == '"' || *c == '\\')
            wmem_strbuf_append_c(yaml, '\\');
        wmem_strbuf_append_c(yaml, starts_template ? '_' : *c);
    }
    wmem_strbuf_append_c(yaml, '"');
    return wmem_strbuf_finalize(yaml);
}

/* ESPHome tells names apart by their ASCII letters and digits, so that 温度 and 湿度 are one. "None" means no name. */
static bool
claim_name(writer_t *writer, const char *name)
{
    wmem_strbuf_t *key = wmem_strbuf_new(writer->draft->pool, "");

    for (const char *c = name; *c; c++) {
        if (g_ascii_isalnum(*c))
            wmem_strbuf_append_c(key, g_ascii_tolower(*c));
    }
    return key->len > 0 && !g_str_equal(key->str, "none") && g_hash_table_add(writer->name_keys, key->str);
}

static void
write_name(writer_t *writer, const char *wanted, uint16_t id)
{
    wmem_allocator_t *pool = writer->draft->pool;
    const char *stem = g_strdelimit(wmem_strdup(pool, text_clipped(pool, wanted, NAME_BYTES)), "/", '-');
    const char *name = stem;

    for (unsigned number = id; !claim_name(writer, name); number++)
        name = wmem_strdup_printf(pool, "%s %u", stem, number);
    draft_line(writer->draft, "name: %s", quoted(writer->draft, name));
}

static void
turn_to(writer_t *writer, section_t section)
{
    writer->draft->out = writer->sections[section];
    writer->draft->indent = section == SECTION_TRIGGERS ? 4 : 2;
}

/* Leaves the draft ready for the entity's further keys. */
static void
begin_entity(writer_t *writer, section_t section, const device_datapoint_t *datapoint, const char *key)
{
    draft_t *draft = writer->draft;

    turn_to(writer, section);
    draft_introduce(draft, datapoint);
    draft_line(draft, "- platform: tuya");
    draft->indent += 2;
    write_name(writer, draft_title(draft, datapoint), datapoint->id);
    draft_line(draft, "%s: %u", key, datapoint->id);
}

/* YAML 1.1 takes 1e-05 for text, so there is no exponent. */
static void
write_number(draft_t *draft, const char *key, double number)
{
    char digits[G_ASCII_DTOSTR_BUF_SIZE];
    const char *text = text_from_double(draft->pool, number);

    draft_line(draft, "%s: %s", key,
               strchr(text, 'e') ? g_ascii_formatd(digits, sizeof digits, "%.12f", number) : text);
}

static void
write_unit(draft_t *draft, const device_datapoint_t *datapoint)
{
    const char *plain = draft_plain_unit(datapoint);
    bool is_degrees = *plain && !g_str_equal(plain, datapoint->def.unit);

    /* Home Assistant does not know the single characters ℃ and ℉. */
    if (*plain)
        draft_line(draft, "unit_of_measurement: %s",
                   quoted(draft, is_degrees ? wmem_strconcat(draft->pool, "°", plain, NULL)
                                            : text_clipped(draft->pool, plain, UNIT_BYTES)));
}

static bool
is_sane(double factor)
{
    return fabs(factor) >= 1e-9 && fabs(factor) <= 1e9;
}

/* A number shows the wire's value divided by `multiply`, and has no offset. */
static void
write_writable_value(writer_t *writer, const device_datapoint_t *datapoint)
{
    draft_t *draft = writer->draft;
    const dp_def_t *def = &datapoint->def;
    bool can_scale = def->ratio > 0 && is_sane(def->ratio) && def->addition == 0;
    double ratio = can_scale ? def->ratio : 1;

    begin_entity(writer, SECTION_NUMBER, datapoint, "number_datapoint");
    if (ratio != 1)
        write_number(draft, "multiply", 1 / ratio);
    if (can_scale)
        write_unit(draft, datapoint);
    else
        draft_comment(draft, "This is the wire's value, since a number cannot have the definition's scale or offset.");
    if (datapoint->range_is_guess)
        draft_comment(draft, "Guess: a range around the values that were seen.");
    write_number(draft, "min_value", datapoint->min * ratio);
    write_number(draft, "max_value", datapoint->max * ratio);
    write_number(draft, "step", CLAMP(def->step, 1, datapoint->max - datapoint->min) * ratio);
    if (datapoint->seen->reports == 0) {
        draft_line(draft, "datapoint_hidden:");
        draft_line(draft, "  datapoint_type: int");
    }
}

/* A sensor, unlike a number, shows the wire's value times `multiply`. */
static void
write_sensor(writer_t *writer, const device_datapoint_t *datapoint)
{
    draft_t *draft = writer->draft;
    const dp_def_t *def = &datapoint->def;
    bool has_ratio = def->ratio != 1 && is_sane(def->ratio), has_offset = is_sane(def->addition);

    begin_entity(writer, SECTION_SENSOR, datapoint, "sensor_datapoint");
    write_unit(draft, datapoint);
    draft_line(draft, "accuracy_decimals: %d", MIN(def->decimals, MAX_DECIMALS));
    if (has_ratio || has_offset)
        draft_line(draft, "filters:");
    if (has_ratio)
        write_number(draft, "  - multiply", def->ratio);
    if (has_offset)
        write_number(draft, "  - offset", def->addition);
}

static void
write_value(writer_t *writer, const device_datapoint_t *datapoint)
{
    (datapoint->is_writable ? write_writable_value : write_sensor)(writer, datapoint);
}

static void
write_bool(writer_t *writer, const device_datapoint_t *datapoint)
{
    if (datapoint->is_writable)
        begin_entity(writer, SECTION_SWITCH, datapoint, "switch_datapoint");
    else
        begin_entity(writer, SECTION_BINARY_SENSOR, datapoint, "sensor_datapoint");
}

/* A select finds the number by its text, so no two may have the same. */
static void
write_options(draft_t *draft, const device_datapoint_t *datapoint)
{
    g_autoptr(GHashTable) used = g_hash_table_new(g_str_hash, g_str_equal);

    for (int number = 0; number <= UINT8_MAX; number++) {
        if (!device_has_option(datapoint, number))
            continue;

        const char *text = draft_option(draft, datapoint, number);
        while (!g_hash_table_add(used, (void *)quoted(draft, text)))
            text = wmem_strdup_printf(draft->pool, "%s %d", text, number);
        if (datapoint->is_writable)
            draft_line(draft, "  %d: %s", number, quoted(draft, text));
        else
            draft_line(draft, "      - %s", quoted(draft, wmem_strdup_printf(draft->pool, "%d -> %s", number, text)));
    }
}

static void
write_enum(writer_t *writer, const device_datapoint_t *datapoint)
{
    draft_t *draft = writer->draft;

    if (datapoint->is_writable) {
        begin_entity(writer, SECTION_SELECT, datapoint, "enum_datapoint");
        draft_explain_options(draft, datapoint);
        draft_line(draft, "options:");
        write_options(draft, datapoint);
    } else if (datapoint->def.label_count > 0) {
        begin_entity(writer, SECTION_TEXT_SENSOR, datapoint, "sensor_datapoint");
        draft_line(draft, "filters:");
        draft_line(draft, "  - map:");
        write_options(draft, datapoint);
    } else {
        write_sensor(writer, datapoint);
    }
}

static void
write_bit(writer_t *writer, const device_datapoint_t *datapoint, int bit)
{
    draft_t *draft = writer->draft;
    const char *label = dp_def_label(&datapoint->def, bit), *title = draft_title(draft, datapoint);

    turn_to(writer, SECTION_TRIGGERS);
    draft_line(draft, "    - lambda: \"id(dp%u_bit%d).publish_state(x & %u);\"", datapoint->id, bit, 1U << bit);
    turn_to(writer, SECTION_BINARY_SENSOR);
    draft_line(draft, "- platform: template");
    draft->indent += 2;
    draft_line(draft, "id: dp%u_bit%d", datapoint->id, bit);
    write_name(writer,
               label ? wmem_strconcat(draft->pool, title, " ", label, NULL)
                     : wmem_strdup_printf(draft->pool, "%s bit %d", title, bit),
               datapoint->id);
}

/* A binary sensor has no mask, so a trigger feeds one for each bit that has a label or was ever set. */
static void
write_bitmap(writer_t *writer, const device_datapoint_t *datapoint)
{
    uint32_t bits = datapoint->seen->bits_seen;

    for (int bit = 0; bit < 32; bit++)
        bits |= dp_def_label(&datapoint->def, bit) ? 1U << bit : 0;
    write_sensor(writer, datapoint);
    if (bits == 0)
        return;
    turn_to(writer, SECTION_TRIGGERS);
    draft_line(writer->draft, "- sensor_datapoint: %u", datapoint->id);
    draft_line(writer->draft, "  datapoint_type: bitmask");
    draft_line(writer->draft, "  then:");
    for (int bit = 0; bit < 32; bit++) {
        if (bits >> bit & 1)
            write_bit(writer, datapoint, bit);
    }
}

static void
write_bytes(writer_t *writer, const device_datapoint_t *datapoint)
{
    begin_entity(writer, SECTION_TEXT_SENSOR, datapoint, "sensor_datapoint");
    if (datapoint->is_writable)
        draft_comment(writer->draft, "This only shows it. To set it, call set_%s_datapoint_value() in a lambda.",
                      datapoint->type == DP_RAW ? "raw" : "string");
}

/* The MCU names the pins of the module that it came with, which this board may use otherwise. */
static void
write_gpios(draft_t *draft)
{
    const link_state_t *state = draft->device.state;
    bool is_free = state->led_gpio <= LAST_PIN && state->led_gpio != UART_RX_PIN && state->led_gpio != UART_TX_PIN;

    draft_explain_gpios(draft);
    if (is_free)
        draft_line(draft, "status_pin: %u", state->led_gpio);
    else
        draft_comment(draft, "Once the board is right, add status_pin: %u", state->led_gpio);
}

static void
write_opening(draft_t *draft)
{
    draft_line(draft, "esphome:\n  name: %s\n", draft_device_name(draft));
    draft_comment(draft, "Guess: a capture does not show the board. Its name is printed on the module.");
    draft_line(draft, "bk72xx:\n  board: cb3s\n");
    draft_comment(draft, "The log must stay off the MCU's port.");
    draft_line(draft, "logger:\n  baud_rate: 0\n");
    draft_line(draft, "wifi:\n  ssid: !secret wifi_ssid\n  password: !secret wifi_password\n");
    draft_line(draft, "api:\n\nota:\n  - platform: esphome\n");
    if (draft->device.asks_time) {
        draft_comment(draft, "The MCU asks for the time.");
        draft_line(draft, "time:\n  - platform: homeassistant\n    id: time_source\n");
    }
    draft_line(draft, "uart:");
    draft->indent = 2;
    draft_comment(draft, "Guess: the pins that most modules use.");
    draft_line(draft, "tx_pin: TX1");
    draft_line(draft, "rx_pin: RX1");
    draft_explain_baud(draft);
    draft_line(draft, "baud_rate: %u\n\ntuya:", draft->baud);
    draft_line(draft, "id: tuya_mcu");
    if (draft->device.asks_time)
        draft_line(draft, "time_id: time_source");
    if (draft->device.state->has_gpios)
        write_gpios(draft);
}

static void
write_datapoint(writer_t *writer, const device_datapoint_t *datapoint)
{
    static void (*const by_type[])(writer_t *, const device_datapoint_t *) = {
        [DP_RAW] = write_bytes,    [DP_BOOL] = write_bool, [DP_INT] = write_value,
        [DP_STRING] = write_bytes, [DP_ENUM] = write_enum, [DP_BITMAP] = write_bitmap,
    };

    if (!datapoint->is_secret && datapoint->type < array_length(by_type))
        by_type[datapoint->type](writer, datapoint);
}

static void
write_esphome(draft_t *draft)
{
    g_autoptr(GHashTable) name_keys = g_hash_table_new(g_str_hash, g_str_equal);
    writer_t writer = { draft, .name_keys = name_keys };
    GString *page = draft->out;

    write_opening(draft);
    for (int i = 0; i < SECTION_COUNT; i++)
        writer.sections[i] = g_string_new("");
    FOR_EACH_ITEM (const device_datapoint_t, datapoint, draft->device.datapoints)
        write_datapoint(&writer, datapoint);
    for (int i = 0; i < SECTION_COUNT; i++) {
        if (writer.sections[i]->len > 0)
            g_string_append_printf(page, "%s:\n%s", section_keys[i], writer.sections[i]->str);
        g_string_free(writer.sections[i], TRUE);
    }
    draft->out = page;
    draft->indent = 0;
    FOR_EACH_ITEM (const device_datapoint_t, datapoint, draft->device.datapoints) {
        if (datapoint->is_secret)
            draft_introduce(draft, datapoint);
    }
}

void
draft_esphome_write(page_t *page, wmem_list_t *links)
{
    /* Commands 04, 05 and 0c are left out, since only versions from 2025 and 2026 answer them. */
    static const firmware_t esphome = {
        .name = "ESPHome",
        .comment = "#",
        .use = "It needs wifi_ssid and wifi_password in secrets.yaml.",
        .commands = "00 01 02 03 06 07 08 0e 1c 22 24 2b 34/04",
        .write = write_esphome,
    };

    draft_write(page, links, &esphome);
}
