/* -z mculink,srt: response times by command.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

void response_times_register(int proto);
