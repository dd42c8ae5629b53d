/* Reads a sigrok session, the .sr file that PulseView and sigrok-cli save.
 *
 * It is a ZIP archive. The member "metadata" is a key file:
 *
 *     [device 1]
 *     capturefile=logic-1
 *     samplerate=500 kHz
 *     probe1=ESP_TXD
 *     unitsize=2
 *
 * The samples are in logic-1-1, logic-1-2 and so on, or in early versions in logic-1 alone. Each is `unitsize` bytes,
 * low byte first, with probe1 in its lowest bit.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "import/formats/sigrok_session.h"

#include "failure.h"
#include "import/logic/archive.h"

#define MAX_SAMPLE_GIB 16
#define MAX_SAMPLE_BYTES ((uint64_t)MAX_SAMPLE_GIB << 30)
#define DAMAGED "is a damaged sigrok session: "

enum {
    MAX_METADATA = 64 * 1024,
    MAX_UNIT = LEVELS_MAX_CHANNELS / 8,
    LEAST_RATE = 1000,
    BLOCK = 64 * 1024,
};

static const char device[] = "device 1";

typedef struct {
    uint64_t number;
    size_t member;
} part_t;

struct sigrok_session {
    archive_t *archive;
    levels_t *levels;
    double sample_ns;
    size_t unit;

    GArray *parts; /* of part_t, in order */
    unsigned next_part;
    bool is_in_part;
    uint64_t total_bytes, samples_done;

    /* The last sample, and then what has been read since. A part may end inside a sample. */
    uint8_t buffer[BLOCK];
    size_t buffered;
};

