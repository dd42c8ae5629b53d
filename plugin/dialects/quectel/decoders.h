/* What the files of the Quectel dialects share.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* What says how wide the datapoints' ids are, from the weakest. */
typedef enum {
    WIDTH_FROM_MCU,     /* the width at which its reports fit, if there were any */
    WIDTH_FROM_MODULE,  /* the width at which its writes fit */
    WIDTH_FROM_DEFAULT, /* the product info is V2's, and has no "tslid" */
    WIDTH_FROM_KEY,     /* "tslid" or "new_dp" */
} width_source_t;

typedef struct {
    uint8_t id_width;                 /* of datapoints, or 0 while it is open */
    uint8_t width_source;             /* a width_source_t */
    uint8_t mcu_id_width;             /* at which the MCU's last report fitted, while no product info gives one; or 0 */
    uint8_t contrary_frames;          /* in a row, that fit only the other width */
    bool is_surely_v2;                /* more than the id width says so */
    bool wifi_is_up, bluetooth_is_up; /* as far as the MCU has been told since it started */
} quectel_state_t;

static inline const quectel_state_t *
quectel_state(const payload_t *payload)
{
    return payload_dialect_state(payload);
}

static inline quectel_state_t *
quectel_learn(payload_t *payload)
{
    return payload_learn_dialect_state(payload);
}

/* product.c */
void quectel_product_info(payload_t *payload);
/* Whether a product info has shown that the link is Quectel's. */
bool quectel_is_known(const payload_t *payload);
extern const decoder_table_t quectel_v1_product;
extern const decoder_table_t quectel_v2_product;

/* id_width.c */
void quectel_datapoints(payload_t *payload);
