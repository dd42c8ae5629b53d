/* Registers the fields of all shared decoders.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

void payloads_register(int proto);
