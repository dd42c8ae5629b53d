/* What the readers of ESPHome's loggers share. Several of them can print the same frames into one log.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/formats/formats.h"
#include "wire/marks.h"

#define ESPHOME .form = "ESPHome", .twins = "ESPHome", .firmware = MARK_BY_ESPHOME
