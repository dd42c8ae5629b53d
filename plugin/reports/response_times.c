/* -z mculink,srt: response times by command.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/response_times.h"

#include "reports/tap.h"

#include <epan/srt_table.h>

/* The GUI points into the table, so it must not grow. */
enum {
    ROWS = 512
};

static void
create_table(struct register_srt *srt _U_, GArray *tables)
{
    init_srt_table("mculink", NULL, tables, ROWS, "Command", NULL, NULL);
}

/* A command's row is that of its code. Its other sub-commands take rows above any code. */
static int
row_of(srt_stat_table *table, int code, const char *name)
{
    for (int row = code; row < ROWS; row = MAX(row + 1, ROWS / 2)) {
        if (!table->procedures[row].procedure)
            init_srt_table_row(table, row, name);
        if (strcmp(table->procedures[row].procedure, name) == 0)
            return row;
    }
    return code;
}

static void
add_reply(srt_stat_table *table, packet_info *pinfo, const frame_record_t *reply)
{
    const frame_record_t *request = reply->request;

    if (!record_has_response_time(reply) || !request->message || request->response != reply)
        return;

    nstime_t asked = nstime_from_ns(request->time_ns);
    add_srt_table_data(table, row_of(table, request->command, request->message->name), &asked, pinfo);
}

static tap_packet_status
add_replies(void *data, packet_info *pinfo, epan_dissect_t *edt _U_, const void *tapped, tap_flags_t flags _U_)
{
    const record_batch_t *batch = tapped;

    for (size_t i = 0; i < batch->count; i++)
        add_reply(g_array_index(((srt_data_t *)data)->srt_array, srt_stat_table *, 0), pinfo, batch->records[i]);
    return TAP_PACKET_REDRAW;
}

void
response_times_register(int proto)
{
    register_srt_table(proto, MCULINK_TAP, 1, add_replies, create_table, NULL);
}
