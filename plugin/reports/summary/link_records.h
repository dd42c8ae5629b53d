/* One link's records, from which each part of its summary is drawn once the whole capture has been read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"
#include "wire/marks.h"

/* From good to bad, so that the worst of several is their maximum. */
typedef enum {
    VERDICT_PASS,
    VERDICT_INCONCLUSIVE,
    VERDICT_FAIL,
} verdict_t;

static inline const char *
verdict_name(verdict_t verdict)
{
    static const char *const names[] = {
        [VERDICT_PASS] = "PASS", [VERDICT_INCONCLUSIVE] = "INCONCLUSIVE", [VERDICT_FAIL] = "FAIL"
    };

    return names[verdict];
}

typedef struct {
    const frame_record_t *const *records;
    unsigned count;
    wire_facts_t wires;        /* what holds for any of them */
    bool is_filtered;          /* so that missing frames prove nothing */
    bool is_part;              /* of a capture that tshark has cut up, so that even a fault proves nothing */
    const link_state_t *state; /* after the last frame of the commonest framing; NULL without a valid frame */
    wmem_allocator_t *pool;    /* owns the summary */
} link_records_t;

// NOLINTBEGIN(bugprone-macro-parentheses): a declaration takes none
#define FOR_EACH_RECORD(record, link)                                                                                  \
    for (unsigned record##_index = 0; record##_index < (link)->count; record##_index++)                                \
        for (const frame_record_t *record = (link)->records[record##_index]; record; record = NULL)
// NOLINTEND(bugprone-macro-parentheses)

/* Whether a damaged frame has a framing that the link does not speak, and so is just noise. */
static inline bool
link_records_is_foreign(const link_records_t *link, const frame_record_t *record)
{
    if (!link->state || record_was_whole(record) || !record_has_header(record))
        return false;
    return record->state->dialect->framing != link->state->dialect->framing;
}
