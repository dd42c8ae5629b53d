/* Shows a frame, whole or damaged: its dialect, header, payload and checksum.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "display/frame_tree.h"

#include "payloads/message.h"
#include "payloads/payload.h"

static int hf_dialect = -1;
static int hf_evidence = -1;
static int hf_evidence_frame = -1;
static int hf_assumed = -1;
static int hf_alternative = -1;
static int hf_magic = -1;
static int hf_version = -1;
static int hf_sequence = -1;
static int hf_command = -1;
static int hf_command_name = -1;
static int hf_command_text = -1;
static int hf_length = -1;
static int hf_flags = -1;
static int hf_payload = -1;
static int hf_checksum = -1;
static int hf_checksum_status = -1;
static int ett_dialect = -1;
static int ett_payload = -1;

/* A filter seldom asks for these, and asking costs far less than an item that Wireshark then discards. */
static bool
is_envelope_wanted(proto_tree *tree)
{
    static const int *const parts[] = {
        &hf_command, &hf_command_name, &hf_command_text,   &hf_dialect,     &hf_checksum_status, &hf_checksum,
        &hf_payload, &hf_length,       &hf_version,        &hf_sequence,    &hf_flags,           &hf_magic,
        &hf_assumed, &hf_evidence,     &hf_evidence_frame, &hf_alternative,
    };

    static const header_field_info *fields[array_length(parts)];

    /* This runs for every frame, so it looks at the fields themselves, which proto_field_is_referenced() would have to
     * find each time. */
    if (!tree || PTREE_DATA(tree)->visible)
        return tree != NULL;
    for (size_t i = 0; i < array_length(parts); i++) {
        if (!fields[i])
            fields[i] = proto_registrar_get_nth(*parts[i]);
        if (fields[i]->ref_type != HF_REF_TYPE_NONE)
            return true;
    }
    return false;
}

static void
show_dialect(const view_t *view)
{
    const link_state_t *state = view->record->state;
    const evidence_t *evidence = &state->evidence;
    proto_item *item = generated(proto_tree_add_string(view->tree, hf_dialect, view->tvb, 0, 0, state->dialect->name));
    proto_tree *tree = proto_item_add_subtree(item, ett_dialect);
    bool is_assumed = evidence->kind == EVIDENCE_NONE;

    generated(proto_tree_add_boolean(tree, hf_assumed, view->tvb, 0, 0, is_assumed));
    generated(proto_tree_add_string(tree, hf_evidence, view->tvb, 0, 0,
                                    is_assumed ? "none so far, so the dialect is assumed" : evidence->reason));
    if (evidence->frame)
        generated(proto_tree_add_uint(tree, hf_evidence_frame, view->tvb, 0, 0, evidence->frame));
    if (state->alternative)
        generated(proto_tree_add_string(tree, hf_alternative, view->tvb, 0, 0, state->alternative->name));
    if (is_assumed && view->info)
        proto_item_append_text(item, " (assumed)");
    else if (state->alternative && view->info)
        proto_item_append_text(item, " (or %s)", state->alternative->name);
}

static void
show_command(const view_t *view, int offset, const char *name)
{
    uint8_t code = view->record->command;

    proto_tree_add_uint_format_value(view->tree, hf_command, view->tvb, offset, 1, code, "%s (0x%02x)", name, code);
    proto_item_set_hidden(proto_tree_add_string(view->tree, hf_command_name, view->tvb, offset, 1, name));
    /* A column shows a field's value and not its label. */
    if (proto_field_is_referenced(view->tree, hf_command_text))
        proto_item_set_hidden(proto_tree_add_string(view->tree, hf_command_text, view->tvb, offset, 1,
                                                    wmem_strdup_printf(view->pinfo->pool, "%s (0x%02x)", name, code)));
}

