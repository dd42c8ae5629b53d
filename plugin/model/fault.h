/* Every expert item, with the advice that the check report gives for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "compat.h"

#include <epan/expert.h>

typedef enum {
    /* The byte stream */
    FAULT_NOISE,
    FAULT_BAD_CHECKSUM,
    FAULT_LENGTH_FIELD,
    FAULT_STALLED_FRAME,
    FAULT_ABANDONED,
    FAULT_CUT,
    FAULT_BARE_ESCAPE,
    FAULT_PORT_LOST,
    FAULT_CAPTURE_GAP,
    FAULT_SWAPPED_WIRES,
    /* One payload */
    FAULT_UNKNOWN_COMMAND,
    FAULT_WRONG_SENDER,
    FAULT_BAD_LENGTH,
    FAULT_BAD_VALUE,
    FAULT_UNDEFINED_VALUE,
    FAULT_BAD_VERSION,
    FAULT_BAD_DATE,
    FAULT_TOO_DEEP,
    /* A datapoint and its definition */
    FAULT_SCHEMA_NO_MATCH,
    FAULT_SCHEMA_MISMATCH,
    FAULT_SCHEMA_UNKNOWN_ID,
    FAULT_SCHEMA_RANGE,
    FAULT_SCHEMA_UNLISTED,
    FAULT_SCHEMA_READ_ONLY,
    /* The conversation */
    FAULT_NO_RESPONSE,
    FAULT_NOT_SERVED,
    FAULT_LATE_RESPONSE,
    FAULT_RETRANSMISSION,
    FAULT_GAVE_UP,
    FAULT_REJECTED,
    FAULT_OVERLAPPING_REQUEST,
    FAULT_MCU_RESTART,
    FAULT_RESET_LOOP,
    FAULT_MCU_OFFLINE,
    FAULT_HEARTBEAT_STOPPED,
    FAULT_STARTUP_ORDER,
    FAULT_OVERSIZED,
    FAULT_REPORT_TOO_FAST,
    FAULT_REPORT_TOO_RARE,
    FAULT_TYPE_CHANGE,
    FAULT_WRITE_IGNORED,
    FAULT_BYTE_ORDER,
    /* Transfers */
    FAULT_OTA_GAP,
    FAULT_OTA_CONFLICT,
    FAULT_OTA_OVERRUN,
    FAULT_OTA_DIGEST,
    FAULT_OTA_RESTART,
    FAULT_OTA_CANCELLED,
    FAULT_OTA_FAILED,
    FAULT_OTA_NO_START,
    FAULT_OTA_UNFINISHED,
    FAULT_OTA_TOO_LARGE,
    FAULT_NO_NEW_VERSION,
    FAULT_COUNT
} fault_t;

typedef struct {
    const char *filter;
    int group, severity;
    const char *summary;
    const char *advice;
} fault_info_t;

extern const fault_info_t fault_infos[FAULT_COUNT];

/* A fault that the first pass found in a frame. Its text never holds a secret. */
typedef struct finding {
    struct finding *next;
    const char *text;
    const void *session; /* whose rules concluded it; NULL for damage, which holds in any dialect */
    fault_t fault;
    bool in_payload;    /* the decoder shows it again, on the field concerned */
    bool about_earlier; /* an earlier frame has it too, which a single pass has shown already */
} finding_t;

/* Whether the fault is the capture's. It then says nothing against the device, and only leaves doubt. */
static inline bool
fault_blames_capture(fault_t fault)
{
    return fault == FAULT_PORT_LOST || fault == FAULT_CAPTURE_GAP;
}

/* "mcu_restart" */
static inline const char *
fault_name(fault_t fault)
{
    return strrchr(fault_infos[fault].filter, '.') + 1;
}

void faults_register(int proto);

/* Adds the expert item. `item` may be NULL. */
void fault_show(packet_info *pinfo, proto_item *item, fault_t fault, const char *text);
