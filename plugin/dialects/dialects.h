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

extern dialect_t *const dialects[DIALECT_COUNT];

/* Whether the user has left the dialect's protocol enabled. */
bool dialect_is_enabled(const dialect_t *dialect);

/* The first enabled dialect that has this framing, or NULL. */
const dialect_t *dialect_default(const framing_t *framing);

/* Registers each dialect as a protocol. An incomplete one is refused with a message, and is never enabled. */
void dialects_register(void);
