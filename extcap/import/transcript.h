/* Writes the packets of one or two logs as a capture, and sums up what they were.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#pragma once

#include "import/collect/piece.h"

typedef struct transcript transcript_t;

/* `writer` is borrowed. With `names_files`, every interface's name starts with its file's. */
transcript_t *transcript_new(writer_t *writer, bool names_files);
void transcript_free(transcript_t *transcript);

/* `file` is a name that outlives the transcript, and its address tells the files apart. */
void transcript_add(transcript_t *transcript, const char *file, const log_packet_t *entry, int64_t time_ns,
                    bool after_gap);

/* Wireshark takes a capture without any interface for a broken one. */
void transcript_ensure_interface(transcript_t *transcript, const char *name);

const packet_counts_t *transcript_counts(const transcript_t *transcript);

/* "Tasmota: 16 frames, 0 damaged, 0 noise bytes". Free with g_free(). */
char *transcript_summary(const transcript_t *transcript);
