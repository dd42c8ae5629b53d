/* A report is text made from one link's records, once the whole capture has been read.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/record.h"

/* From good to bad. */
typedef enum {
    VERDICT_NONE,
    VERDICT_PASS,
    VERDICT_INCONCLUSIVE,
    VERDICT_FAIL,
} check_verdict_t;

typedef struct {
    const frame_record_t *const *records;
    unsigned count;
    wmem_allocator_t *pool; /* lasts until the report is written */
    bool is_filtered;       /* so that missing frames prove nothing */
    GString *text;
    bool wraps; /* a window does that itself */
    check_verdict_t verdict;
} report_t;

/* Adds a paragraph, wrapped, with its later lines indented by `indent`. */
void report_paragraph(report_t *report, int indent, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Adds rows of `columns` cells each, aligned. */
void report_table(report_t *report, const GPtrArray *cells, unsigned columns);

static inline void
report_judge(report_t *report, check_verdict_t verdict)
{
    report->verdict = MAX(report->verdict, verdict);
}

/* The state after the last frame of the link's commonest header shape, or NULL without a valid frame. */
const link_state_t *report_final_state(const report_t *report);

/* Whether a damaged frame is of a family that the link does not speak, and so just noise. `state` may be NULL. */
static inline bool
report_is_stray(const link_state_t *state, const frame_record_t *record)
{
    return state && !record_was_whole(record) && record_has_header(record) &&
           record->framing != state->dialect->framing;
}
