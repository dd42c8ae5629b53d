/* The one thing that most likely made a link fail.
 *
 * One defect has many symptoms: a small receive buffer makes for missing replies, repeats and an unfinished update.
 * The first row that holds is the cause, so a row stands above those of the symptoms that it explains.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "reports/summary/causes.h"

#include "reports/summary/clues.h"
#include "support/text.h"

enum {
    LONGEST_CAUSE = 440 /* bytes, which leaves room for its label */
};

/* A row holds if the wiring is as it says, or its fault fails, and then if its test, where it has one, agrees. */
typedef struct {
    const char *name;
    wiring_t wiring; /* WIRING_NOT_JUDGED for any */
    fault_t fault;   /* FAULT_NOISE, which never fails, for none */
    clue_test_t *test;
    const char *sentence, *advice; /* see wiring_fill_in() */
} cause_row_t;

#define BAD_PRODUCT_INFO                                                                                               \
    .sentence = "The MCU's product info is malformed, and a module may refuse it.",                                    \
    .advice = "Correct the product id and the version in the MCU's firmware, and the length that it sends them with."

// clang-format off
static const cause_row_t rows[] = {
    /* Nothing gets through */
    { "nothing_heard", WIRING_NOTHING_HEARD,
      .sentence = "Nothing was heard on the link.",
      .advice = "Check that the device has power, and that both TX pins and the ground are connected." },
    { "wrong_baud", WIRING_ONLY_NOISE,
      .sentence = "There is only noise, so the link was probably heard at the wrong baud rate.",
      .advice = "Try 9600 and 115200, or capture with --baud auto. If no rate fits, check the ground wire." },
    { "length_field", .fault = FAULT_LENGTH_FIELD, .test = clue_explains_bad_checksums,
      .sentence = "The sender's length field is off by one, so the receiver looks for the checksum in the wrong place.",
      .advice = "Correct how the firmware counts this frame's length." },
    { "wrong_checksums", WIRING_ONLY_DAMAGED,
      .sentence = "Every frame has a wrong checksum.",
      .advice = "Check the parity and the logic level, and how the firmware computes its checksum." },
    { "same_wire", WIRING_SAME_WIRE_TWICE,
      .sentence = "Both directions carry the same frames, so one wire is heard twice.",
      .advice = "Listen to the other line too. If you do already, look for a short between the lines, or for two modules and no MCU." },
    { "two_alike", WIRING_TWO_ALIKE,
      .sentence = "Both ends are OTHERs, and there is no SUSPECT.",
      .advice = "Look for a second OTHER that is still on the line, or for firmware that plays the wrong side." },
    { "different_dialects", WIRING_SIDE_FOREIGN,
      .sentence = "The two ends speak different dialects: the SUSPECT's frames have another header than the OTHER's.",
      .advice = "Use a module, or an MCU SDK, of the other's kind." },
    { "wrong_checksums", WIRING_SIDE_DAMAGED, .test = clue_first_damaged_frame,
      .sentence = "Every frame of the SUSPECT's has a wrong checksum.",
      .advice = "Check how its firmware computes the length and the checksum: the sum includes the header." },
    { "stalled_frames", WIRING_SIDE_BROKEN,
      .sentence = "The SUSPECT's frames never arrive in one piece: the end of each comes with the next, or not at all.",
      .advice = "Check that the sender empties its transmit buffer, and lower the receiver's RX threshold or timeout." },
    { "other_baud", WIRING_SIDE_NOISE,
      .sentence = "The SUSPECT's wire carries only noise, so it probably uses another baud rate than the OTHER.",
      .advice = "Set both sides to the same rate: 9600 and 115200 are usual." },
    { "wire_not_heard", WIRING_SIDE_SILENT, .test = clue_module_is_content,
      .sentence = "The MCU's wire is silent, yet the module acts as if it were answered, so that wire is probably not being heard.",
      .advice = "Check that the adapter's RX is on the MCU's TX pin, and that they share a ground." },
    { "mcu_never_answers", WIRING_SIDE_SILENT, .test = clue_mcu_never_answers,
      .sentence = "The MCU never answers.",
      .advice = "Try the other baud rate (9600 or 115200), and swap the TX and RX pins. Make sure that no logger uses the same UART. A battery MCU sleeps, and answers only just after an event wakes it." },
    { "wire_silent", WIRING_SIDE_SILENT,
      .sentence = "The SUSPECT's wire is silent.",
      .advice = "Check that the SUSPECT has power and is not held in reset, and that its TX pin is the one that is heard." },
    { "mcu_never_answers", WIRING_SIDE_NOT_CAPTURED, .test = clue_mcu_never_answers,
      .sentence = "The module keeps asking, so the MCU never answers.",
      .advice = "Try the other baud rate (9600 or 115200), and swap the TX and RX pins. Make sure that no logger uses the same UART. A battery MCU sleeps, and answers only just after an event wakes it." },
    { "different_dialects", .test = clue_standard_module_on_battery_mcu,
      .sentence = "The two ends speak different dialects: the MCU speaks Tuya's low-power protocol, and the module the standard one.",
      .advice = "Switch the module's firmware to the low-power protocol, as for a battery device." },
    { "different_dialects", .test = clue_side_mostly_misfits,
      .sentence = "The two ends seem to speak different dialects, as most frames of one side do not fit the other's.",
      .advice = "Check that the MCU's SDK is the one for this kind of module. If it is, name the dialect with --dialect." },

    /* Frames are destroyed */
    { "turns_to_noise", WIRING_TURNS_TO_NOISE,
      .sentence = "The SUSPECT's wire turns to noise for good, as when the baud rate changes after an update or a restart.",
      .advice = "Check that both sides keep the same rate; --baud auto follows a change. If they do, check the ground wire and the supply." },
    { "mostly_noise", WIRING_MOSTLY_NOISE,
      .sentence = "Most of what the SUSPECT sends arrives as noise.",
      .advice = "Check the ground wire, the logic level and the accuracy of the baud rate, and look for a second sender on the wire." },
    { "stalled_frames", .fault = FAULT_STALLED_FRAME,
      .sentence = "Frames stall in the middle, so a reply ends only with the next one.",
      .advice = "Check that the sender empties its transmit buffer, and lower the receiver's RX threshold or timeout." },
    { "missing_escape", .test = clue_unescaped_frame_is_refused,
      .sentence = "The sender leaves out an escape: in Gizwits, a 55 must follow each FF after the header. The receiver drops the frame.",
      .advice = "Escape the whole frame, the checksum too, before it is sent." },

    /* Start-up */
    { "bad_product_info", .test = clue_product_info_stops_start_up, BAD_PRODUCT_INFO },

    /* Updates */
    { "update_failed", .fault = FAULT_OTA_FAILED,
      .sentence = "The update was refused, or failed.",
      .advice = "Compare the image's product id, version, size and digest with what the MCU expects." },
    { "update_cancelled", .fault = FAULT_OTA_CANCELLED,
      .sentence = "The update was cancelled.",
      .advice = "That frame gives the reason, if the dialect has one. Look at the last piece before it, and at its reply." },
    { "no_update_support", .test = clue_update_start_is_unanswered,
      .sentence = "The MCU does not answer the start of the update, so its firmware probably has no update support.",
      .advice = "Turn on firmware updates in the MCU's SDK." },
    { "receive_buffer", .test = clue_only_long_frames_are_lost,
      .sentence = "The MCU answers short frames and not long ones, so its receive buffer is probably too small.",
      .advice = "Enlarge the buffer to hold the longest frame, or ask for smaller update packets." },
    { "receive_buffer", .test = clue_mcu_falls_silent_after_long_frame,
      .sentence = "The MCU falls silent after a long frame, which probably overran its receive buffer.",
      .advice = "Enlarge the buffer, and check each frame's length against it." },
    { "restart_in_update", .fault = FAULT_MCU_RESTART, .test = clue_restart_in_update,
      .sentence = "The MCU restarted in the middle of an update.",
      .advice = "Feed the watchdog while the flash is erased or written, check the supply, and check that the image does not overwrite running code." },
    { "dead_after_update", .test = clue_mcu_falls_silent_after_update,
      .sentence = "The MCU is dead after its update: it never answers again.",
      .advice = "Check the image's start address and vector table, the bootloader's jump, and the new firmware's baud rate." },
    { "old_version", .fault = FAULT_NO_NEW_VERSION,
      .sentence = "The image was sent, but the MCU gives no new version.",
      .advice = "Check that the version was raised in the new image, and that the bootloader installs and starts it." },

    /* One side stops or restarts */
    { "mcu_hangs", .test = clue_mcu_falls_silent,
      .sentence = "The MCU falls silent and never answers again, so it hung or lost its power.",
      .advice = "Look at how its firmware handles the frames just before, and at its supply." },
    { "always_first_heartbeat", .fault = FAULT_MCU_RESTART, .test = clue_every_heartbeat_is_first,
      .sentence = "The MCU answers every heartbeat as its first, so the module takes each for a restart.",
      .advice = "Answer 0 once after a start, and 1 from then on. If the firmware does that, it really restarts after each heartbeat." },
    { "reset_loop", .fault = FAULT_RESET_LOOP,
      .sentence = "The module is reset over and over." },
    { "mcu_restarts", .fault = FAULT_MCU_RESTART,
      .sentence = "The MCU restarts now and then.",
      .advice = "Look for a watchdog or a brown-out. In a test that cycles the power, use --ignore mcu_restart." },
    { "link_falls_silent", .fault = FAULT_HEARTBEAT_STOPPED,
      .sentence = "The module stops sending heartbeats.",
      .advice = "It hung, lost its power or was held in reset: check the board's supply at that time." },

    /* Datapoints */
    { "byte_order", .fault = FAULT_BYTE_ORDER,
      .sentence = "The MCU echoes a value with its bytes swapped, so it has the byte order wrong.",
      .advice = "Values are big-endian in both directions." },
    { "type_change", .fault = FAULT_TYPE_CHANGE,
      .sentence = "A datapoint changes its type, and the receiver drops a value of the wrong one.",
      .advice = "Give it one type on both sides, that of the product's definition." },
    { "ignored_writes", .fault = FAULT_WRITE_IGNORED,
      .sentence = "The MCU ignores writes, so the app's control does nothing." },

    /* A step is not taken */
    { "query_unanswered", .fault = FAULT_NO_RESPONSE, .test = clue_query_is_unanswered,
      .sentence = "The MCU does not answer the datapoint query, so the app never learns its state.",
      .advice = "Make the MCU report every datapoint when it is queried." },
    { "network_state_unanswered", .fault = FAULT_NO_RESPONSE, .test = clue_network_state_is_unanswered,
      .sentence = "The MCU does not acknowledge the network state.",
      .advice = "Make it answer that command, even if it has no use for the state." },
    { "bad_reply", .test = clue_start_up_has_bad_reply,
      .sentence = "Start-up is stuck, as the MCU's reply to one of its steps is damaged or malformed.",
      .advice = "Correct how the MCU builds that frame: its layout, its length and its checksum." },
    { "step_unanswered", .test = clue_start_up_awaits_mcu,
      .sentence = "Start-up is stuck, as the MCU does not answer one of its steps.",
      .advice = "Make the MCU's firmware answer that command, and check that the module's TX reaches the MCU's RX." },
    { "reply_not_accepted", .test = clue_start_up_awaits_module,
      .sentence = "Start-up is stuck, as the module does not accept the MCU's reply.",
      .advice = "Check that the MCU's TX reaches the module's RX at the right level, and that the reply is what the module expects." },
    { "bad_product_info", .test = clue_product_info_is_faulty, BAD_PRODUCT_INFO },
};
// clang-format on

