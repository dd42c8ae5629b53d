/* Finds where a datapoint on the wire disagrees with its definition.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "payloads/datapoint_checks.h"

#include "payloads/datapoint_meaning.h"
#include "schema/describe.h"

static const char *
subject(const payload_t *payload, const dp_item_t *item)
{
    return wmem_strconcat(payload->pool, item->parent ? "Member " : "Datapoint ", datapoint_title(payload->pool, item),
                          NULL);
}

/* What users worked out is no reason to fail a device: a range may hold only in °C, or a mask only for one model. */
static fault_t
weighed(const dp_def_t *def, fault_t fault)
{
    return def->is_informal ? FAULT_SCHEMA_UNLISTED : fault;
}

static const char *
range_cause(wmem_allocator_t *pool, const dp_def_t *def, double raw)
{
    if (def->kind == DP_KIND_BITMAP)
        return "with bits set that its definition lacks";
    if (def->kind != DP_KIND_NUMBER)
        return "which is none of its definition's values";

    double bound = raw < def->min ? def->min : def->max;
    bool is_below = describe_scaled(def, raw) < describe_scaled(def, bound);
    return wmem_strconcat(pool, is_below ? "below its minimum of " : "above its maximum of ",
                          describe_number(pool, def, bound), NULL);
}

static void
check_range(payload_t *payload, const dp_item_t *item)
{
    const dp_def_t *def = item->def;
    const dp_value_t *value = &item->value;
    double raw = describe_raw(value);
    bool is_outside = raw < def->min || raw > def->max;
    bool is_unnamed = def->label_coverage != LABELS_SOME && !dp_def_label(def, value->number);

    if (!is_outside && !is_unnamed)
        return;

    bool is_fault = is_outside || def->label_coverage == LABELS_COMPLETE;
    payload_fault(payload, is_fault ? weighed(def, FAULT_SCHEMA_RANGE) : FAULT_SCHEMA_UNLISTED, "%s is %s, %s",
                  subject(payload, item), describe_value(payload->pool, def, value),
                  range_cause(payload->pool, def, raw));
}

static void
check_value(payload_t *payload, const dp_item_t *item)
{
    const dp_def_t *def = item->def;
    const message_t *message = payload->message;
    const char *misfit = def->layout ? layout_read(payload->pool, def, &item->value).misfit : NULL;
    bool is_written = !item->parent && message->command->role == ROLE_WRITE && !message->is_reply;

    if (!dp_is_bytes(item->value.type))
        check_range(payload, item);
    if (misfit)
        payload_fault(payload, weighed(def->members.count ? def->members.items : def, FAULT_SCHEMA_MISMATCH),
                      "%s does not fit its layout, %s", subject(payload, item), misfit);
    if (is_written && def->dp_class != DP_CLASS_WRITABLE && !def->class_is_assumed)
        payload_fault(payload, FAULT_SCHEMA_READ_ONLY, "%s is read-only", subject(payload, item));
}

void
datapoint_check(payload_t *payload, const dp_item_t *item)
{
    if (datapoint_agreed(item))
        check_value(payload, item);
    else if (item->def)
        payload_fault(payload, FAULT_SCHEMA_MISMATCH, "%s has the type %s on the wire, and %s in its definition",
                      subject(payload, item), val_to_str_const(item->value.type, dp_type_names, ""),
                      val_to_str_const(item->def->type, dp_type_names, ""));
    else if (item->needs_def)
        payload_fault(payload, item->may_be_unlisted ? FAULT_SCHEMA_UNLISTED : FAULT_SCHEMA_UNKNOWN_ID,
                      "%s is not in the product's definition", subject(payload, item));
}
