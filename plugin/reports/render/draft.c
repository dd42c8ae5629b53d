/* What the drafts for all firmwares share: comments, warnings and numbers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/draft.h"

#include <math.h>

#include "schema/schema.h"
#include "support/text.h"

enum {
    COMMENT_WIDTH = 100,
    DEVICE_NAME_LENGTH = 19, /* with a prefix, it fits a host name that has a MAC address added */
};

/* The dialects that these firmwares can speak, at least in part. */
typedef struct {
    const char *name;
    uint32_t usual_baud;
    bool is_low_power;
    bool differs; /* it has the frames of Tuya Wi-Fi, and other commands */
} known_dialect_t;

static const known_dialect_t known_dialects[] = {
    { "tuya_wifi", .usual_baud = 9600 },      { "tuya_lowpower", 9600, .is_low_power = true },
    { "fairland", 9600, .differs = true },    { "tuya_ble", 9600, .differs = true },
    { "tuya_cat1", 115200, .differs = true },
};

void
draft_line(draft_t *draft, const char *format, ...)
{
    va_list arguments;

    g_string_append_printf(draft->out, "%*s", draft->indent, "");
    va_start(arguments, format);
    g_string_append_vprintf(draft->out, format, arguments);
    va_end(arguments);
    g_string_append_c(draft->out, '\n');
}

/* YAML also ends a line at U+0085 and U+2028, so only what is visible is kept. */
void
draft_comment(draft_t *draft, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autoptr(GString) line = g_string_new("");
    for (const char *at = text; *at; at = g_utf8_next_char(at)) {
        gunichar c = g_utf8_get_char(at);

        if (c == ' ' && line->len + strcspn(at + 1, " ") >= COMMENT_WIDTH) {
            draft_line(draft, "%s %s", draft->firmware->comment, line->str);
            g_string_truncate(line, 0);
        } else {
            g_string_append_unichar(line, g_unichar_isgraph(c) && !g_unichar_isspace(c) ? c : ' ');
        }
    }
    draft_line(draft, "%s %s", draft->firmware->comment, line->str);
}

const char *
draft_title(draft_t *draft, const device_datapoint_t *datapoint)
{
    const char *name = datapoint->def.name ? datapoint->def.name : datapoint->def.description;

    return name ? name : wmem_strdup_printf(draft->pool, "Datapoint %u", datapoint->id);
}

const char *
draft_option(draft_t *draft, const device_datapoint_t *datapoint, int number)
{
    const char *label = dp_def_label(&datapoint->def, number);

    return label ? label : text_from_integer(draft->pool, number);
}

bool
draft_divides_by(const device_datapoint_t *datapoint, double divisor)
{
    return datapoint->def.addition == 0 && fabs(datapoint->def.ratio * divisor - 1) < 1e-9;
}

const char *
draft_plain_unit(const device_datapoint_t *datapoint)
{
    const char *unit = datapoint->def.unit ? datapoint->def.unit : "";

    if (g_str_equal(unit, "°C") || g_str_equal(unit, "℃"))
        return "C";
    return g_str_equal(unit, "°F") || g_str_equal(unit, "℉") ? "F" : unit;
}

bool
draft_is_humidity(const device_datapoint_t *datapoint)
{
    g_autofree char *name = g_ascii_strdown(datapoint->def.name ? datapoint->def.name : "", -1);

    return strstr(name, "humidity") && g_str_equal(draft_plain_unit(datapoint), "%");
}

const char *
draft_device_name(draft_t *draft)
{
    wmem_strbuf_t *name = wmem_strbuf_new(draft->pool, "");

    for (const char *c = draft->device.state->product_id; c && *c && name->len < DEVICE_NAME_LENGTH; c++) {
        if (g_ascii_isalnum(*c))
            wmem_strbuf_append_c(name, g_ascii_tolower(*c));
    }
    return wmem_strconcat(draft->pool, "tuya-", name->len ? name->str : "device", NULL);
}

static const char *
times(draft_t *draft, const char *verb, unsigned count)
{
    if (count == 0)
        return wmem_strconcat(draft->pool, "never ", verb, NULL);
    return count == 1 ? wmem_strconcat(draft->pool, verb, " once", NULL)
                      : wmem_strdup_printf(draft->pool, "%s %u times", verb, count);
}

bool
draft_introduce(draft_t *draft, const device_datapoint_t *datapoint)
{
    const datapoint_summary_t *seen = datapoint->seen;
    const char *name = datapoint->def.name;

    draft_comment(draft, "Datapoint %u%s%s, %s: %s, %s, last %s", datapoint->id, name ? ", " : "", name ? name : "",
                  val_to_str_const(datapoint->type, dp_type_names, "unknown"), times(draft, "set", seen->writes),
                  times(draft, "reported", seen->reports), schema_describe(draft->pool, seen->state, seen->last).text);
    if (datapoint->is_secret) {
        draft_comment(draft, "It is left out, since it holds a secret.");
        return false;
    }
    if (datapoint->has_other_type)
        draft_comment(draft, "Guess: this type, the commonest of those that it had on the wire.");
    if (datapoint->access_is_guess)
        draft_comment(draft, datapoint->is_writable ? "Guess: writable, by its use in the definition."
                                                    : "Guess: read-only, since nothing set it.");
    if (datapoint->type == DP_INT && datapoint->def.ratio == 1 && !datapoint->def.unit)
        draft_comment(draft, "Guess: unscaled, since no scale or unit is known.");
    return true;
}

