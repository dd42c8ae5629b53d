/* Reads the texts in which a Cat.1 module says where it is.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "payloads/payload.h"

/* The rest of the payload, as text alone. */
const char *cat1_position_text(payload_t *payload);

/* Each shows that text, and then its numbers as far as its form is known. */
void cat1_longitude_latitude(payload_t *payload);
void cat1_latitude_longitude(payload_t *payload);
/* Longitude and latitude as 32-bit floats. */
void cat1_binary_coordinates(payload_t *payload);
void cat1_access_points(payload_t *payload);
void cat1_cells(payload_t *payload);

extern const decoder_table_t cat1_places_table;
