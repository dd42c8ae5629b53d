/* Turns a logic analyser's levels into the bytes of the channels that carry frames.
 *
 * Changes gather in a window. When it is full, each channel whose baud rate is not yet known is surveyed, and then the
 * older half is decoded on the channels that have one. So one pass in bounded memory gives the bytes in the order of
 * time, and a channel's first frame is found even if it lies across the window's end.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/logic/levels.h"

#include "failure.h"
#include "import/logic/survey.h"
#include "import/logic/uart.h"

enum {
    WINDOW = 1 << 17 /* changes; the longest frame has a third as many */
};

typedef struct {
    char *name;
    unsigned bit;
    const source_t *source; /* NULL until the channel is decoded */
    uart_t uart;
} channel_t;

struct levels {
    collector_t *collector;
    levels_options_t options;
    channel_t channels[LEVELS_MAX_CHANNELS];
    size_t channel_count;
    uint64_t mask, ever_changed;
    unsigned found_baud; /* of the latest channel that showed frames */
    GArray *window;      /* of change_t; the first has been decoded already */
};

void
levels_free(levels_t *levels)
{
    if (!levels)
        return;
    for (size_t i = 0; i < levels->channel_count; i++)
        g_free(levels->channels[i].name);
    g_array_unref(levels->window);
    g_free(levels);
}

/* Free with g_free(). */
static char *
join_names(const char *const *names, size_t count)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < count; i++) {
        if (names[i])
            g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", names[i]);
    }
    return g_string_free(text, FALSE);
}

/* Sets a bit for each channel that the user has named, or for all. */
static bool
choose_channels(const char *const *names, size_t count, const char *wanted, uint64_t *mask, GError **error)
{
    g_auto(GStrv) words = g_strsplit(wanted ? wanted : "", ",", -1);

    *mask = *words ? 0 : UINT64_MAX;
    for (char **word = words; *word; word++) {
        size_t i = 0;

        g_strstrip(*word);
        while (i < count && (!names[i] || g_ascii_strcasecmp(names[i], *word) != 0))
            i++;
        if (i == count) {
            g_autofree char *all = join_names(names, count);

            return fail(error, FAILURE_RUN, "has no channel '%s'; its channels are %s", *word, all);
        }
        *mask |= UINT64_C(1) << i;
    }
    return true;
}

levels_t *
levels_new(collector_t *collector, const char *const *names, size_t count, const levels_options_t *options,
           GError **error)
{
    uint64_t chosen;

    count = MIN(count, LEVELS_MAX_CHANNELS);
    if (!choose_channels(names, count, options->channels, &chosen, error))
        return NULL;

    levels_t *levels = g_new(levels_t, 1);
    *levels = (levels_t){ collector, *options, .window = g_array_new(FALSE, FALSE, sizeof(change_t)) };
    for (unsigned bit = 0; bit < count; bit++) {
        if (names[bit] && chosen >> bit & 1) {
            levels->channels[levels->channel_count++] = (channel_t){ g_strdup(names[bit]), .bit = bit };
            levels->mask |= UINT64_C(1) << bit;
        }
    }
    return levels;
}

static const change_t *
change_at(const levels_t *levels, size_t index)
{
    return &g_array_index(levels->window, change_t, index);
}

static void
start_decoding(levels_t *levels, channel_t *channel, unsigned baud)
{
    static const source_t model = { "logic levels", .line_form = LINES_STREAM };
    g_autofree char *name = g_strdup_printf("%s at %u baud", channel->name, baud);

    channel->source = collector_named_source(levels->collector, &model, name, strlen(name));
    channel->uart = uart_start(baud, change_at(levels, 0)->levels >> channel->bit & 1);
}

static void
survey(levels_t *levels)
{
    channel_t *end = levels->channels + levels->channel_count;

    for (channel_t *channel = levels->channels; channel < end; channel++) {
        if (channel->source || !(levels->ever_changed >> channel->bit & 1))
            continue;

        unsigned baud = survey_find_baud(change_at(levels, 0), levels->window->len, channel->bit, levels->options.baud);
        if (baud) {
            start_decoding(levels, channel, baud);
            levels->found_baud = baud;
        }
    }

    /* A channel that the user has named is a wire of the link even if it carries only noise. */
    unsigned link_baud = levels->options.baud ? levels->options.baud : levels->found_baud;
    for (channel_t *channel = levels->channels; levels->options.channels && link_baud && channel < end; channel++) {
        if (!channel->source)
            start_decoding(levels, channel, link_baud);
    }
}

/* The channel whose byte ends first, if that is by this time. */
static channel_t *
next_to_finish(levels_t *levels, int64_t time_ns)
{
    channel_t *first = NULL;

    for (channel_t *channel = levels->channels; channel < levels->channels + levels->channel_count; channel++) {
        if (channel->source && channel->uart.end_ns <= time_ns) {
            first = channel;
            time_ns = channel->uart.end_ns - 1;
        }
    }
    return first;
}

static void
finish_bytes(levels_t *levels, int64_t time_ns)
{
    channel_t *channel;

    while ((channel = next_to_finish(levels, MIN(time_ns, UART_IDLE - 1)))) {
        log_time_t time = { .ns = channel->uart.end_ns, .timing = TIMING_FINE };
        uint8_t byte = uart_finish(&channel->uart);

        collector_add(levels->collector, &(piece_t){ channel->source, time, &byte, .length = 1 });
    }
}

/* Decodes the window up to the change at `last`, which then becomes its first. */
static void
decode(levels_t *levels, unsigned last)
{
    survey(levels);
    for (unsigned i = 1; i <= last; i++) {
        const change_t *change = change_at(levels, i);

        finish_bytes(levels, change->time_ns);
        for (channel_t *channel = levels->channels; channel < levels->channels + levels->channel_count; channel++) {
            bool is_high = change->levels >> channel->bit & 1;

            if (channel->source && is_high != channel->uart.is_high)
                uart_change(&channel->uart, change->time_ns, is_high);
        }
    }
    g_array_remove_range(levels->window, 0, last);
}

void
levels_set(levels_t *levels, int64_t time_ns, uint64_t bits)
{
    change_t change = { time_ns, bits & levels->mask };

    if (levels->window->len > 0) {
        uint64_t changed = change.levels ^ change_at(levels, levels->window->len - 1)->levels;

        if (!changed)
            return;
        levels->ever_changed |= changed;
    }
    g_array_append_val(levels->window, change);
    if (levels->window->len == WINDOW)
        decode(levels, WINDOW / 2);
}

void
levels_flush(levels_t *levels, int64_t time_ns)
{
    if (levels->window->len > 1)
        decode(levels, levels->window->len - 1);
    finish_bytes(levels, time_ns);
}

char *
levels_complaint(const levels_t *levels)
{
    const char *names[LEVELS_MAX_CHANNELS];
    bool has_changes = levels->ever_changed != 0;

    for (size_t i = 0; i < levels->channel_count; i++) {
        const channel_t *channel = &levels->channels[i];

        names[i] = !has_changes || levels->ever_changed >> channel->bit & 1 ? channel->name : NULL;
    }

    g_autofree char *list = join_names(names, levels->channel_count);
    if (!has_changes)
        return g_strdup_printf("has no signal on %s; check the probes and their ground", *list ? list : "any channel");
    if (levels->options.baud)
        return g_strdup_printf("has signals on %s, but no frame at %u baud", list, levels->options.baud);
    return g_strdup_printf("has signals on %s, but no frame at any usual baud rate; give --baud RATE, and "
                           "record at least four samples a bit",
                           list);
}
