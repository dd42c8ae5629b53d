/* One log of any form: its bytes go in, and packets come out.
 *
 * A raw capture can start with a boot message, and a text log with binary rubbish. So a file is read both
 * ways at once, and the first reading to find a frame wins.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "logs/log.h"

#include "logs/diagnosis.h"
#include "logs/text/text.h"

struct log {
    link_t *raw_link, *text_link;
    link_t *chosen; /* NULL while both readings go on */
    text_t *text;
    sample_t sample;
    bool fed_since_tick, ending, ended;
};

static const source_t raw_source = { "raw bytes", .layout = LAYOUT_STREAM };

log_t *
log_new(void)
{
    log_t *log = g_new0(log_t, 1);

    log->raw_link = link_new();
    log->text_link = link_new();
    log->text = text_new(log->text_link);
    return log;
}

void
log_free(log_t *log)
{
    text_free(log->text);
    link_free(log->text_link);
    link_free(log->raw_link);
    g_free(log);
}

static bool
reads_raw(const log_t *log)
{
    return log->chosen != log->text_link;
}

static bool
reads_text(const log_t *log)
{
    return log->chosen != log->raw_link;
}

void
log_feed(log_t *log, const uint8_t *bytes, size_t length)
{
    log->fed_since_tick = true;
    sample_add(&log->sample, bytes, length);
    if (reads_raw(log))
        link_add(log->raw_link, &(piece_t){ .source = &raw_source, .bytes = bytes, .length = length });
    if (reads_text(log))
        text_feed(log->text, bytes, length);
}

void
log_tick(log_t *log)
{
    bool paused = !log->fed_since_tick;

    log->fed_since_tick = false;
    if (reads_raw(log))
        link_tick(log->raw_link, paused);
    if (reads_text(log) && paused)
        text_pause(log->text);
    if (reads_text(log))
        link_tick(log->text_link, paused);
}

void
log_end(log_t *log)
{
    log->ending = true;
    link_end(log->raw_link);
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
    link_end(log->text_link);
    return log->ended = true;
}

static bool
looks_like_text(const log_t *log)
{
    return text_is_wide(log->text) || sample_is_text(&log->sample);
}

/* Bytes at a wrong baud rate hold false headers too, so damaged frames count only among little noise. */
static bool
is_worth_opening(const tally_t *tally)
{
    return tally->frames > 0 || tally->damaged_bytes > 4 * tally->noise_bytes;
}

static link_t *
choose(log_t *log)
{
    while (!link_is_full(log->text_link) && step(log))
        continue;

    const tally_t *raw = link_tally(log->raw_link), *text = link_tally(log->text_link);
    link_t *likelier = looks_like_text(log) ? log->text_link : log->raw_link;

    if (raw->frames > 0 || text->frames > 0)
        return text->frames > raw->frames ? log->text_link : log->raw_link;
    if (link_is_full(log->text_link))
        return log->text_link;
    if (link_is_full(log->raw_link) || (log->ended && is_worth_opening(link_tally(likelier))))
        return likelier;
    return log->ended && is_worth_opening(raw) ? log->raw_link : NULL;
}

const entry_t *
log_next(log_t *log)
{
    if (!log->chosen && !sample_is_capture(&log->sample))
        log->chosen = choose(log);
    if (!log->chosen)
        return NULL;

    const entry_t *entry = link_next(log->chosen);
    while (!entry) {
        bool worked = step(log);

        entry = link_next(log->chosen);
        if (!worked)
            break;
    }
    return entry;
}

char *
log_complaint(const log_t *log)
{
    const tally_t *text = link_tally(log->text_link);

    if (!sample_is_capture(&log->sample) && (!log->ended || (log->chosen && is_worth_opening(link_tally(log->chosen)))))
        return NULL;
    return diagnose(&log->sample, looks_like_text(log), text->noise_bytes + text->damaged_bytes);
}
