/* The dialects, in the order of their list.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "model/dialect.h"
#include "wire/dialect_names.h"

#define DECLARE_DIALECT(name) extern dialect_t dialect_##name;
FOR_EACH_DIALECT(DECLARE_DIALECT)

#define PLACE_DIALECT(name) DIALECT_PLACE_##name,
enum {
    FOR_EACH_DIALECT(PLACE_DIALECT) DIALECT_COUNT
};

/* The commands of most 55 AA dialects: a parent, and no dialect of its own. */
extern const dialect_t tuya_common;

extern dialect_t *const dialects[DIALECT_COUNT];

const dialect_t *dialect_default(framing_id_t framing);

/* Registers each dialect as a protocol. */
void dialects_register(void);
