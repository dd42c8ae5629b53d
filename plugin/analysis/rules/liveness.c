/* The rules on heartbeats and on how often the MCU reports.
 *
 * Each rule is a stopwatch that some frames restart and that any record can find run out. It then stops, so that one
 * silence is one finding.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/rules/liveness.h"

#include "analysis/options.h"
#include "support/text.h"

enum {
    LONGEST_SILENCE_MS = 59000, /* so that the mark after a minute finds it, also with a heartbeat every 55 s */
    MAX_INVITED_REPORTS = 4 /* a control command that changes nothing brings no report, so the count must not pile up */
};

static stopwatch_t
now(const frame_context_t *context)
{
    return (stopwatch_t){ true, context->record->time_ns };
}

static bool
is_past(const frame_context_t *context, stopwatch_t since, int64_t milliseconds)
{
    return context->can_judge && since.is_set && context_elapsed(context, since.time_ns) > milliseconds * NS_PER_MS;
}

static const char *
time_since(const frame_context_t *context, stopwatch_t since)
{
    return text_from_duration(context->pool, context->record->time_ns - since.time_ns);
}

static int64_t
reply_ms(const limits_t *limits)
{
    return limits->reply_ms ? limits->reply_ms : analysis_options.reply_ms;
}

void
liveness_forget(liveness_t *liveness)
{
    *liveness = (liveness_t){ .heartbeats_are_off = liveness->heartbeats_are_off };
}

/* Tuya's modules go by the time since the last answer, and Gizwits' by the number of heartbeats. Either way the
 * MCU must have had time to answer one. */
static bool
is_offline(const liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    if (limits->offline_ms)
        return is_past(context, liveness->answer, limits->offline_ms) &&
               is_past(context, liveness->first_unanswered, MIN(limits->offline_ms, reply_ms(limits)));
    if (!limits->offline_heartbeats || liveness->unanswered < limits->offline_heartbeats)
        return false;
    return liveness->answer.is_set && is_past(context, liveness->heartbeat, reply_ms(limits));
}

static void
check_offline(liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    if (context->restarting == SENDER_MCU || context_has_replacement_module(context) ||
        !is_offline(liveness, context, limits))
        return;
    context_add_finding(context, FAULT_MCU_OFFLINE,
                        "The module counts the MCU as offline: %u heartbeat%s unanswered in the last %s",
                        liveness->unanswered, plurality(liveness->unanswered, "", "s"),
                        time_since(context, liveness->first_unanswered));
    liveness->answer.is_set = false;
}

/* One heartbeat may be lost to the capture, so they count as stopped when two are missing. */
static void
check_heartbeats(liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    if (context->heartbeats_may_pause && liveness->heartbeat.is_set)
        liveness->heartbeat = now(context);
    if (!limits->heartbeat_ms || liveness->heartbeats_are_off || context_has_replacement_module(context) ||
        !is_past(context, liveness->heartbeat, 2 * (int64_t)limits->heartbeat_ms + reply_ms(limits)))
        return;
    context_add_finding(context, FAULT_HEARTBEAT_STOPPED, "No heartbeat for %s; one is due every %s",
                        time_since(context, liveness->heartbeat),
                        text_from_duration(context->pool, limits->heartbeat_ms * NS_PER_MS));
    liveness->heartbeat.is_set = liveness->frame.is_set = false;
}

/* Where the capture says that it listened, not even the loss of a heartbeat explains a silence. This holds for one
 * wire too, since the MCU's carries the replies. */
static void
check_silence(liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    int64_t allowed_ms = MIN(2 * (int64_t)limits->heartbeat_ms + reply_ms(limits), LONGEST_SILENCE_MS);

    if (!context_is_event(context, MARK_LISTENING) || !liveness->frame.is_set || !limits->heartbeat_ms)
        return;
    if (liveness->heartbeats_are_off || context->heartbeats_may_pause ||
        context_elapsed(context, liveness->frame.time_ns) <= allowed_ms * NS_PER_MS)
        return;
    context_add_finding(context, FAULT_HEARTBEAT_STOPPED, "No frame for %s; a heartbeat is due every %s",
                        time_since(context, liveness->frame),
                        text_from_duration(context->pool, limits->heartbeat_ms * NS_PER_MS));
    liveness->heartbeat.is_set = liveness->frame.is_set = false;
}

