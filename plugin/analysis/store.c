/* Holds a capture's records, in packet order and without the cost of an allocation each.
 *
 * Wireshark's p_add_proto_data() would cost a list node and a lookup key for each packet, more than the record
 * itself, and cannot be reached from a later frame, which must amend its request.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/store.h"

enum {
    RECORDS_PER_BLOCK = 1024,
    SAMPLES_PER_BLOCK = 4096,
};

static struct {
    GPtrArray *blocks; /* records never move, since they point at each other */
    size_t count;
    dp_sample_t *spare_samples;
    unsigned spare_sample_count;
} store;

void
store_close(void)
{
    g_clear_pointer(&store.blocks, g_ptr_array_unref);
    memset(&store, 0, sizeof store);
}

size_t
store_count(void)
{
    return store.count;
}

frame_record_t *
store_record(size_t index)
{
    return (frame_record_t *)store.blocks->pdata[index / RECORDS_PER_BLOCK] + index % RECORDS_PER_BLOCK;
}

/* A packet that a read filter drops leaves its number to the next one. Its records stay, as others point to them. */
void
store_begin_packet(const packet_info *pinfo)
{
    for (size_t i = store.count; i-- > 0;) {
        frame_record_t *record = store_record(i);

        if (record->number != pinfo->num || record_was_dropped(record) || pinfo->curr_proto_layer_num > 1)
            break;
        record->layer = 0;
    }
}

frame_record_t *
store_add(const packet_info *pinfo)
{
    if (!store.blocks)
        store.blocks = g_ptr_array_new();
    if (store.count % RECORDS_PER_BLOCK == 0)
        g_ptr_array_add(store.blocks, wmem_alloc_array(wmem_file_scope(), frame_record_t, RECORDS_PER_BLOCK));

    frame_record_t *record = store_record(store.count++);
    *record = (frame_record_t){ .number = pinfo->num, .layer = pinfo->curr_proto_layer_num };
    return record;
}

static bool
is_after(const frame_record_t *record, const packet_info *pinfo)
{
    return record->number != pinfo->num ? record->number > pinfo->num : record->layer > pinfo->curr_proto_layer_num;
}

record_range_t
store_find(const packet_info *pinfo)
{
    size_t low = 0;
    size_t end = store.count;

    /* On the first pass the packet's records are the last, and need no search. */
    if (end > 0 && !is_after(store_record(end - 1), pinfo))
        low = end;
    while (low < end) {
        size_t middle = low + (end - low) / 2;

        if (is_after(store_record(middle), pinfo))
            end = middle;
        else
            low = middle + 1;
    }
    while (low > 0 && store_record(low - 1)->number == pinfo->num &&
           store_record(low - 1)->layer == pinfo->curr_proto_layer_num)
        low--;
    return (record_range_t){ low, end };
}

dp_sample_t *
store_samples(unsigned count)
{
    if (count > store.spare_sample_count) {
        store.spare_sample_count = MAX(count, SAMPLES_PER_BLOCK);
        store.spare_samples = wmem_alloc_array(wmem_file_scope(), dp_sample_t, store.spare_sample_count);
    }
    store.spare_sample_count -= count;
    store.spare_samples += count;
    return store.spare_samples - count;
}

record_extras_t *
record_extras(frame_record_t *record)
{
    if (!record->extras)
        record->extras = wmem_new0(wmem_file_scope(), record_extras_t);
    return record->extras;
}

finding_t *
record_add_finding(frame_record_t *record, const void *session, fault_t fault, const char *format, ...)
{
    finding_t **link = &record_extras(record)->findings;
    va_list arguments;

    while (*link)
        link = &(*link)->next;
    *link = wmem_new0(wmem_file_scope(), finding_t);
    (*link)->session = session;
    (*link)->fault = fault;
    va_start(arguments, format);
    (*link)->text = wmem_strdup_vprintf(wmem_file_scope(), format, arguments);
    va_end(arguments);
    return *link;
}

void
record_drop_finding(frame_record_t *record, fault_t fault)
{
    if (!record->extras)
        return;
    for (finding_t **link = &record->extras->findings; *link;) {
        if ((*link)->fault == fault && !(*link)->about_earlier)
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
}

void
record_discard_conclusions(frame_record_t *record, const void *session)
{
    record->request = record->response = NULL;
    record->sample_count = 0;
    if (!record->extras)
        return;
    record->extras->transfer = NULL;
    for (finding_t **link = &record->extras->findings; *link;) {
        if ((*link)->session == session)
            *link = (*link)->next;
        else
            link = &(*link)->next;
    }
}