static void
show_header(const view_t *view, const char *name)
{
    const framing_t *framing = view->record->state->dialect->framing;
    const struct {
        framing_field_t field;
        int hf;
    } parts[] = {
        { { .width = WIRE_MAGIC_LENGTH }, hf_magic },
        { framing->version, hf_version },
        { framing->sequence, hf_sequence },
        { framing->command, hf_command },
        { framing->length, hf_length },
        { framing->flags, hf_flags },
    };

    /* In the order of the wire, which differs by framing. */
    for (int offset = 0, width; offset < framing->header_length; offset += width) {
        size_t i = 0;

        while (i < array_length(parts) && (parts[i].field.offset != offset || parts[i].field.width == 0))
            i++;

        int hf = i < array_length(parts) ? parts[i].hf : hf_undecoded;
        width = i < array_length(parts) ? parts[i].field.width : 1;
        if (hf == hf_command)
            show_command(view, offset, name);
        else
            proto_tree_add_item(view->tree, hf, view->tvb, offset, width, ENC_BIG_ENDIAN);
    }
}

static void
show_payload(const view_t *view, const wire_frame_t *frame, proto_tree *tree)
{
    const frame_record_t *record = view->record;
    payload_t payload = { .frame = frame,
                          .dialect = record->state->dialect,
                          .message = record->message,
                          .state = record->state,
                          .pool = view->pinfo->pool,
                          .record = record,
                          .pinfo = view->pinfo,
                          .tvb = view->tvb,
                          .tree = tree,
                          .item = tree,
                          .summary = view->info };

    /* The decoders write straight after the command's name. The colon is taken back if they add nothing. */
    view_append_info_str(view, ": ");
    payload.summary_start = view->info ? view->info->len : 0;
    payload_decode(&payload);
    if (view->info && view->info->len == payload.summary_start)
        wmem_strbuf_truncate(view->info, payload.summary_start - strlen(": "));
}

/* Whether this start of a cut frame holds all the datapoints that the first pass found whole. */
static bool
holds_samples(const view_t *view, const wire_frame_t *start)
{
    const frame_record_t *record = view->record;
    decode_result_t decoded = { 0 };

    payload_decode(&(payload_t){ .frame = start,
                                 .dialect = record->state->dialect,
                                 .message = record->message,
                                 .state = record->state,
                                 .pool = view->pinfo->pool,
                                 .decoded = &decoded });
    return decoded.fits && decoded.datapoints && wmem_array_get_count(decoded.datapoints) == record->sample_count;
}

/* Of a damaged frame, only the whole datapoints before a logger's cut are decoded. */
static void
show_damaged_payload(const view_t *view, const wire_frame_t *frame, proto_tree *tree)
{
    wire_frame_t start = *frame;

    start.declared_length = start.length = 0;
    if (view->record->sample_count > 0) {
        while (start.length < frame->length && !holds_samples(view, &start))
            start.declared_length = ++start.length;
        show_payload(view, &start, tree);
    }
    if (frame->length > start.length)
        proto_tree_add_item(tree, hf_undecoded, view->tvb, frame->framing->header_length + start.length,
                            frame->length - start.length, ENC_NA);
}

static void
show_body(const view_t *view, const wire_frame_t *frame)
{
    int start = frame->framing->header_length;
    int proto = view->record->state->dialect->proto;
    proto_tree *tree = view->tree;

    if (proto_field_is_referenced(tree, proto))
        tree = proto_item_add_subtree(
            proto_tree_add_item(tree, proto, view->tvb, 0, (int)tvb_captured_length(view->tvb), ENC_NA), ett_payload);
    if (frame->length > 0 && proto_field_is_referenced(tree, hf_payload))
        proto_tree_add_item(tree, hf_payload, view->tvb, start, frame->length, ENC_NA);
    if (view->record->kind == RECORD_FRAME)
        show_payload(view, frame, tree);
    else
        show_damaged_payload(view, frame, tree);
}

static void
show_checksum(const view_t *view, const wire_frame_t *frame, const uint8_t *bytes)
{
    const frame_record_t *record = view->record;
    unsigned at = frame->framing->header_length + frame->length;
    bool is_cut = record->kind == RECORD_CUT || record->lacks_checksum;

    if (is_cut || record->kind == RECORD_INTERRUPTED)
        generated(proto_tree_add_uint(view->tree, hf_checksum_status, view->tvb, 0, 0,
                                      is_cut ? PROTO_CHECKSUM_E_UNVERIFIED : PROTO_CHECKSUM_E_BAD));
    else
        proto_tree_add_checksum(view->tree, view->tvb, at, hf_checksum, hf_checksum_status, NULL, view->pinfo,
                                record->kind == RECORD_FRAME ? bytes[at] : wire_checksum(frame->framing, bytes, at),
                                ENC_BIG_ENDIAN,
                                record->is_unverified ? PROTO_CHECKSUM_NO_FLAGS : PROTO_CHECKSUM_VERIFY);
}

