/* Keeps packets until their place in the log's order is sure, and drops what a second logger repeats.
 *
 * A frame is complete only with its last byte, which can come many lines after another wire's frame began. So packets
 * wait here, sorted by the line that finished them, until no reassembler holds an earlier byte. A packet also waits
 * for what later lines can tell about it; see awaits_evidence(). Nothing waits once the queue is full, or once live
 * input has paused.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/queue.h"

#include "import/collect/frames.h"
#include "import/collect/observer.h"
#include "import/collect/rebuilt.h"
#include "wire/marks.h"

#define TWIN_WINDOW_NS (3 * NS_PER_SECOND)

enum {
    FULL_SIZE = 2 << 20,
    MAX_RECENT = 64,
    MAX_LOGGERS = 4, /* that are twins */
    MAX_INCOMPLETE = 8,
    LEAST_HABIT = 4, /* frames without a checksum, in a log that also has frames with one */
};

/* Reference-counted, since several of the queue's lists may hold it. */
typedef struct {
    log_packet_t entry; /* owns its bytes */
    places_t places;
    bool lacks_checksum;
    const source_t *printed_by[MAX_LOGGERS];
    unsigned copies;
    GList waiting_link, recent_link;
} slot_t;

struct queue {
    GQueue waiting;    /* by place */
    GQueue recent;     /* frames that another logger may yet print, oldest first */
    GQueue incomplete; /* those of `waiting` that await a payload */
    size_t size;
    slot_t *popped, *quotable;
    observer_t observer;
    packet_counts_t counts;
    uint64_t without_checksum;
};

static void
slot_clear(void *slot)
{
    g_free((void *)((slot_t *)slot)->entry.bytes);
}

static void
slot_release(slot_t *slot)
{
    if (slot)
        g_rc_box_release_full(slot, slot_clear);
}

static const uint8_t *
copy_bytes(const log_packet_t *entry)
{
    return entry->length > 0 ? g_memdup2(entry->bytes, entry->length) : g_malloc0(1);
}

static void
forget_oldest(queue_t *queue)
{
    slot_t *slot = g_queue_pop_head_link(&queue->recent)->data;

    slot->recent_link.data = NULL;
    slot_release(slot);
}

queue_t *
queue_new(void)
{
    return g_new0(queue_t, 1);
}

void
queue_free(queue_t *queue)
{
    while (queue_pop(queue, UINT64_MAX, UINT64_MAX, &(places_t){ 0 }))
        continue;
    while (queue->recent.head)
        forget_oldest(queue);
    slot_release(queue->quotable);
    g_free(queue);
}

static bool
has_same_bytes(const log_packet_t *first, const log_packet_t *second)
{
    return first->length == second->length && memcmp(first->bytes, second->bytes, first->length) == 0;
}

/* The wires that one logger names are not each other's twins. */
static const source_t *
logger_of(const source_t *source)
{
    return source->model ? source->model : source;
}

/* One logger never repeats itself: two equal heartbeats from it are two frames. */
static bool
is_twin(const slot_t *slot, const log_packet_t *entry)
{
    const log_packet_t *first = &slot->entry;

    if (first->source->direction != entry->source->direction || slot->copies == MAX_LOGGERS)
        return false;
    for (unsigned i = 0; i < slot->copies; i++) {
        if (slot->printed_by[i] == logger_of(entry->source))
            return false;
    }
    if (!g_str_equal(first->source->twins, entry->source->twins))
        return false;
    return has_same_bytes(first, entry) || rebuilt_is_same_frame(first, entry);
}

static void
forget_stale(queue_t *queue, const log_time_t *now)
{
    while (queue->recent.head) {
        const log_time_t *then = &((slot_t *)queue->recent.head->data)->entry.time;

        if (queue->recent.length < MAX_RECENT && then->jumps == now->jumps && now->ns - then->ns <= TWIN_WINDOW_NS)
            break;
        forget_oldest(queue);
    }
}

/* For a slot that still waits. It keeps its source and its time. */
static void
replace_entry(queue_t *queue, slot_t *slot, log_packet_t better)
{
    better.source = slot->entry.source;
    better.time = slot->entry.time;
    better.bytes = copy_bytes(&better);
    queue->size += better.length - slot->entry.length;
    slot_clear(slot);
    slot->entry = better;
}

/* Each copy gives what it knows better: the printed bytes, or a direction that is sure. */
static void
merge_twin(queue_t *queue, slot_t *slot, const log_packet_t *entry)
{
    slot->printed_by[slot->copies++] = logger_of(entry->source);
    if (!slot->waiting_link.data)
        return;
    if (rebuilt_is(&slot->entry) && (entry->content == CONTENT_FRAME || slot->entry.marks & MARK_REJECTED))
        replace_entry(queue, slot, *entry);
    if (slot->entry.source->trust != DIRECTION_IS_SURE && entry->source->trust == DIRECTION_IS_SURE)
        slot->entry.source = entry->source;
}

