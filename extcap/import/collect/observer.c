/* Works out what part the firmware that wrote a log plays in the link.
 *
 * A log of a bare UART says only "sent" and "received". The firmware is mostly the module, but it may stand in for the
 * MCU, pass frames on between the two, or only listen. A few frames that one side alone ever sends tell these apart.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/collect/observer.h"

#include "import/collect/frames.h"
#include "wire/marks.h"

typedef enum {
    PART_UNKNOWN,
    PART_LISTENER,
    PART_MODULE,
    PART_MCU,
    PART_SECOND_MODULE, /* it is a module, and so is the other end */
} part_t;

enum {
    ANY_VERSION = -1,
    LEAST_PRODUCT_INFO = 8,
    LEAST_DATAPOINT = 5,
};

/* Heartbeats, queries, product info and reports, whose senders are the same in every dialect of their framing. */
static const struct {
    const char *framing;
    int version;
    uint8_t command;
    uint16_t least_length, most_length;
    direction_t sender;
} signatures[] = {
    { "tuya", 0, 0x00, 0, 0, DIRECTION_FROM_MODULE },
    { "tuya", ANY_VERSION, 0x00, 1, 1, DIRECTION_FROM_MCU },
    { "tuya", 0, 0x01, 0, 0, DIRECTION_FROM_MODULE },
    { "tuya", 3, 0x01, LEAST_PRODUCT_INFO, WIRE_MAX_LENGTH, DIRECTION_FROM_MCU },
    { "tuya", 3, 0x07, LEAST_DATAPOINT, WIRE_MAX_LENGTH, DIRECTION_FROM_MCU },
    { "tuya", 0, 0x08, 0, 0, DIRECTION_FROM_MODULE },
    { "tuya_zigbee", 2, 0x01, 0, 0, DIRECTION_FROM_MODULE },
    { "tuya_zigbee", 2, 0x01, LEAST_PRODUCT_INFO, WIRE_MAX_LENGTH, DIRECTION_FROM_MCU },
    { "gizwits", ANY_VERSION, 0x07, 0, 0, DIRECTION_FROM_MODULE },
    { "gizwits", ANY_VERSION, 0x08, 0, 0, DIRECTION_FROM_MCU },
};

static direction_t
sender_of(const log_packet_t *entry)
{
    wire_frame_t frame;

    if (entry->content != CONTENT_FRAME || !frames_parse(entry->bytes, entry->length, &frame))
        return DIRECTION_UNKNOWN;
    for (size_t i = 0; i < G_N_ELEMENTS(signatures); i++) {
        bool has_version = signatures[i].version == ANY_VERSION || signatures[i].version == frame.version;
        bool has_length =
            frame.declared_length >= signatures[i].least_length && frame.declared_length <= signatures[i].most_length;

        if (frame.command == signatures[i].command && has_version && has_length &&
            g_str_equal(frame.framing->name, signatures[i].framing))
            return signatures[i].sender;
    }
    return DIRECTION_UNKNOWN;
}

void
observer_add(observer_t *observer, const log_packet_t *entry)
{
    const source_t *source = entry->source;

    if (!source->firmware || entry->content == CONTENT_NOISE)
        return;
    if (source->trust == DIRECTION_IS_SURE) {
        observer->has_driver = true;
    } else if (source->direction == DIRECTION_FROM_MODULE) {
        observer->is_end = true;
        observer->sent |= sender_of(entry);
    } else {
        observer->is_end |= source->trust == DIRECTION_IF_MODULE;
        observer->received |= sender_of(entry);
    }
}

static part_t
part_of(const observer_t *observer)
{
    const unsigned both = DIRECTION_FROM_MODULE | DIRECTION_FROM_MCU;
    bool acts_as_module = observer->has_driver || observer->sent & DIRECTION_FROM_MODULE;
    bool hears_module = observer->received & DIRECTION_FROM_MODULE;

    if (observer->received == both)
        return PART_LISTENER;
    if (acts_as_module)
        return hears_module ? PART_SECOND_MODULE : PART_MODULE;
    if (!observer->is_end)
        return PART_UNKNOWN;
    return hears_module || observer->sent == DIRECTION_FROM_MCU ? PART_MCU : PART_MODULE;
}

bool
observer_is_in_doubt(const observer_t *observer, const log_packet_t *entry)
{
    return entry->source->trust != DIRECTION_IS_SURE && part_of(observer) == PART_UNKNOWN;
}

void
observer_apply(const observer_t *observer, log_packet_t *entry)
{
    const source_t *source = entry->source;
    part_t part = source->trust == DIRECTION_IS_SURE ? PART_MODULE : part_of(observer);

    entry->observer = part == PART_UNKNOWN || part == PART_LISTENER ? 0 : source->firmware;
    if (part == PART_MCU) {
        entry->observer |= MARK_OBSERVER_IS_MCU;
        entry->direction = source->direction == DIRECTION_FROM_MCU ? DIRECTION_FROM_MODULE : DIRECTION_FROM_MCU;
    } else if (part == PART_SECOND_MODULE) {
        entry->direction = DIRECTION_FROM_MODULE;
    } else if (part != PART_MODULE) {
        entry->direction = DIRECTION_UNKNOWN;
    }
    /* Bytes that the module's own driver waited for in vain are the link's loss, and not the capture's. */
    if (source->trust == DIRECTION_IS_SURE)
        entry->marks &= ~(unsigned)MARK_BYTES_LOST;
}
