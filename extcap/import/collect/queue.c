/* Keeps packets until their place in the log's order is sure, and drops what a second logger repeats.
 *
 * A frame is complete only with its last byte, which can come many lines after another wire's frame began. So packets
 * wait here, sorted by the line that finished them, until no reassembler holds an earlier byte. Two more things are
 * worth waiting for: a twin that has the checksum which a rebuilt frame lacks, and a sign of whether the logger is the
 * module or only listens. Nothing waits once the queue is full, or once live input has paused.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/queue.h"

#include "wire/framing.h"
#include "wire/marks.h"

#define TWIN_WINDOW_NS (3 * NS_PER_SECOND)

enum {
    FULL_SIZE = 2 << 20,
    MAX_RECENT = 64,
    MAX_LOGGERS = 3, /* that are twins */
};

/* Whether the log comes from the module itself. The later values overrule the earlier. */
typedef enum {
    LOGGER_UNKNOWN,
    LOGGER_MODULE,
    LOGGER_SNIFFER,
} logger_t;

/* Reference-counted, since `waiting` and `recent` may both hold it. */
typedef struct {
    log_packet_t entry; /* owns its bytes */
    uint64_t place;
    const source_t *printed_by[MAX_LOGGERS];
    unsigned copies;
    GList waiting_link, recent_link;
} slot_t;

struct queue {
    GQueue waiting; /* by place */
    GQueue recent;  /* frames that another logger may yet print, oldest first */
    size_t size;
    slot_t *popped;
    logger_t logger;
    packet_counts_t counts;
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
    while (queue_pop(queue, UINT64_MAX, UINT64_MAX))
        continue;
    while (queue->recent.head)
        forget_oldest(queue);
    g_free(queue);
}

/* Only a module sends Tuya's empty heartbeat, so a logger that receives one listens to both wires. */
static logger_t
logger_shown(const log_packet_t *entry)
{
    static const uint8_t heartbeat[] = { 0x55, 0xaa, 0, 0, 0, 0, 0xff };
    const source_t *source = entry->source;

    if (!source->presumed || source->direction != DIRECTION_FROM_MCU)
        return source->twins ? LOGGER_MODULE : LOGGER_UNKNOWN;
    if (entry->length == sizeof heartbeat && memcmp(entry->bytes, heartbeat, sizeof heartbeat) == 0)
        return LOGGER_SNIFFER;
    return LOGGER_UNKNOWN;
}

/* From fields that a logger printed in place of the bytes. */
static bool
is_rebuilt(const log_packet_t *entry)
{
    return entry->marks & MARK_UNVERIFIED || entry->note;
}

/* A rebuilt frame with a note may have lost its end, and its length is then a guess. */
static bool
is_start_of(const log_packet_t *part, const log_packet_t *whole)
{
    const framing_t *framing = framing_named("tuya");
    size_t printed = part->length - (part->content == CONTENT_FRAME);

    return part->note && whole->length > printed && memcmp(part->bytes, whole->bytes, framing->length.offset) == 0 &&
           memcmp(part->bytes + framing->header_length, whole->bytes + framing->header_length,
                  printed - framing->header_length) == 0;
}

/* One source never repeats itself: two equal heartbeats from it are two frames. */
static bool
is_twin(const slot_t *slot, const log_packet_t *entry)
{
    const log_packet_t *first = &slot->entry;

    if (!g_str_equal(first->source->twins, entry->source->twins) ||
        first->source->direction != entry->source->direction)
        return false;
    for (unsigned i = 0; i < slot->copies; i++) {
        if (slot->printed_by[i] == entry->source || i + 1 == MAX_LOGGERS)
            return false;
    }
    return (first->length == entry->length && memcmp(first->bytes, entry->bytes, entry->length) == 0) ||
           is_start_of(first, entry) || is_start_of(entry, first);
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

/* The copy with a printed checksum is the better one. It takes the first one's place if that still waits. */
static void
merge_twin(queue_t *queue, slot_t *slot, const log_packet_t *entry)
{
    slot->printed_by[slot->copies++] = entry->source;
    if (!slot->waiting_link.data || !is_rebuilt(&slot->entry) || entry->content != CONTENT_FRAME)
        return;

    log_packet_t better = *entry;
    better.source = slot->entry.source;
    better.time = slot->entry.time;
    better.bytes = g_memdup2(entry->bytes, entry->length);
    queue->size += better.length - slot->entry.length;
    slot_clear(slot);
    slot->entry = better;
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

static slot_t *
insert(queue_t *queue, const log_packet_t *entry, uint64_t place)
{
    slot_t *slot = g_rc_box_new(slot_t);
    GList *before = queue->waiting.tail;

    *slot = (slot_t){ *entry, place, { entry->source }, 1, .waiting_link.data = slot };
    slot->entry.bytes = g_memdup2(entry->length ? entry->bytes : (const uint8_t *)"", MAX(entry->length, 1));
    while (before && ((slot_t *)before->data)->place > place)
        before = before->prev;
    g_queue_insert_after_link(&queue->waiting, before, &slot->waiting_link);
    queue->size += sizeof *slot + entry->length;
    return slot;
}

void
queue_push(queue_t *queue, const log_packet_t *entry, uint64_t place)
{
    bool may_repeat = entry->source->twins && entry->content != CONTENT_NOISE;
    logger_t logger = logger_shown(entry);

    queue->logger = MAX(queue->logger, logger);
    if (may_repeat && drop_as_twin(queue, entry))
        return;

    slot_t *slot = insert(queue, entry, place);
    packet_counts_add(&queue->counts, entry);
    if (may_repeat) {
        slot->recent_link.data = g_rc_box_acquire(slot);
        g_queue_push_tail_link(&queue->recent, &slot->recent_link);
    }
}

static bool
awaits_evidence(const queue_t *queue, const slot_t *slot)
{
    if (slot->entry.source->presumed)
        return queue->logger == LOGGER_UNKNOWN;
    return is_rebuilt(&slot->entry) && slot->recent_link.data;
}

const log_packet_t *
queue_pop(queue_t *queue, uint64_t settled, uint64_t overdue)
{
    slot_t *slot = g_queue_peek_head(&queue->waiting);

    slot_release(g_steal_pointer(&queue->popped));
    if (!slot)
        return NULL;

    bool may_wait = slot->place > overdue && !queue_is_full(queue);
    if (may_wait && (slot->place > settled || awaits_evidence(queue, slot)))
        return NULL;

    g_queue_pop_head_link(&queue->waiting)->data = NULL;
    queue->size -= sizeof *slot + slot->entry.length;
    queue->popped = slot;
    if (slot->entry.source->presumed && queue->logger != LOGGER_MODULE)
        slot->entry.direction = DIRECTION_UNKNOWN;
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