static bool
drop_as_twin(queue_t *queue, const log_packet_t *entry)
{
    forget_stale(queue, &entry->time);
    for (GList *link = queue->recent.head; link; link = link->next) {
        if (is_twin(link->data, entry)) {
            merge_twin(queue, link->data, entry);
            return true;
        }
    }
    return false;
}

/* People note a frame, and under it or above it the command that sends it. */
static bool
drop_as_quotation(queue_t *queue, const log_packet_t *entry)
{
    slot_t *before = g_steal_pointer(&queue->quotable);
    bool is_copy = before && entry->source->has_notes && before->entry.source->quotes != entry->source->quotes &&
                   has_same_bytes(&before->entry, entry);

    slot_release(before);
    return is_copy;
}

static slot_t *
insert(queue_t *queue, const log_packet_t *entry, places_t places)
{
    slot_t *slot = g_rc_box_new(slot_t);
    GList *before = queue->waiting.tail;

    *slot =
        (slot_t){ *entry, places, .printed_by = { logger_of(entry->source) }, .copies = 1, .waiting_link.data = slot };
    slot->entry.bytes = copy_bytes(entry);
    while (before && ((slot_t *)before->data)->places.last > places.last)
        before = before->prev;
    g_queue_insert_after_link(&queue->waiting, before, &slot->waiting_link);
    queue->size += sizeof *slot + entry->length;
    return slot;
}

void
queue_push(queue_t *queue, const log_packet_t *entry, places_t places)
{
    bool may_repeat = entry->source->twins && entry->content != CONTENT_NOISE;

    observer_add(&queue->observer, entry);
    if (drop_as_quotation(queue, entry) || (may_repeat && drop_as_twin(queue, entry)))
        return;

    slot_t *slot = insert(queue, entry, places);
    packet_counts_add(&queue->counts, entry);
    slot->lacks_checksum =
        entry->marks & MARK_CUT && !entry->source->firmware && frames_lack_only_checksum(entry->bytes, entry->length);
    queue->without_checksum += slot->lacks_checksum;
    if (entry->source->has_notes)
        queue->quotable = g_rc_box_acquire(slot);
    if (entry->awaits_payload && queue->incomplete.length < MAX_INCOMPLETE)
        g_queue_push_tail(&queue->incomplete, slot);
    if (may_repeat) {
        slot->recent_link.data = g_rc_box_acquire(slot);
        g_queue_push_tail_link(&queue->recent, &slot->recent_link);
    }
}

void
queue_supply_payload(queue_t *queue, const uint8_t *payload, size_t length)
{
    uint8_t buffer[REBUILT_MAX_LENGTH];

    for (GList *link = queue->incomplete.head; link; link = link->next) {
        slot_t *slot = link->data;
        log_packet_t entry = slot->entry;

        if (entry.awaits_payload && rebuilt_complete(&entry, buffer, payload, length))
            replace_entry(queue, slot, entry);
    }
}

/* Some firmware logs every frame, or every frame of one wire, without its checksum: "got;55 aa 03 00 00 01 01".
 * But a few such frames among whole ones have rather lost a byte, and their payloads cannot be trusted. */
static bool
omits_checksums(const queue_t *queue)
{
    return queue->counts.frames == 0 || queue->without_checksum >= MAX(LEAST_HABIT, queue->counts.frames / 2);
}

/* Later lines can tell who the logger is, whether it omits checksums, and what a rebuilt frame lacks. */
static bool
awaits_evidence(const queue_t *queue, const slot_t *slot)
{
    if (observer_is_in_doubt(&queue->observer, &slot->entry) || slot->entry.awaits_payload)
        return true;
    if (slot->lacks_checksum)
        return queue->without_checksum < LEAST_HABIT;
    return rebuilt_is(&slot->entry) && slot->recent_link.data;
}

log_packet_t *
queue_pop(queue_t *queue, uint64_t settled, uint64_t overdue, places_t *places)
{
    slot_t *slot = g_queue_peek_head(&queue->waiting);

    slot_release(g_steal_pointer(&queue->popped));
    if (!slot)
        return NULL;

    bool may_wait = slot->places.last > overdue && !queue_is_full(queue);
    if (may_wait && (slot->places.last > settled || awaits_evidence(queue, slot)))
        return NULL;

    g_queue_pop_head_link(&queue->waiting)->data = NULL;
    g_queue_remove(&queue->incomplete, slot);
    queue->size -= sizeof *slot + slot->entry.length;
    queue->popped = slot;
    observer_apply(&queue->observer, &slot->entry);
    if (slot->lacks_checksum && omits_checksums(queue)) {
        slot->entry.marks |= MARK_NO_CHECKSUM;
        slot->entry.content = CONTENT_FRAME;
    }
    *places = slot->places;
    return &slot->entry;
}

const packet_counts_t *
queue_counts(const queue_t *queue)
{
    return &queue->counts;
}

bool
queue_is_full(const queue_t *queue)
{
    return queue->size >= FULL_SIZE;
}