bool
sigrok_session_may_start(const uint8_t *bytes, size_t length)
{
    static const char magic[] = "PK\x03\x04";

    return length >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

void
sigrok_session_close(sigrok_session_t *session)
{
    if (!session)
        return;
    levels_free(session->levels);
    archive_close(session->archive);
    g_array_unref(session->parts);
    g_free(session);
}

static bool
find_member(const archive_t *archive, const char *name, size_t *index)
{
    for (*index = 0; *index < archive_member_count(archive); ++*index) {
        if (g_str_equal(archive_member_name(archive, *index), name))
            return true;
    }
    return false;
}

static bool
fail_as_other_archive(const archive_t *archive, GError **error)
{
    static const struct {
        const char *member, *advice;
    } kinds[] = {
        { "meta.json", "is a Saleae session; export its raw data or its analyzer's table as CSV" },
        { "header", "is a DSView session; export it as a sigrok session (srzip)" },
        { "[Content_Types].xml", "is a spreadsheet or a document; save it as CSV or as text" },
        { "content.xml", "is a spreadsheet or a document; save it as CSV or as text" },
    };
    size_t index;

    for (size_t i = 0; i < G_N_ELEMENTS(kinds); i++) {
        if (find_member(archive, kinds[i].member, &index))
            return fail(error, FAILURE_RUN, "%s", kinds[i].advice);
    }
    return fail(error, FAILURE_RUN, "is a ZIP archive, but no sigrok session; unpack it first");
}

static bool
read_metadata(archive_t *archive, GKeyFile *metadata, GError **error)
{
    size_t index, length = 0;
    gssize got;

    if (!find_member(archive, "metadata", &index))
        return fail_as_other_archive(archive, error);
    if (archive_member_size(archive, index) >= MAX_METADATA)
        return fail(error, FAILURE_RUN, DAMAGED "its metadata is too long");
    if (!archive_select(archive, index, error))
        return false;

    g_autofree uint8_t *text = g_malloc(MAX_METADATA);
    while ((got = archive_read(archive, text + length, MAX_METADATA - length, error)) > 0)
        length += (size_t)got;
    if (got < 0)
        return false;
    return g_key_file_load_from_data(metadata, (const char *)text, length, G_KEY_FILE_NONE, NULL) ||
           fail(error, FAILURE_RUN, DAMAGED "its metadata is no key file");
}

/* In hertz, from "500 kHz", "1.5 MHz" or "200000". */
static double
parse_rate(const char *text)
{
    static const double factors[UINT8_MAX + 1] = { ['\0'] = 1, ['h'] = 1, ['k'] = 1e3, ['m'] = 1e6, ['g'] = 1e9 };
    char *unit;
    double number = g_ascii_strtod(text, &unit);

    return number * factors[(uint8_t)g_ascii_tolower(unit[strspn(unit, " ")])];
}

static bool
read_sample_format(sigrok_session_t *session, GKeyFile *metadata, GError **error)
{
    g_autofree char *rate_text = g_key_file_get_value(metadata, device, "samplerate", NULL);
    double rate = rate_text ? parse_rate(rate_text) : 0;
    int unit = g_key_file_get_integer(metadata, device, "unitsize", NULL);

    if (!(rate > 0))
        return fail(error, FAILURE_RUN, DAMAGED "it gives no sample rate");
    if (rate < LEAST_RATE)
        return fail(error, FAILURE_RUN, "was sampled at %g Hz; record at least four samples a bit", rate);
    if (unit < 1)
        return fail(error, FAILURE_RUN, DAMAGED "it gives no size of a sample");
    if (unit > MAX_UNIT)
        return fail(error, FAILURE_RUN, "has more than %d channels; save only the link's", LEVELS_MAX_CHANNELS);
    session->sample_ns = NS_PER_SECOND / rate;
    session->unit = (size_t)unit;
    return true;
}

static int
compare_parts(const void *first, const void *second)
{
    uint64_t a = ((const part_t *)first)->number, b = ((const part_t *)second)->number;

    return (a > b) - (a < b);
}

/* The number in "logic-1-12", or 1 for "logic-1" itself. */
static bool
read_part_number(const char *name, const char *stem, uint64_t *number)
{
    if (!g_str_has_prefix(name, stem))
        return false;
    name += strlen(stem);
    *number = 1;
    return !*name || (*name == '-' && g_ascii_string_to_unsigned(name + 1, 10, 1, UINT32_MAX, number, NULL));
}

static bool
list_parts(sigrok_session_t *session, const char *stem, GError **error)
{
    for (part_t part = { 0 }; part.member < archive_member_count(session->archive); part.member++) {
        if (!read_part_number(archive_member_name(session->archive, part.member), stem, &part.number))
            continue;

        uint64_t size = archive_member_size(session->archive, part.member);
        if (size > MAX_SAMPLE_BYTES - session->total_bytes)
            return fail(error, FAILURE_RUN, "unpacks to more than %d GiB of samples; save a shorter range of it",
                        MAX_SAMPLE_GIB);
        session->total_bytes += size;
        g_array_append_val(session->parts, part);
    }
    g_array_sort(session->parts, compare_parts);
    for (unsigned i = 0; i < session->parts->len; i++) {
        if (g_array_index(session->parts, part_t, i).number != i + 1)
            return fail(error, FAILURE_RUN, DAMAGED "part %u of its samples is missing or there twice", i + 1);
    }
    return session->total_bytes >= session->unit || fail(error, FAILURE_RUN, "is a sigrok session without samples");
}

/* A name goes into messages, so it must be one line of text. */
static char *
read_channel_name(GKeyFile *metadata, size_t channel)
{
    g_autofree char *key = g_strdup_printf("probe%zu", channel + 1);
    g_autofree char *escaped = g_key_file_get_value(metadata, device, key, NULL);
    g_autofree char *plain = g_key_file_get_string(metadata, device, key, NULL);
    char *name = escaped ? g_utf8_make_valid(plain ? plain : escaped, -1) : NULL;

    for (char *text = name; text && *text; text++)
        *text = g_ascii_iscntrl(*text) ? ' ' : *text;
    return name;
}

static bool
start_levels(sigrok_session_t *session, GKeyFile *metadata, collector_t *collector, const levels_options_t *options,
             GError **error)
{
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);

    for (size_t i = 0; i < 8 * session->unit; i++)
        g_ptr_array_add(names, read_channel_name(metadata, i));
    session->levels = levels_new(collector, (const char *const *)names->pdata, names->len, options, error);
    return session->levels != NULL;
}

