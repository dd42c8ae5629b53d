/* -z mculink,tasmota: a draft of Tasmota's console commands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/render/page.h"

/* `links` is a list of link_summary_t. */
void draft_tasmota_write(page_t *page, wmem_list_t *links);