cause_t
cause_new(wmem_allocator_t *pool, const char *name, const char *sentence, uint32_t frame, const char *detail,
          const char *advice)
{
    size_t room = LONGEST_CAUSE - strlen(sentence) - strlen(advice) - sizeof " Frame 4294967295: …. ";
    const char *evidence = frame ? wmem_strdup_printf(pool, " See frame %u.", frame) : "";

    if (detail && frame)
        evidence = wmem_strdup_printf(pool, " Frame %u: %s.", frame, text_clipped(pool, detail, room));
    else if (detail)
        evidence = wmem_strdup_printf(pool, " %s.", text_clipped(pool, detail, room));
    return (cause_t){ name, wmem_strdup_printf(pool, "%s%s %s", sentence, evidence, advice), frame };
}

static bool
row_holds(const cause_row_t *row, const link_summary_t *summary, clue_t *clue)
{
    const fault_summary_t *fault = &summary->faults[row->fault];

    if ((row->wiring && row->wiring != summary->wiring.kind) || (row->fault && !fault->fails))
        return false;
    *clue = row->fault ? (clue_t){ fault->frames[0], fault->first_text } : (clue_t){ summary->wiring.shown_in, NULL };
    return !row->test || (summary->state && row->test(summary, clue));
}

/* Swapped wires are the capture's own mistake and explain nothing else, so any other fault comes before them. */
static cause_t
first_fault(const link_summary_t *summary)
{
    const fault_summary_t *faults = summary->faults;
    fault_t first = FAULT_SWAPPED_WIRES;

    for (fault_t fault = 0; fault < FAULT_COUNT; fault++) {
        if (fault == FAULT_SWAPPED_WIRES || !faults[fault].fails)
            continue;
        if (first == FAULT_SWAPPED_WIRES || faults[fault].frames[0] < faults[first].frames[0])
            first = fault;
    }

    const char *sentence =
        wmem_strdup_printf(summary->link.pool, "Not known. The first fault is \"%s\".", fault_infos[first].summary);
    return cause_new(summary->link.pool, "first_fault", sentence, faults[first].frames[0], faults[first].first_text,
                     fault_infos[first].advice);
}

cause_t
cause_of(const link_summary_t *summary)
{
    wmem_allocator_t *pool = summary->link.pool;

    for (const cause_row_t *row = rows; row < rows + array_length(rows); row++) {
        clue_t clue;

        if (row_holds(row, summary, &clue))
            return cause_new(
                pool, row->name, wiring_fill_in(pool, &summary->wiring, row->sentence), clue.frame, clue.detail,
                row->advice ? wiring_fill_in(pool, &summary->wiring, row->advice) : fault_infos[row->fault].advice);
    }
    return first_fault(summary);
}
