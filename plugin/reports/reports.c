/* Offers each report to tshark's -z option and to the GUI's Statistics menu.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/reports.h"

#include "reports/datapoint_window.h"
#include "reports/expectations.h"
#include "reports/render/check_json.h"
#include "reports/render/check_junit.h"
#include "reports/render/check_text.h"
#include "reports/render/datapoints_csv.h"
#include "reports/render/datapoints_json.h"
#include "reports/render/datapoints_text.h"
#include "reports/render/draft_esphome.h"
#include "reports/render/draft_openbeken.h"
#include "reports/render/draft_tasmota.h"
#include "reports/response_times.h"
#include "support/report_option.h"

#include <epan/funnel.h>
#include <epan/stat_tap_ui.h>
#include <epan/tap.h>
#include <stdio.h>
#include <stdlib.h>
#include <wsutil/report_message.h>

typedef struct {
    const char *option;
    const char *title; /* of its window; NULL if it has none */
    /* One of these three: */
    void (*write_capture)(page_t *page, const capture_summary_t *capture);
    void (*write_links)(page_t *page, wmem_list_t *links); /* of link_summary_t */
    void (*write_link)(page_t *page, const link_summary_t *summary);
} report_kind_t;

static const report_kind_t kinds[] = {
    { "mculink,check", "mculink Check", .write_capture = check_text_write },
    { "mculink,json", .write_capture = check_json_write },
    { "mculink,junit", .write_capture = check_junit_write },
    { "mculink,datapoints", .write_link = datapoints_text_write_link },
    { "mculink,datapoints_csv", .write_links = datapoints_csv_write },
    { "mculink,datapoints_json", .write_links = datapoints_json_write },
    { "mculink,markers", "mculink Markers", .write_link = datapoints_text_write_markers },
    { "mculink,esphome", .write_links = draft_esphome_write },
    { "mculink,openbeken", .write_links = draft_openbeken_write },
    { "mculink,tasmota", .write_links = draft_tasmota_write },
};

typedef struct {
    GPtrArray *records;
    wire_facts_t wires;
} gathered_link_t;

/* One running report. It gathers records and writes at the end, when later frames have amended them. */
typedef struct {
    const report_kind_t *kind;
    GPtrArray *links; /* of gathered_link_t; NULL for one that no record has come of */
    size_t record_count;
    bool is_filtered;
    bool has_packets;             /* of any protocol */
    bool has_lost_records;        /* tshark -M has started afresh */
    funnel_text_window_t *window; /* NULL for standard output */
} listener_t;

static GSList *listeners;
static size_t (*count_all_records)(void);

static void
free_link(void *data)
{
    gathered_link_t *link = data;

    if (link)
        g_ptr_array_unref(link->records);
    g_free(link);
}

static void
reset(void *data)
{
    listener_t *listener = data;

    g_ptr_array_set_size(listener->links, 0);
    listener->record_count = 0;
    listener->has_packets = false;
}

/* Records die with their file, which a window can outlive. */
static void
forget_records(void)
{
    for (GSList *entry = listeners; entry; entry = entry->next) {
        listener_t *listener = entry->data;

        listener->has_lost_records |= !listener->window && listener->record_count > 0;
        reset(listener);
    }
}

static tap_packet_status
notice_packet(void *has_packets, packet_info *pinfo _U_, epan_dissect_t *edt _U_, const void *tapped _U_,
              tap_flags_t flags _U_)
{
    *(bool *)has_packets = true;
    return TAP_PACKET_DONT_REDRAW;
}

static tap_packet_status
gather(void *data, packet_info *pinfo _U_, epan_dissect_t *edt _U_, const void *tapped, tap_flags_t flags _U_)
{
    GPtrArray *links = ((listener_t *)data)->links;
    const record_batch_t *batch = tapped;
    uint32_t link = batch->records[0]->link;

    if (link >= links->len)
        g_ptr_array_set_size(links, (int)link + 1);
    if (!links->pdata[link])
        links->pdata[link] = g_memdup2(&(gathered_link_t){ .records = g_ptr_array_new() }, sizeof(gathered_link_t));

    gathered_link_t *gathered = links->pdata[link];
    ((listener_t *)data)->record_count += batch->count;
    gathered->wires.lacks_marks |= batch->wire.lacks_marks;
    gathered->wires.marks |= batch->wire.marks;
    gathered->wires.has_two_ports |= batch->wire.has_two_ports;
    gathered->wires.baud = MAX(gathered->wires.baud, batch->wire.baud);
    for (size_t i = 0; i < batch->count; i++)
        g_ptr_array_add(gathered->records, (void *)batch->records[i]);
    return TAP_PACKET_REDRAW;
}