static void
follow_heartbeats(liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    bool from_mcu = context->candidate.sender == SENDER_MCU;
    const message_t *message = context->record->message;
    bool is_transfer = context->candidate.decoded.transfer.step || (message && message->command->carries_file);
    bool postpones = is_transfer || (from_mcu && limits->heartbeat_when_quiet);

    if (frame_is_request(context, ROLE_HEARTBEAT)) {
        liveness->heartbeats_are_off = false;
        liveness->heartbeat = now(context);
        if (liveness->unanswered++ == 0)
            liveness->first_unanswered = now(context);
    } else if (postpones && liveness->heartbeat.is_set) {
        liveness->heartbeat = now(context);
    }

    bool was_answered = context->early_reply && frame_is_request(context, ROLE_HEARTBEAT);
    if (was_answered || frame_is_reply(context, ROLE_HEARTBEAT) || (from_mcu && limits->any_frame_answers)) {
        liveness->answer = now(context);
        liveness->unanswered = 0;
        liveness->first_unanswered.is_set = false;
    }
    liveness->heartbeats_are_off |= frame_is_request(context, ROLE_HEARTBEAT_OFF);
}

static void
check_report_is_due(liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    if (context->can_judge && !liveness->reports_are_awaited)
        liveness->report_due_from = now(context);
    liveness->reports_are_awaited |= context->can_judge;

    /* The MCU's timer is allowed to run 1 % slow. */
    if (!limits->report_max_ms ||
        !is_past(context, liveness->report_due_from, limits->report_max_ms * INT64_C(101) / 100))
        return;
    context_add_finding(context, FAULT_REPORT_TOO_RARE, "No report for %s; one is due every %s",
                        time_since(context, liveness->report_due_from),
                        text_from_duration(context->pool, limits->report_max_ms * NS_PER_MS));
    liveness->report_due_from.is_set = false;
}

static bool
is_too_soon(const liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    int64_t gap = context->record->time_ns - liveness->report.time_ns;
    int64_t resolution = gap - context_elapsed(context, liveness->report.time_ns);

    /* A gap below the length of any frame means made-up times. */
    if (!context->can_judge || !liveness->report.is_set || gap <= NS_PER_MS)
        return false;
    return gap + resolution < limits->report_min_ms * NS_PER_MS;
}

/* The limit on the rate is for changes that the user or the surroundings cause. It spares a retransmission, one
 * report for each control command, and the periodic report, which shows by repeating the last status. */
static bool
is_exempt(liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    uint32_t status = wmem_strong_hash(context->frame.payload, context->frame.length);
    bool is_unchanged = status == liveness->status_digest;

    liveness->status_digest = status;
    if (context->record->digest == liveness->report_digest)
        return true;
    if (liveness->invited_reports > 0) {
        liveness->invited_reports--;
        return true;
    }
    if (!is_unchanged)
        return false;
    if (liveness->periodic_report.is_set && !is_past(context, liveness->periodic_report, limits->report_max_ms / 2))
        return false;
    liveness->periodic_report = now(context);
    return true;
}

static void
follow_reports(liveness_t *liveness, const frame_context_t *context, const limits_t *limits)
{
    if (frame_is_request(context, ROLE_WRITE) && liveness->invited_reports < MAX_INVITED_REPORTS)
        liveness->invited_reports++;
    if (!frame_is_request(context, ROLE_REPORT))
        return;
    if (limits->report_min_ms && !is_exempt(liveness, context, limits)) {
        if (is_too_soon(liveness, context, limits))
            context_add_finding(context, FAULT_REPORT_TOO_FAST, "A report %s after the last; they must be %s apart",
                                time_since(context, liveness->report),
                                text_from_duration(context->pool, limits->report_min_ms * NS_PER_MS));
        liveness->report = now(context);
    }
    liveness->report_due_from = now(context);
    liveness->report_digest = context->record->digest;
}

void
liveness_check_time(liveness_t *liveness, const frame_context_t *context)
{
    check_offline(liveness, context, context->dialect->limits);
    check_heartbeats(liveness, context, context->dialect->limits);
    check_silence(liveness, context, context->dialect->limits);
    check_report_is_due(liveness, context, context->dialect->limits);
}

void
liveness_add_frame(liveness_t *liveness, const frame_context_t *context)
{
    liveness_check_time(liveness, context);
    liveness->frame = now(context);
    follow_heartbeats(liveness, context, context->dialect->limits);
    follow_reports(liveness, context, context->dialect->limits);
}