void
draft_explain_baud(draft_t *draft)
{
    if (draft->baud_is_guess)
        draft_comment(draft, "Guess: %u baud, since the input does not give the rate. Tuya uses 9600 or 115200.",
                      draft->baud);
}

void
draft_explain_gpios(draft_t *draft)
{
    const link_state_t *state = draft->device.state;

    if (state->has_gpios)
        draft_comment(draft, "The MCU leaves the status LED (GPIO%u) and the reset button (GPIO%u) to the module.",
                      state->led_gpio, state->reset_gpio);
}

void
draft_explain_options(draft_t *draft, const device_datapoint_t *datapoint)
{
    if (datapoint->def.label_count == 0)
        draft_comment(draft, "Guess: the options go as far as the highest that was seen.");
    if (datapoint->def.choices)
        draft_comment(draft, "The definition does not say which number is which of: %s", datapoint->def.choices);
}

static bool
is_listed(const char *list, const char *code)
{
    g_auto(GStrv) codes = g_strsplit(list, " ", -1);
    g_autofree char *bare = g_strndup(code, 2);

    return g_strv_contains((const char *const *)codes, code) || g_strv_contains((const char *const *)codes, bare);
}

static void
warn_of_commands(draft_t *draft)
{
    const firmware_t *firmware = draft->firmware;

    FOR_EACH_ITEM (const frame_record_t, record, draft->device.commands) {
        const command_t *command = record->message ? record->message->command : NULL;
        const char *code = message_code_text(draft->pool, command ? command->code : record->command,
                                             command ? command->sub : (selector_t){ 0 });

        if (!is_listed(draft->is_low_power ? firmware->low_power_commands : firmware->commands, code))
            draft_comment(draft, "Warning: %s may lack command %s, %s (frame %u).", firmware->name, code,
                          command ? command->name : "which is unknown", record->number);
    }
}

static void
write_heading(draft_t *draft, const known_dialect_t *dialect, unsigned link_count)
{
    const link_state_t *state = draft->device.state;
    const char *name = draft->firmware->name, *problem = schema_choose(state).problem;

    draft_comment(draft, "A draft for %s, by mculink, from the traffic of %s%s. %s Check each guess first.", name,
                  state->product_id ? "product " : "an unnamed product",
                  state->product_id ? text_quoted(draft->pool, state->product_id) : "", draft->firmware->use);
    if (link_count > 1)
        draft_comment(draft, "Warning: the capture has %u links. This is the one with the most datapoints.",
                      link_count);
    if (dialect->differs)
        draft_comment(draft, "Warning: %s speaks Tuya Wi-Fi, and this link is %s, whose commands differ.", name,
                      state->dialect->title);
    warn_of_commands(draft);
    if (problem)
        draft_comment(draft, "Warning: no names are known. %s.", problem);
    if (!draft->device.module_was_heard)
        draft_comment(draft, "Warning: the module was not heard, so the capture cannot show what is writable.");
    if (wmem_list_count(draft->device.datapoints) == 0)
        draft_comment(draft, "Warning: no datapoints were seen. Capture the device from power-up.");
    g_string_append_c(draft->out, '\n');
}

static void
list_unseen(draft_t *draft)
{
    wmem_strbuf_t *list = wmem_strbuf_new(draft->pool, "");

    FOR_EACH_ITEM (const dp_def_t, def, draft->device.unseen)
        wmem_strbuf_append_printf(list, "%s%s(%u)", list->len ? ", " : "", def->name ? def->name : "", def->id);
    if (list->len == 0)
        return;
    g_string_append_c(draft->out, '\n');
    draft_comment(draft, "In the definition but not in the capture, and so left out: %s", list->str);
}

static const known_dialect_t *
find_dialect(const dialect_t *dialect, const firmware_t *firmware)
{
    for (size_t i = 0; i < array_length(known_dialects); i++) {
        if (g_str_equal(known_dialects[i].name, dialect->name))
            return known_dialects[i].is_low_power && !firmware->low_power_commands ? NULL : &known_dialects[i];
    }
    return NULL;
}

static const link_summary_t *
richest_link(wmem_list_t *links)
{
    const link_summary_t *best = NULL;

    FOR_EACH_ITEM (const link_summary_t, link, links) {
        if (link->state && (!best || wmem_list_count(link->datapoints) > wmem_list_count(best->datapoints)))
            best = link;
    }
    return best;
}

void
draft_write(page_t *page, wmem_list_t *links, const firmware_t *firmware)
{
    const link_summary_t *link = richest_link(links);

    if (!link) {
        g_string_append(page->text, "No draft: the capture has no valid frame; 'mculink check' says why.\n");
        return;
    }

    const known_dialect_t *dialect = find_dialect(link->state->dialect, firmware);
    if (!dialect) {
        g_string_append_printf(page->text, "No draft: %s does not speak this link's dialect, %s (%s).\n",
                               firmware->name, link->state->dialect->title, link->state->dialect->name);
        return;
    }

    draft_t draft = { .page = page,
                      .pool = page->pool,
                      .firmware = firmware,
                      .device = device_summarise(&link->link, link->datapoints),
                      .is_low_power = dialect->is_low_power,
                      .baud = link->traffic.baud ? link->traffic.baud : dialect->usual_baud,
                      .baud_is_guess = link->traffic.baud == 0,
                      .out = page->text };
    write_heading(&draft, dialect, wmem_list_count(links));
    firmware->write(&draft);
    list_unseen(&draft);
}
