/* The tests in the table of causes. Each looks for a pattern in the symptoms.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_summary.h"

typedef struct {
    uint32_t frame;     /* that shows it */
    const char *detail; /* what is to be seen there, or NULL */
} clue_t;

/* `clue` comes filled from the row's fault or wiring, and a test that holds may improve on it. */
typedef bool clue_test_t(const link_summary_t *summary, clue_t *clue);

clue_test_t clue_explains_bad_checksums;
clue_test_t clue_first_damaged_frame;
clue_test_t clue_module_is_content;
clue_test_t clue_mcu_never_answers;
clue_test_t clue_standard_module_on_battery_mcu;
clue_test_t clue_side_mostly_misfits;
clue_test_t clue_unescaped_frame_is_refused;

clue_test_t clue_product_info_is_faulty;
clue_test_t clue_product_info_stops_start_up;
clue_test_t clue_start_up_awaits_mcu;
clue_test_t clue_start_up_has_bad_reply;
clue_test_t clue_start_up_awaits_module;
clue_test_t clue_query_is_unanswered;
clue_test_t clue_network_state_is_unanswered;
clue_test_t clue_every_heartbeat_is_first;

clue_test_t clue_only_long_frames_are_lost;
clue_test_t clue_mcu_falls_silent;
clue_test_t clue_mcu_falls_silent_after_long_frame;
clue_test_t clue_mcu_falls_silent_after_update;
clue_test_t clue_restart_in_update;
clue_test_t clue_update_start_is_unanswered;
