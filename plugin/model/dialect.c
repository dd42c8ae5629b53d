/* A dialect: its command tables, its figures for the rules, and the index that finds its commands.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "model/dialect.h"

const syntax_t tuya_syntax = { .framing = "tuya", .version_hints_sender = true };
const syntax_t tuya_version_zero_syntax = { .framing = "tuya", .version_zero_only = true };

#define INHERIT(member) (dialect->member = dialect->member ? dialect->member : base->member)

const char *
dialect_complete(dialect_t *dialect)
{
    for (const dialect_t *base = dialect->base; base; base = base->base) {
        INHERIT(syntax);
        INHERIT(limits);
        INHERIT(network_states);
        INHERIT(state_size);
        INHERIT(owns_code);
    }
    dialect->framing = dialect->syntax ? framing_named(dialect->syntax->framing) : NULL;

    const struct {
        bool is_there;
        const char *what;
    } needs[] = {
        { dialect->name && dialect->title, "a name and a title" },
        { dialect->tables || dialect->base, "tables or a base" },
        { dialect->framing, "a syntax that names a framing" },
        { dialect->limits, "limits" },
    };
    for (size_t i = 0; i < array_length(needs); i++) {
        if (!needs[i].is_there)
            return needs[i].what;
    }
    return NULL;
}

static int
compare_rows(const command_t *a, const command_t *b)
{
    if (a->code != b->code)
        return a->code - b->code;

    int order = memcmp(a->sub.bytes, b->sub.bytes, sizeof a->sub.bytes);
    return order ? order : a->sub.length - b->sub.length;
}

static int
compare_row_pointers(const void *a, const void *b)
{
    return compare_rows(*(const command_t *const *)a, *(const command_t *const *)b);
}

static int
longest_selector_first(const void *a, const void *b)
{
    return ((const message_t *)b)->sub.length - ((const message_t *)a)->sub.length;
}

static bool
is_replaced(const GPtrArray *rows, unsigned earlier_rows, const command_t *row)
{
    for (unsigned i = 0; i < earlier_rows; i++) {
        if (compare_rows(rows->pdata[i], row) == 0)
            return true;
    }
    return false;
}

static void
add_rows(GPtrArray *rows, const decoder_table_t *table)
{
    unsigned earlier_rows = rows->len;

    for (size_t i = 0; i < table->command_count; i++) {
        if (!is_replaced(rows, earlier_rows, &table->commands[i]))
            g_ptr_array_add(rows, (void *)&table->commands[i]);
    }
}

static GPtrArray *
collect_rows(const dialect_t *dialect)
{
    GPtrArray *rows = g_ptr_array_new();

    for (; dialect; dialect = dialect->base) {
        for (const decoder_table_t *const *table = dialect->tables; table && *table; table++)
            add_rows(rows, *table);
    }
    g_ptr_array_sort(rows, compare_row_pointers);
    return rows;
}

static void
list_message(GArray **messages, message_t message)
{
    if (!*messages)
        *messages = g_array_new(FALSE, FALSE, sizeof(message_t));
    g_array_append_val(*messages, message);
    g_array_sort(*messages, longest_selector_first);
}

static void
add_message(dialect_t *dialect, message_t message)
{
    if (!message.layout->exists)
        return;
    list_message(&dialect->messages[message.code], message);
    if (message.command->twin_code && message.sender == SENDER_MODULE)
        list_message(&dialect->messages[message.command->twin_code], message);
}

void
dialect_index(dialect_t *dialect, GHashTable *claimed)
{
    dialect->rows = collect_rows(dialect);
    for (unsigned i = 0; i < dialect->rows->len; i++) {
        const command_t *row = dialect->rows->pdata[i];
        unsigned signature = g_hash_table_add(claimed, (void *)row) ? row->signature : 0;

        add_message(dialect, (message_t){ .command = row,
                                          .layout = &row->request,
                                          .name = row->name,
                                          .code = row->code,
                                          .sub = row->sub,
                                          .sender = row->initiator,
                                          .signature = signature & IN_REQUEST });
        add_message(dialect,
                    (message_t){ .command = row,
                                 .layout = &row->reply,
                                 .name = row->reply_name ? row->reply_name
                                                         : wmem_strconcat(wmem_epan_scope(), row->name, " reply", NULL),
                                 .code = row->reply_code ? row->reply_code : row->code,
                                 .sub = row->reply_sub.given ? row->reply_sub : row->sub,
                                 .sender = sender_opposite(row->initiator),
                                 .is_reply = true,
                                 .signature = signature & IN_REPLY });
    }
}

bool
dialect_selects(const dialect_t *dialect, const message_t *message, const wire_frame_t *frame)
{
    if (message->sub.length == 0)
        return true;

    unsigned start = dialect->syntax->subheader_length ? dialect->syntax->subheader_length(frame) : 0;
    return start + message->sub.length <= frame->length &&
           memcmp(frame->payload + start, message->sub.bytes, message->sub.length) == 0;
}

selector_t
dialect_unknown_selector(const dialect_t *dialect, const wire_frame_t *frame)
{
    const GArray *messages = dialect->messages[frame->command];
    selector_t found = { 0 };

    for (unsigned i = 0; messages && frame->length > 0 && i < messages->len; i++) {
        selector_t sub = g_array_index(messages, message_t, i).sub;
        uint8_t length = sub.bytes[0] == frame->payload[0] ? sub.length : MIN(sub.length, 1);

        found.length = MAX(found.length, length);
    }
    found.length = (uint8_t)MIN(found.length, frame->length);
    for (unsigned i = 0; i < found.length; i++)
        found.bytes[i] = frame->payload[i];
    return found;
}

char *
message_code_text(wmem_allocator_t *pool, uint8_t code, selector_t sub)
{
    wmem_strbuf_t *text = wmem_strbuf_new(pool, "");

    wmem_strbuf_append_printf(text, "%02x", code);
    for (unsigned i = 0; i < sub.length; i++)
        wmem_strbuf_append_printf(text, "/%02x", sub.bytes[i]);
    return wmem_strbuf_finalize(text);
}
