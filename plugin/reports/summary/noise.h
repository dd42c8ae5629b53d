/* Tells the noise that any link has from noise that has taken the place of frames.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "reports/summary/link_records.h"

/* Of one wire. A burst is what one frame would have been. */
typedef struct {
    unsigned bursts;
    unsigned broken_bursts; /* those that hold the start of a frame */
    uint32_t first_frame;

    /* Once the link has had a valid frame, without text and without the module's boot messages */
    unsigned lost_frames;
    uint32_t first_lost;
    uint64_t lost_bytes, frame_bytes;
    uint32_t lasting_from; /* the frame from which the wire carries nothing but noise, or 0 */
} wire_noise_t;

wire_noise_t noise_summarise(const link_records_t *link, unsigned wire);
