/* The formats of product definitions.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "schema/readers/reader.h"

/* Each returns whether the node is in its format. */
bool read_things_model(reader_t *reader, const json_node_t *root);
bool read_specification(reader_t *reader, const json_node_t *root);
bool read_properties(reader_t *reader, const json_node_t *root);
bool read_tinytuya_device(reader_t *reader, const json_node_t *root);
bool read_debugfile(reader_t *reader, const json_node_t *root);
bool read_firmware_schema(reader_t *reader, const json_node_t *root);
bool read_fairland_dump(reader_t *reader, const json_node_t *root);
bool read_quectel_tsl(reader_t *reader, const json_node_t *root);
bool read_tuya_local(reader_t *reader, const json_node_t *root);
bool read_gizwits(reader_t *reader, const json_node_t *root);