/* `gathered` is NULL for an empty capture. */
static link_summary_t *
summarise(const listener_t *listener, page_t *page, const gathered_link_t *gathered, coverage_t coverage)
{
    link_records_t link = { .is_part = coverage != COVERAGE_WHOLE, .pool = page->pool };

    link.is_filtered = listener->is_filtered || link.is_part;

    if (gathered) {
        link.records = (const frame_record_t *const *)gathered->records->pdata;
        link.count = gathered->records->len;
        link.wires = gathered->wires;
    }
    return link_summarise(&link);
}

/* A read filter drops packets after they were analysed, so the tap then gets fewer records than there are. */
static coverage_t
coverage_of(const listener_t *listener)
{
    if (listener->has_lost_records || (!listener->is_filtered && listener->record_count < count_all_records()))
        return COVERAGE_PART;
    return listener->has_packets && count_all_records() == 0 ? COVERAGE_NO_LINK : COVERAGE_WHOLE;
}

static void
write_report(const report_kind_t *kind, page_t *page, capture_summary_t *capture)
{
    capture_judge(capture, page->pool);
    if (kind->write_capture) {
        kind->write_capture(page, capture);
    } else if (kind->write_links) {
        kind->write_links(page, capture->links);
    } else {
        FOR_EACH_ITEM (const link_summary_t, link, capture->links) {
            page_start_link(page, wmem_list_count(capture->links) > 1 ? link->number : 0, link->first_frame);
            kind->write_link(page, link);
        }
    }
}

static void
draw(void *data)
{
    const listener_t *listener = data;
    page_t page = { g_string_new(NULL), wmem_allocator_new(WMEM_ALLOCATOR_SIMPLE), .wraps = !listener->window };
    capture_summary_t capture = { wmem_list_new(page.pool), expectations_get(), .coverage = coverage_of(listener) };

    for (unsigned i = 0; i < listener->links->len; i++) {
        if (listener->links->pdata[i])
            wmem_list_append(capture.links, summarise(listener, &page, listener->links->pdata[i], capture.coverage));
    }
    if (listener->links->len == 0 && !(capture.coverage && listener->kind->write_capture))
        wmem_list_append(capture.links, summarise(listener, &page, NULL, capture.coverage));
    write_report(listener->kind, &page, &capture);
    if (listener->window)
        funnel_get_funnel_ops()->set_text(listener->window, page.text->str);
    else
        printf("%s", page.text->str);
    g_string_free(page.text, TRUE);
    wmem_destroy_allocator(page.pool);
}

static void
finish(void *data)
{
    listener_t *listener = data;

    listeners = g_slist_remove(listeners, listener);
    g_ptr_array_unref(listener->links);
    g_free(listener);
}

/* Returns NULL, with a message to the user, if the filter is wrong. */
static listener_t *
start_listening(const report_kind_t *kind, const char *filter)
{
    listener_t *listener = g_new0(listener_t, 1);
    GString *error =
        register_tap_listener(MCULINK_TAP, listener, filter, TL_REQUIRES_NOTHING, reset, gather, draw, finish);

    if (!error)
        error = register_tap_listener("frame", &listener->has_packets, NULL, TL_REQUIRES_NOTHING, NULL, notice_packet,
                                      NULL, NULL);

    if (error) {
        report_failure("-z %s: %s", kind->option, error->str);
        g_string_free(error, TRUE);
        g_free(listener);
        return NULL;
    }

    listener->kind = kind;
    listener->is_filtered = filter != NULL;
    listener->links = g_ptr_array_new_with_free_func(free_link);
    listeners = g_slist_prepend(listeners, listener);
    return listener;
}

/* `argument` is the option, perhaps with a comma and a filter after it. */
static compat_tap_init_t
start_option(const char *argument, void *kind)
{
    const char *rest = report_option_rest(argument, ((const report_kind_t *)kind)->option);

    if (!start_listening(kind, *rest ? rest : NULL))
        exit(EXIT_FAILURE);
    return COMPAT_TAP_STARTED;
}

static void
stop_listening(void *data)
{
    remove_tap_listener(&((listener_t *)data)->has_packets);
    remove_tap_listener(data);
}

static void
open_window(void *kind)
{
    const funnel_ops_t *ops = funnel_get_funnel_ops();
    listener_t *listener = start_listening(kind, NULL);

    if (!listener)
        return;

    listener->window = ops->new_text_window(ops->ops_id, listener->kind->title);
    ops->set_close_cb(listener->window, stop_listening, listener);
    draw(listener);
    ops->retap_packets(ops->ops_id);
}

void
reports_register(int proto, size_t (*count_records)(void))
{
    count_all_records = count_records;
    expectations_register();
    for (size_t i = 0; i < array_length(kinds); i++) {
        void *kind = (void *)&kinds[i];
        stat_tap_ui option = { .cli_string = kinds[i].option, .tap_init_cb = start_option };

        register_stat_tap_ui(&option, kind);
        if (kinds[i].title)
            funnel_register_menu(kinds[i].title, REGISTER_PACKET_STAT_GROUP_UNSORTED, open_window, kind, NULL, false);
    }
    register_cleanup_routine(forget_records);
    response_times_register(proto);
    datapoint_window_register();
}
