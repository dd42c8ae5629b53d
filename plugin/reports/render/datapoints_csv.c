/* -z mculink,datapoints_csv: the datapoint table for a spreadsheet.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/render/datapoints_csv.h"

#include <epan/strutil.h>

#include "reports/render/datapoint_data.h"
#include "schema/schema.h"

/* A spreadsheet runs a cell that starts with = + - or @ as a formula, even in quotes or after spaces, and an apostrophe
 * stops that. Where the list separator is a semicolon, a cell starts after each one of those too. */
static void
add_text(page_t *page, const char *text)
{
    const char *escaped = format_text(page->pool, (const void *)text, strlen(text));

    g_string_append(page->text, ",\"");
    for (const char *c = escaped; *c; c++) {
        bool starts_cell = c == escaped || c[-1] == ';';
        char first = starts_cell ? c[strspn(c, " \"")] : '\0';

        if (first && strchr("=+-@", first))
            g_string_append_c(page->text, '\'');
        if (*c == '"')
            g_string_append_c(page->text, '"');
        g_string_append_c(page->text, *c);
    }
    g_string_append_c(page->text, '"');
}

static void
add_optional_text(page_t *page, const char *text)
{
    if (text)
        add_text(page, text);
    else
        g_string_append_c(page->text, ',');
}

/* Bare hex digits would be read as a number, 0012 as 12 and 1e10 as ten billion. */
static void
add_value(page_t *page, const datapoint_summary_t *row, const dp_value_t *value)
{
    datapoint_datum_t datum = value ? datapoint_datum(page->pool, row, value) : (datapoint_datum_t){ "", true };

    if (!datum.text)
        add_text(page, "(secret)");
    else if (datum.is_number)
        g_string_append_printf(page->text, ",%s", datum.text);
    else if (value && (value->type == DP_RAW || value->type == DP_STRUCT) && value->length > 0)
        g_string_append_printf(page->text, ",0x%s", datum.text);
    else
        add_text(page, datum.text);
}

static void
add_row(page_t *page, const datapoint_summary_t *row, unsigned link)
{
    dp_def_t def = schema_agreed(row->state, row->last);
    const datapoint_changes_t *changes = datapoint_changes(row);

    g_string_append_printf(page->text, "%u", row->last->id);
    add_optional_text(page, def.name);
    g_string_append_printf(page->text, ",%s,%u,%u", val_to_str_const(row->last->type, dp_type_names, "unknown"),
                           row->writes, row->reports);
    add_value(page, row, row->lowest);
    add_value(page, row, row->highest);
    add_value(page, row, row->last);
    add_optional_text(page, def.unit);
    add_text(page, schema_describe(page->pool, row->state, row->last).text);
    g_string_append_printf(page->text, ",%u", changes->count);
    add_value(page, row, changes->last ? &changes->last->previous->value : NULL);
    add_value(page, row, changes->last ? &changes->last->value : NULL);
    g_string_append_c(page->text, ',');
    if (changes->last)
        g_string_append_printf(page->text, "%u", changes->last_frame);
    g_string_append_printf(page->text, ",%u\n", link);
}

void
datapoints_csv_write(page_t *page, wmem_list_t *links)
{
    unsigned link = 0;

    g_string_append(page->text, "id,name,type,set,reported,lowest,highest,last,unit,last_text,"
                                "changes,changed_from,changed_to,changed_in_frame,link\n");
    FOR_EACH_ITEM (const link_summary_t, summary, links) {
        link++;
        FOR_EACH_ITEM (const datapoint_summary_t, row, summary->datapoints)
            add_row(page, row, link);
    }
}
