/* The low-power cache and locks. Sensors and locks number some commands differently.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"

typedef enum {
    NUMBERING_UNKNOWN,
    NUMBERING_SENSOR,
    NUMBERING_LOCK,
} numbering_t;

typedef struct {
    numbering_t numbering;
} lowpower_state_t;

extern const decoder_table_t tuya_lowpower_locks;
extern const decoder_table_t tuya_lowpower_passwords;
extern const decoder_table_t tuya_lowpower_pictures;
