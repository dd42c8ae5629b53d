/* One log of any form: its bytes go in, and packets come out.
 *
 * A raw capture can start with a boot message, and a text log with binary rubbish. So a file is read both
 * ways at once, and the first reading to find a frame wins.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/log.h"

#include "import/diagnosis.h"
#include "import/formats/formats.h"
#include "import/formats/sigrok_session.h"
#include "import/text/text.h"

struct log {
    collector_t *raw_collector, *text_collector;
    collector_t *chosen; /* NULL while both readings go on */
    text_t *text;
    const levels_options_t *options;
    sigrok_session_t *session; /* it gives its bytes to `raw_collector`; may be NULL */
    sample_t sample;
    bool fed_since_tick, ending, ended;
};

static const reader_t *const readers[] = { FOR_EACH_READER(LIST_READER) NULL };
static const source_t raw_source = { "raw bytes", .line_form = LINES_STREAM };

log_t *
log_new(const levels_options_t *options)
{
    log_t *log = g_new0(log_t, 1);

    log->raw_collector = collector_new();
    log->text_collector = collector_new();
    log->text = text_new(log->text_collector, readers, options);
    log->options = options;
    return log;
}

void
log_free(log_t *log)
{
    /* A reader may own the sources of the packets that still wait. */
    collector_free(log->text_collector);
    collector_free(log->raw_collector);
    sigrok_session_close(log->session);
    text_free(log->text);
    g_free(log);
}

static bool
reads_raw(const log_t *log)
{
    return log->chosen != log->text_collector;
}

static bool
reads_text(const log_t *log)
{
    return log->chosen != log->raw_collector;
}

bool
log_open_session(log_t *log, const char *path, GError **error)
{
    log->session = sigrok_session_open(path, log->raw_collector, log->options, error);
    return log->session != NULL;
}

bool
log_read_session(log_t *log, double *progress, GError **error)
{
    bool ended;

    if (!sigrok_session_step(log->session, &ended, error))
        return false;
    *progress = ended ? 1 : sigrok_session_progress(log->session);
    return true;
}

void
log_feed(log_t *log, const uint8_t *bytes, size_t length)
{
    log->fed_since_tick = true;
    sample_add(&log->sample, bytes, length);
    if (reads_raw(log))
        collector_add(log->raw_collector, &(piece_t){ .source = &raw_source, .bytes = bytes, .length = length });
    if (reads_text(log))
        text_feed(log->text, bytes, length);
}

void
log_tick(log_t *log)
{
    bool paused = !log->fed_since_tick;

    log->fed_since_tick = false;
    if (reads_raw(log))
        collector_tick(log->raw_collector, paused);
    if (reads_text(log) && paused)
        text_pause(log->text);
    if (reads_text(log))
        collector_tick(log->text_collector, paused);
}

void
log_end(log_t *log)
{
    log->ending = true;
    collector_end(log->raw_collector);
    text_end(log->text);
}

/* Fails if there is nothing to do. */
static bool
step(log_t *log)
{
    if (reads_text(log) && text_step(log->text))
        return true;
    if (!log->ending || log->ended)
        return false;
    collector_end(log->text_collector);
    return log->ended = true;
}

static bool
looks_like_text(const log_t *log)
{
    return !log->session && (text_is_wide(log->text) || sample_is_text(&log->sample));
}

/* Bytes at a wrong baud rate hold false headers too, so damaged frames count only among little noise. */
static bool
is_worth_opening(const packet_counts_t *counts)
{
    return counts->frames > 0 || (counts->damaged > 0 && counts->damaged_bytes >= 4 * counts->noise_bytes);
}

/* The way of reading that has found more frames. Without any, the choice waits until memory or the file ends. */
static collector_t *
choose(log_t *log)
{
    while (!queue_is_full(collector_queue(log->text_collector)) && step(log))
        continue;

    const packet_counts_t *raw = queue_counts(collector_queue(log->raw_collector)),
                          *text = queue_counts(collector_queue(log->text_collector));
    collector_t *likelier = looks_like_text(log) ? log->text_collector : log->raw_collector;

    if (raw->frames > 0 || text->frames > 0)
        return text->frames > raw->frames ? log->text_collector : log->raw_collector;
    if (queue_is_full(collector_queue(log->text_collector)))
        return log->text_collector;
    if (queue_is_full(collector_queue(log->raw_collector)) ||
        (log->ended && is_worth_opening(queue_counts(collector_queue(likelier)))))
        return likelier;
    return log->ended && is_worth_opening(raw) ? log->raw_collector : NULL;
}

const log_packet_t *
log_next(log_t *log)
{
    if (!log->chosen && !sample_is_capture(&log->sample))
        log->chosen = choose(log);
    if (!log->chosen)
        return NULL;

    const log_packet_t *entry = collector_next(log->chosen);
    while (!entry) {
        bool worked = step(log);

        entry = collector_next(log->chosen);
        if (!worked)
            break;
    }
    return entry;
}

static bool
may_give_frames(const log_t *log)
{
    if (sample_is_capture(&log->sample))
        return false;
    return !log->ended || (log->chosen && is_worth_opening(queue_counts(collector_queue(log->chosen))));
}

char *
log_complaint(const log_t *log)
{
    const packet_counts_t *text = queue_counts(collector_queue(log->text_collector));

    if (may_give_frames(log))
        return NULL;

    char *complaint = log->session ? sigrok_session_complaint(log->session) : text_complaint(log->text);
    if (complaint)
        return complaint;
    return diagnose(&log->sample, readers, looks_like_text(log), text->noise_bytes + text->damaged_bytes);
}
