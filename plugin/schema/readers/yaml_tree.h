/* Reads YAML into the same tree as JSON.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "support/json.h"

/* Reads the first document. A bare scalar is a literal, kept as text, since YAML 1.1 would read the label 5_2 as 52.
 * On failure it returns NULL, and `error` gets a cause that belongs to `error_pool` and quotes nothing of the text. */
const json_node_t *yaml_tree_read(wmem_allocator_t *pool, const char *text, wmem_allocator_t *error_pool,
                                  const char **error);
