/* What the drafts for all firmwares share: comments, warnings and numbers.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"
#include "reports/summary/device.h"
#include "reports/summary/summary.h"

typedef struct draft draft_t;

/* A firmware that a configuration can be drafted for. */
typedef struct {
    const char *name;
    const char *comment; /* starts a line that it ignores */
    const char *use;     /* what to do with the draft, as a sentence */
    /* Codes as in "00 01 34/04", in Tuya Wi-Fi and in low-power; the second is NULL if it lacks that dialect */
    const char *commands, *low_power_commands;
    void (*write)(draft_t *draft);
} firmware_t;

struct draft {
    page_t *page;
    wmem_allocator_t *pool;
    const firmware_t *firmware;
    device_summary_t device;
    bool is_low_power;
    uint32_t baud;
    bool baud_is_guess;
    GString *out; /* where lines go: the page's text, unless a writer has turned it elsewhere */
    int indent;   /* of lines and comments */
};

/* Drafts for the link with the most datapoints. If none can be made, the page has one line that starts "No draft: ". */
void draft_write(page_t *page, wmem_list_t *links, const firmware_t *firmware);

void draft_line(draft_t *draft, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Wrapped, and safe for any text. */
void draft_comment(draft_t *draft, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* Says what is known of a datapoint, and what of its access is a guess. Returns false if it is to be left out. */
bool draft_introduce(draft_t *draft, const device_datapoint_t *datapoint);

/* Comments that the rate is a guess, if it is. */
void draft_explain_baud(draft_t *draft);

/* Comments on the pins that the MCU names, if it does. */
void draft_explain_gpios(draft_t *draft);

/* Comments on which of an enum's options are guesses. */
void draft_explain_options(draft_t *draft, const device_datapoint_t *datapoint);

/* Its name, or "Datapoint 7". */
const char *draft_title(draft_t *draft, const device_datapoint_t *datapoint);

/* Its label, or its number. */
const char *draft_option(draft_t *draft, const device_datapoint_t *datapoint, int number);

/* Whether its scale is exactly a division by `divisor`. */
bool draft_divides_by(const device_datapoint_t *datapoint, double divisor);

/* "C" for both of the ways to write degrees Celsius, "F" likewise, another unit as it is, or "". */
const char *draft_plain_unit(const device_datapoint_t *datapoint);

bool draft_is_humidity(const device_datapoint_t *datapoint);

/* The product id in lower-case letters and digits, or a stand-in. */
const char *draft_device_name(draft_t *draft);
