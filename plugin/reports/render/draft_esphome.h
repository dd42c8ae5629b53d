/* -z mculink,esphome: a draft of an ESPHome configuration.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"

/* `links` is a list of link_summary_t. */
void draft_esphome_write(page_t *page, wmem_list_t *links);