static bool
prepare(sigrok_session_t *session, collector_t *collector, const levels_options_t *options, GError **error)
{
    g_autoptr(GKeyFile) metadata = g_key_file_new();

    if (!read_metadata(session->archive, metadata, error))
        return false;

    g_autofree char *stem = g_key_file_get_value(metadata, device, "capturefile", NULL);
    if (!stem)
        return fail(error, FAILURE_RUN, "is a sigrok session without logic channels; record the wires as logic");
    return read_sample_format(session, metadata, error) && list_parts(session, stem, error) &&
           start_levels(session, metadata, collector, options, error);
}

sigrok_session_t *
sigrok_session_open(const char *path, collector_t *collector, const levels_options_t *options, GError **error)
{
    archive_t *archive = archive_open(path, error);

    if (!archive)
        return NULL;

    sigrok_session_t *session = g_new0(sigrok_session_t, 1);
    session->archive = archive;
    session->parts = g_array_new(FALSE, FALSE, sizeof(part_t));
    if (!prepare(session, collector, options, error))
        g_clear_pointer(&session, sigrok_session_close);
    return session;
}

static int64_t
time_of(const sigrok_session_t *session, uint64_t sample)
{
    return MADE_UP_START_NS + (int64_t)((double)sample * session->sample_ns);
}

static void
set_levels(const sigrok_session_t *session, const uint8_t *sample, uint64_t number)
{
    uint64_t bits = 0;

    memcpy(&bits, sample, session->unit);
    levels_set(session->levels, time_of(session, number), GUINT64_FROM_LE(bits));
}

/* The first byte from `at` on that differs from the one a sample before, or `end`. Nearly all are the same. */
static size_t
find_change(const uint8_t *bytes, size_t at, size_t end, size_t unit)
{
    enum {
        STRIDE = 16
    };

    while (at + STRIDE <= end && memcmp(bytes + at, bytes + at - unit, STRIDE) == 0)
        at += STRIDE;
    while (at < end && bytes[at] == bytes[at - unit])
        at++;
    return at;
}

static void
scan_buffer(sigrok_session_t *session)
{
    size_t unit = session->unit, count = session->buffered / unit, end = count * unit;

    if (count == 0)
        return;
    if (session->samples_done == 0)
        set_levels(session, session->buffer, 0);
    for (size_t at = unit; (at = find_change(session->buffer, at, end, unit)) < end;) {
        size_t index = at / unit;

        set_levels(session, session->buffer + index * unit, session->samples_done + index);
        at = (index + 1) * unit;
    }
    session->samples_done += count - 1;
    session->buffered -= end - unit;
    memmove(session->buffer, session->buffer + end - unit, session->buffered);
}

bool
sigrok_session_step(sigrok_session_t *session, bool *ended, GError **error)
{
    *ended = !session->is_in_part && session->next_part == session->parts->len;
    if (*ended) {
        levels_flush(session->levels, time_of(session, session->samples_done + 1));
        return true;
    }
    if (!session->is_in_part &&
        !archive_select(session->archive, g_array_index(session->parts, part_t, session->next_part++).member, error))
        return false;

    gssize got = archive_read(session->archive, session->buffer + session->buffered, BLOCK - session->buffered, error);
    if (got < 0)
        return false;
    session->is_in_part = got > 0;
    session->buffered += (size_t)got;
    scan_buffer(session);
    return true;
}

double
sigrok_session_progress(const sigrok_session_t *session)
{
    return (double)(session->samples_done * session->unit) / (double)session->total_bytes;
}

char *
sigrok_session_complaint(const sigrok_session_t *session)
{
    return levels_complaint(session->levels);
}