static void
unescape(view_t *view)
{
    unsigned length = view->record->length;
    uint8_t *bytes = wmem_alloc(view->pinfo->pool, length);
    bool bare;
    unsigned unescaped = (unsigned)wire_unescape(tvb_get_ptr(view->tvb, 0, (int)length), length, bytes, &bare);

    if (unescaped == length)
        return;
    view->tvb = tvb_new_child_real_data(view->tvb, bytes, unescaped, (int)unescaped);
    add_new_data_source(view->pinfo, view->tvb, "Unescaped frame");
}

static const char *
name_of(const frame_record_t *record)
{
    if (record->message)
        return record->message->name;
    return record_has_fault(record, FAULT_WRONG_SENDER) ? "Misplaced command" : "Unknown command";
}

void
frame_show(view_t *view)
{
    const frame_record_t *record = view->record;
    const char *name = name_of(record);
    wire_frame_t frame;

    if (record->state->dialect->framing->escaped)
        unescape(view);

    unsigned length = tvb_captured_length(view->tvb);
    const uint8_t *bytes = tvb_get_ptr(view->tvb, 0, (int)length);
    if (!wire_parse(record->state->dialect->framing, bytes, length, &frame))
        return;

    view_append_info_str(view, name);
    if (!record->message)
        view_append_info(view, " 0x%02x", frame.command);
    bool has_envelope = is_envelope_wanted(view->tree);
    if (has_envelope) {
        show_dialect(view);
        show_header(view, name);
    }
    show_body(view, &frame);
    if (has_envelope)
        show_checksum(view, &frame, bytes);
}

static hf_register_info fields[] = {
    { &hf_dialect, { "Dialect", "mculink.dialect", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_assumed,
      { "Assumed", "mculink.dialect.assumed", FT_BOOLEAN, BASE_NONE, TFS(&tfs_yes_no), 0,
        "No frame so far points to a dialect", HFILL } },
    { &hf_evidence, { "Evidence", "mculink.dialect.evidence", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_evidence_frame,
      { "Decided in", "mculink.dialect.decided_in", FT_FRAMENUM, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_alternative,
      { "Alternative", "mculink.dialect.alternative", FT_STRING, BASE_NONE, NULL, 0,
        "Another dialect that nothing has ruled out so far, and in which frames would mean something else", HFILL } },
    { &hf_magic, { "Header", "mculink.magic", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_version, { "Version", "mculink.version", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_sequence, { "Sequence number", "mculink.seq", FT_UINT16, BASE_DEC, NULL, 0, NULL, HFILL } },
    { &hf_command, { "Command", "mculink.cmd", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_command_text, { "Command name and code", "mculink.cmd.text", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_command_name, { "Command name", "mculink.cmd.name", FT_STRING, BASE_NONE, NULL, 0, NULL, HFILL } },
    { &hf_length,
      { "Length", "mculink.length", FT_UINT16, BASE_DEC, NULL, 0,
        "Of the payload; Gizwits counts from the command to the checksum", HFILL } },
    { &hf_flags, { "Flags", "mculink.flags", FT_UINT16, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_payload, { "Payload", "mculink.payload", FT_BYTES, BASE_NONE, NULL, 0, "Without escapes", HFILL } },
    { &hf_checksum, { "Checksum", "mculink.checksum", FT_UINT8, BASE_HEX, NULL, 0, NULL, HFILL } },
    { &hf_checksum_status,
      { "Checksum status", "mculink.checksum.status", FT_UINT8, BASE_NONE, VALS(proto_checksum_vals), 0, NULL,
        HFILL } },
};

const decoder_table_t frame_tree_table = { REGISTERS(fields), SUBTREES(&ett_dialect, &ett_payload) };
