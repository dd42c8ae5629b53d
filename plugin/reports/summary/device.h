/* What a replacement firmware needs to know of the device: its datapoints, and what its MCU asks for.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/datapoints.h"
#include "schema/definition.h"

typedef struct {
    const datapoint_summary_t *seen;
    dp_def_t def; /* blank if there is none that agrees with the wire */
    uint16_t id;
    uint8_t type;
    bool is_secret;
    bool is_writable, access_is_guess;
    bool has_other_type; /* the wire had it as another type too, less often */
    double min, max;     /* of the raw value; min is below max */
    bool range_is_guess;
} device_datapoint_t;

typedef struct {
    const link_state_t *state; /* NULL without a valid frame */
    wmem_list_t *datapoints;   /* of device_datapoint_t, one for each id */
    wmem_list_t *unseen;       /* of dp_def_t: those that the definition has and the capture lacks */
    wmem_list_t *commands;     /* of frame_record_t: the first of each command, and of each sub-command */
    bool asks_time;
    bool module_was_heard;
} device_summary_t;

/* `datapoints` is what datapoints_summarise() gave. */
device_summary_t device_summarise(const link_records_t *link, wmem_list_t *datapoints);

/* Whether an enum can have this number: it has a label, was on the wire, or lies below one that was. */
bool device_has_option(const device_datapoint_t *datapoint, int number);
