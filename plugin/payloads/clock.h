/* Dates and times.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

extern int hf_time_utc;
extern int hf_time_local; /* the wall-clock time, held as if it were UTC */
extern int hf_time_raw;   /* bytes in the place of a time */
extern int hf_weekday;    /* 1 is Monday */

typedef struct {
    int hf;        /* an FT_ABSOLUTE_TIME */
    int base_year; /* what a one-byte year counts from; 0 for a two-byte year */
    bool is_unset; /* the frame says that the bytes are filler */
    bool is_quiet; /* not for the summary */
} date_form_t;

/* Year, month, day, hour, minute and second. An impossible date gets an expert item. */
void payload_date(payload_t *payload, date_form_t form);

/* Four bytes of seconds since 1970, into an FT_ABSOLUTE_TIME. */
void payload_unix_time(payload_t *payload, int hf, bool is_quiet);

/* Milliseconds since 1970 as 13 ASCII digits. Returns false, and reads nothing, if they are not there. */
bool payload_unix_time_digits(payload_t *payload);

/* From 1 to 7; another value gets an expert item. */
void payload_weekday(payload_t *payload);
/* The same where Sunday may be 0. The field has 7 for it, so that one filter finds every Sunday. */
void payload_weekday_from_zero(payload_t *payload);

/* A result (1 is success) and a date; the local one has a weekday too. */
void decode_utc_reply(payload_t *payload);
void decode_local_time_reply(payload_t *payload);

extern const decoder_table_t clock_table;
