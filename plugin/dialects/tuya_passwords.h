/* The passwords of door locks, which Tuya Cat.1 and Tuya low-power lay out alike.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* Each of the two dialects has these fields under its own name. */
typedef struct {
    int length, text; /* of every kind of password; the text is a secret */
    int kind, decoded_length, decoded;
    int count, packet, more, packet_number;
    int entry, number, id, uses, state, valid_from, valid_until;
    int schedule_count, schedule, all_day, start_hour, start_minute, end_hour, end_minute, days, day[7];
} lock_fields_t;

/* Where a list of temporary passwords gives their length. */
typedef enum {
    LENGTH_ALONE,         /* once, in a list without packet number and schedules */
    LENGTH_BEFORE_PACKET, /* once; in Cat.1, until command 17 has set the keypad */
    LENGTH_IN_EACH,       /* from then on, by the specification */
    LENGTH_AFTER_PACKET,  /* from then on, but only once, as the vendor's SDK reads it */
} list_form_t;

typedef struct {
    lock_fields_t *hf;
    list_form_t first_form, last_form; /* the first of these that fills the payload is taken */
    const char *forms_in_words;
    uint32_t max_count, max_number; /* or 0, where no document gives one */
} password_list_t;

void lock_password_list(payload_t *payload, const password_list_t *list);
void lock_offline_password(payload_t *payload, lock_fields_t *hf);
void lock_offline_password_reply(payload_t *payload, lock_fields_t *hf);

void lock_fields_register(int proto, lock_fields_t *hf);
