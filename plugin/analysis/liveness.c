/* The rules on heartbeats and on how often the MCU reports.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "analysis/liveness.h"

#include "analysis/analysis.h"
#include "analysis/store.h"
#include "model/text.h"

static moment_t
now(const turn_t *turn)
{
    return (moment_t){ true, turn->record->time_ns };
}

static bool
is_past(const turn_t *turn, moment_t since, int64_t milliseconds)
{
    return turn->can_judge && since.is_set && turn_elapsed(turn, since.time_ns) > milliseconds * NS_PER_MS;
}

static const char *
time_since(const turn_t *turn, moment_t since)
{
    return text_from_duration(turn->pool, turn->record->time_ns - since.time_ns);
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

static void
check_offline(liveness_t *liveness, const turn_t *turn, const limits_t *limits)
{
    bool too_long = limits->offline_ms && is_past(turn, liveness->answer, limits->offline_ms) &&
                    is_past(turn, liveness->first_unanswered, MIN(limits->offline_ms, reply_ms(limits)));
    bool too_many = limits->offline_heartbeats && liveness->unanswered >= limits->offline_heartbeats &&
                    liveness->answer.is_set && is_past(turn, liveness->heartbeat, reply_ms(limits));

    if ((!too_long && !too_many) || turn->restarting == SENDER_MCU)
        return;
    record_add_finding(turn->record, FAULT_MCU_OFFLINE,
                       "The module counts the MCU as offline: %u heartbeat%s unanswered in the last %s",
                       liveness->unanswered, plurality(liveness->unanswered, "", "s"),
                       time_since(turn, liveness->first_unanswered));
    liveness->answer.is_set = false;
}

/* One heartbeat may be lost to the capture, so they count as stopped when two are missing. */
static void
check_heartbeats(liveness_t *liveness, const turn_t *turn, const limits_t *limits)
{
    if (!limits->heartbeat_ms || liveness->heartbeats_are_off ||
        !is_past(turn, liveness->heartbeat, 2 * (int64_t)limits->heartbeat_ms + reply_ms(limits)))
        return;
    record_add_finding(turn->record, FAULT_HEARTBEAT_STOPPED, "No heartbeat for %s; one is due every %s",
                       time_since(turn, liveness->heartbeat),
                       text_from_duration(turn->pool, limits->heartbeat_ms * NS_PER_MS));
    liveness->heartbeat.is_set = false;
}

static void
follow_heartbeats(liveness_t *liveness, const turn_t *turn, const limits_t *limits)
{
    bool from_mcu = turn->reading.speaker == SENDER_MCU;
    /* Modules send no heartbeats while they transfer an image. */
    bool postpones = turn->reading.facts.transfer.step || (from_mcu && limits->heartbeat_when_quiet);

    if (turn_is(turn, ROLE_HEARTBEAT, false)) {
        liveness->heartbeats_are_off = false;
        liveness->heartbeat = now(turn);
        if (liveness->unanswered++ == 0)
            liveness->first_unanswered = now(turn);
    } else if (postpones && liveness->heartbeat.is_set) {
        liveness->heartbeat = now(turn);
    }

    bool was_answered = turn->has_early_reply && turn_is(turn, ROLE_HEARTBEAT, false);
    if (was_answered || turn_is(turn, ROLE_HEARTBEAT, true) || (from_mcu && limits->any_frame_answers)) {
        liveness->answer = now(turn);
        liveness->unanswered = 0;
        liveness->first_unanswered.is_set = false;
    }
    liveness->heartbeats_are_off |= turn_is(turn, ROLE_HEARTBEAT_OFF, false);
}

static void
check_report_is_due(liveness_t *liveness, const turn_t *turn, const limits_t *limits)
{
    if (turn->can_judge && !liveness->reports_are_awaited)
        liveness->report_due_from = now(turn);
    liveness->reports_are_awaited |= turn->can_judge;

    /* The MCU's timer is allowed to run 1 % slow. */
    if (!limits->report_max_ms || !is_past(turn, liveness->report_due_from, limits->report_max_ms * INT64_C(101) / 100))
        return;
    record_add_finding(turn->record, FAULT_REPORT_TOO_RARE, "No report for %s; one is due every %s",
                       time_since(turn, liveness->report_due_from),
                       text_from_duration(turn->pool, limits->report_max_ms * NS_PER_MS));
    liveness->report_due_from.is_set = false;
}

static void
follow_reports(liveness_t *liveness, const turn_t *turn, const limits_t *limits)
{
    liveness->report_is_invited |= turn_is(turn, ROLE_WRITE, false);
    if (!turn_is(turn, ROLE_REPORT, false))
        return;

    /* A gap below the length of any frame means that the capture's times are made up. */
    int64_t gap = turn->record->time_ns - liveness->report.time_ns;
    int64_t longest_gap = 2 * gap - turn_elapsed(turn, liveness->report.time_ns);
    bool is_repeat = turn->record->digest == liveness->report_digest;
    if (turn->can_judge && liveness->report.is_set && !liveness->report_is_invited && !is_repeat && gap > NS_PER_MS &&
        longest_gap < limits->report_min_ms * NS_PER_MS)
        record_add_finding(turn->record, FAULT_REPORT_TOO_FAST, "A report %s after the last; they must be %s apart",
                           time_since(turn, liveness->report),
                           text_from_duration(turn->pool, limits->report_min_ms * NS_PER_MS));
    liveness->report = liveness->report_due_from = now(turn);
    liveness->report_digest = turn->record->digest;
    liveness->report_is_invited = false;
}

void
liveness_check_time(liveness_t *liveness, const turn_t *turn)
{
    check_offline(liveness, turn, turn->dialect->limits);
    check_heartbeats(liveness, turn, turn->dialect->limits);
    check_report_is_due(liveness, turn, turn->dialect->limits);
}

void
liveness_take_turn(liveness_t *liveness, const turn_t *turn)
{
    liveness_check_time(liveness, turn);
    follow_heartbeats(liveness, turn, turn->dialect->limits);
    follow_reports(liveness, turn, turn->dialect->limits);
}
