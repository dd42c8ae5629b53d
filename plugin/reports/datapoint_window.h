/* Statistics → mculink Datapoints: the datapoint table as a sortable window.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

void datapoint_window_register(void);
