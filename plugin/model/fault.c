/* Every expert item, with the advice that the check report gives for it.
 *
 * SPDX-License-Identifier: GPL-2.0-or-later
 */
#include "model/fault.h"

const fault_info_t fault_infos[FAULT_COUNT] = {
    [FAULT_NOISE] = { "mculink.expert.noise", PI_UNDECODED, PI_NOTE, "Bytes outside any frame",
                      "A few are normal at power changes, and modules print boot messages at another baud rate." },
    [FAULT_BAD_CHECKSUM] = { "mculink.expert.bad_checksum", PI_CHECKSUM, PI_ERROR, "Bad checksum",
                             "If it is rare, check the ground wire and the logic level. If one command always has it, "
                             "check how the sender computes its length and checksum." },
    [FAULT_LENGTH_FIELD] = { "mculink.expert.length_field", PI_MALFORMED, PI_ERROR, "Length field off by one",
                             "The field counts the payload alone; in Gizwits, all from the command to the checksum." },
    [FAULT_STALLED_FRAME] = { "mculink.expert.stalled_frame", PI_SEQUENCE, PI_WARN, "Frame stalled in the middle",
                              "The sender's transmit buffer, or the receiver's input buffer, is emptied only by the "
                              "next frame." },
    [FAULT_ABANDONED] = { "mculink.expert.abandoned", PI_MALFORMED, PI_NOTE, "Frame never finished",
                          "This is normal where a capture ends or the power is cut. Elsewhere, the sender gave up on a "
                          "frame or states too large a length." },
    [FAULT_CUT] = { "mculink.expert.cut", PI_UNDECODED, PI_NOTE, "Frame cut short",
                    "The frame was probably whole on the wire. Capture the raw bytes to see the rest." },
    [FAULT_BARE_ESCAPE] = { "mculink.expert.bare_escape", PI_PROTOCOL, PI_NOTE, "FF without its escape",
                            "Old firmware does this, and MCUs accept it." },
    [FAULT_PORT_LOST] = { "mculink.expert.port_lost", PI_SEQUENCE, PI_WARN, "Serial port lost",
                          "The adapter was unplugged, so the capture lacks what was sent meanwhile." },
    [FAULT_CAPTURE_GAP] = { "mculink.expert.capture_gap", PI_SEQUENCE, PI_WARN, "Gap in the capture",
                            "The capture lacks bytes that the link carried. That is no fault of the device." },
    [FAULT_SWAPPED_WIRES] = { "mculink.expert.swapped_wires", PI_PROTOCOL, PI_WARN,
                              "Direction flag contradicts the traffic",
                              "The wires are swapped. Exchange the ports, or let mculink find the senders." },

    [FAULT_UNKNOWN_COMMAND] = { "mculink.expert.unknown_command", PI_UNDECODED, PI_NOTE, "Unknown command",
                                "Later firmware has commands that mculink does not know. If the dialect is wrong, set "
                                "the preference mculink.dialect." },
    [FAULT_WRONG_SENDER] = { "mculink.expert.wrong_sender", PI_PROTOCOL, PI_WARN, "Command from the wrong side",
                             "Check the command code, and look for an echo on the wire." },
    [FAULT_BAD_LENGTH] = { "mculink.expert.bad_length", PI_PROTOCOL, PI_WARN, "Wrong length",
                           "Compare the payload with the command's layout, and check the dialect." },
    [FAULT_BAD_VALUE] = { "mculink.expert.bad_value", PI_PROTOCOL, PI_WARN, "Malformed value",
                          "The receiver may ignore the frame. Correct the value in the sender's firmware." },
    [FAULT_UNDEFINED_VALUE] = { "mculink.expert.undefined_value", PI_UNDECODED, PI_NOTE, "Value not defined",
                                "Later firmware may have added it. Otherwise, check the sender and the dialect." },
    [FAULT_BAD_VERSION] = { "mculink.expert.bad_version", PI_PROTOCOL, PI_WARN, "Malformed version",
                            "Write the MCU's version as x.y.z, each from 0 to 99." },
    [FAULT_BAD_DATE] = { "mculink.expert.bad_date", PI_PROTOCOL, PI_WARN, "Impossible date",
                         "Check the order of the fields, and that the sender's clock has been set." },
    [FAULT_TOO_DEEP] = { "mculink.expert.too_deep", PI_UNDECODED, PI_WARN, "Nested too deeply",
                         "What lies past the limit is shown as bytes." },

    [FAULT_SCHEMA_NO_MATCH] = { "mculink.expert.schema_no_match", PI_UNDECODED, PI_NOTE,
                                "No definition matches the product",
                                "Set the preference mculink.schema to this product's own file, or capture from "
                                "power-on to get its id." },
    [FAULT_SCHEMA_MISMATCH] = { "mculink.expert.schema_mismatch", PI_PROTOCOL, PI_WARN,
                                "Type disagrees with the definition",
                                "Either the definition is another product's, or the firmware sends the wrong type." },
    [FAULT_SCHEMA_UNKNOWN_ID] = { "mculink.expert.schema_unknown_id", PI_PROTOCOL, PI_WARN,
                                  "Datapoint not in the definition",
                                  "Tuya's specification and tinytuya's list often omit a maker's own datapoints; the "
                                  "things model has them." },
    [FAULT_SCHEMA_RANGE] = { "mculink.expert.schema_range", PI_PROTOCOL, PI_WARN, "Value out of range",
                             "The receiver may drop it. Check the scale and the sign in the sender's firmware." },
    [FAULT_SCHEMA_UNLISTED] = { "mculink.expert.schema_unlisted", PI_PROTOCOL, PI_NOTE,
                                "Value not in the definition's list",
                                "Such lists are often incomplete. Give the value a label in the datapoint table." },
    [FAULT_SCHEMA_READ_ONLY] = { "mculink.expert.schema_read_only", PI_PROTOCOL, PI_WARN,
                                 "Write to a read-only datapoint",
                                 "The MCU will probably ignore it. Check the id, and the datapoint's mode in the "
                                 "definition." },

    [FAULT_NO_RESPONSE] = { "mculink.expert.no_response", PI_SEQUENCE, PI_WARN, "No reply",
                            "Check that the receiver's firmware handles this command, and that its RX pin gets the "
                            "signal." },
    [FAULT_NOT_SERVED] = { "mculink.expert.not_served", PI_SEQUENCE, PI_NOTE,
                           "Request that the firmware does not serve",
                           "Replacement firmware answers only some commands, and most MCUs do without the rest." },
    [FAULT_LATE_RESPONSE] = { "mculink.expert.late_response", PI_SEQUENCE, PI_WARN, "Late reply",
                              "Look for blocking work, such as a flash erase, in the receiver's main loop." },
    [FAULT_RETRANSMISSION] = { "mculink.expert.retransmission", PI_SEQUENCE, PI_NOTE, "Retransmission",
                               "The sender got no reply to its first attempt." },
    [FAULT_GAVE_UP] = { "mculink.expert.gave_up", PI_SEQUENCE, PI_WARN, "Sender gave up",
                        "The message is lost. Check that the receiver acknowledges it with the same sequence number." },
    [FAULT_REJECTED] = { "mculink.expert.rejected", PI_RESPONSE_CODE, PI_WARN, "Frame rejected",
                         "The notice gives the reason, and links to the frame." },
    [FAULT_OVERLAPPING_REQUEST] = { "mculink.expert.overlapping_request", PI_SEQUENCE, PI_WARN,
                                    "Second report before the first was answered",
                                    "Wait for the module's result, which can take over 5 s, before the next." },
    [FAULT_MCU_RESTART] = { "mculink.expert.mcu_restart", PI_SEQUENCE, PI_WARN, "MCU restarted",
                            "Unless the power was cycled, look for a watchdog or a brown-out. Only the first heartbeat "
                            "after a start may be answered with 0." },
    [FAULT_RESET_LOOP] = { "mculink.expert.reset_loop", PI_SEQUENCE, PI_WARN, "Module reset over and over",
                           "Look for a stuck pairing button, a reset that the MCU sends at each start-up, or a weak "
                           "supply." },
    [FAULT_MCU_OFFLINE] = { "mculink.expert.mcu_offline", PI_SEQUENCE, PI_WARN, "MCU offline",
                            "The MCU must answer heartbeats even while it is busy." },
    [FAULT_HEARTBEAT_STOPPED] = { "mculink.expert.heartbeat_stopped", PI_SEQUENCE, PI_WARN, "Heartbeats stopped",
                                  "The module hung, lost its power or was held in reset." },
    [FAULT_STARTUP_ORDER] = { "mculink.expert.startup_order", PI_SEQUENCE, PI_WARN, "Start-up out of order",
                              "A command that comes at the wrong step of start-up may have no effect." },
    [FAULT_OVERSIZED] = { "mculink.expert.oversized", PI_PROTOCOL, PI_WARN, "Frame larger than the receiver's buffer",
                          "Split the data over several frames." },
    [FAULT_REPORT_TOO_FAST] = { "mculink.expert.report_too_fast", PI_SEQUENCE, PI_NOTE, "Reports too frequent",
                                "Only a report that follows a control command may come at once." },
    [FAULT_REPORT_TOO_RARE] = { "mculink.expert.report_too_rare", PI_SEQUENCE, PI_NOTE, "Reports too rare",
                                "The MCU must report its status regularly, even when nothing changes." },
    [FAULT_TYPE_CHANGE] = { "mculink.expert.type_change", PI_PROTOCOL, PI_WARN, "Datapoint changed type",
                            "A datapoint must keep the type that the product's definition gives it." },

    [FAULT_WRITE_IGNORED] = { "mculink.expert.write_ignored", PI_SEQUENCE, PI_WARN, "Write ignored",
                              "The MCU must apply a write and then report the datapoint. Check that its handler has "
                              "this id and type." },
    [FAULT_BYTE_ORDER] = { "mculink.expert.byte_order", PI_PROTOCOL, PI_WARN, "Value echoed with its bytes swapped",
                           "Values are big-endian in both directions." },
    [FAULT_OTA_GAP] = { "mculink.expert.ota_gap", PI_SEQUENCE, PI_WARN, "Gap in the image",
                        "Pieces were skipped or damaged, or the capture missed them." },
    [FAULT_OTA_CONFLICT] = { "mculink.expert.ota_conflict", PI_SEQUENCE, PI_WARN, "Overlapping pieces disagree",
                             "Two pieces give different bytes for one offset, so the image cannot be trusted." },
    [FAULT_OTA_OVERRUN] = { "mculink.expert.ota_overrun", PI_PROTOCOL, PI_WARN, "Data past the announced size",
                            "The size or the offset is wrong. The excess is left out of the image." },
    [FAULT_OTA_DIGEST] = { "mculink.expert.ota_digest", PI_CHECKSUM, PI_ERROR, "Image has the wrong digest",
                           "What was sent is not the image that was announced." },
    [FAULT_OTA_RESTART] = { "mculink.expert.ota_restart", PI_SEQUENCE, PI_WARN, "Transfer restarted",
                            "Look at the last piece before the restart, and at its reply." },
    [FAULT_OTA_CANCELLED] = { "mculink.expert.ota_cancelled", PI_SEQUENCE, PI_WARN, "Transfer cancelled",
                              "Look at the last piece before the cancellation, and at its reply." },
    [FAULT_OTA_FAILED] = { "mculink.expert.ota_failed", PI_RESPONSE_CODE, PI_WARN, "Update refused or failed",
                           "The frame gives the reason. Compare the image's product, version, size and digest with "
                           "what the MCU expects." },
    [FAULT_OTA_NO_START] = { "mculink.expert.ota_no_start", PI_SEQUENCE, PI_NOTE, "Capture starts in mid-transfer",
                             "Start capturing before the update to get the whole image." },
    [FAULT_OTA_UNFINISHED] = { "mculink.expert.ota_unfinished", PI_SEQUENCE, PI_WARN, "Capture ends in mid-transfer",
                               "The update stalled here, or the capture was stopped too early." },
    [FAULT_OTA_TOO_LARGE] = { "mculink.expert.ota_too_large", PI_UNDECODED, PI_WARN, "Image too large to reassemble",
                              "Its pieces are shown, but not joined." },
    [FAULT_NO_NEW_VERSION] = { "mculink.expert.no_new_version", PI_SEQUENCE, PI_WARN, "No new version after an update",
                               "The MCU must start the new image and give its version in the product info, or the "
                               "cloud counts the update as failed." },
};

static expert_field fields[FAULT_COUNT];
static int hf_any_fault = -1;

void
faults_register(int proto)
{
    static ei_register_info registrations[FAULT_COUNT];
    static hf_register_info hf[] = {
        { &hf_any_fault,
          { "Any expert item", "mculink.expert", FT_NONE, BASE_NONE, NULL, 0,
            "Present wherever one of the mculink.expert fields is", HFILL } },
    };

    for (int i = 0; i < FAULT_COUNT; i++) {
        const fault_info_t *info = &fault_infos[i];

        fields[i] = (expert_field)EI_INIT;
        registrations[i] =
            (ei_register_info){ &fields[i], { info->filter, info->group, info->severity, info->summary, EXPFILL } };
    }
    proto_register_field_array(proto, hf, array_length(hf));
    expert_register_field_array(expert_register_protocol(proto), registrations, FAULT_COUNT);
}

void
fault_show(packet_info *pinfo, proto_item *item, fault_t fault, const char *text)
{
    expert_add_info_format(pinfo, item, &fields[fault], "%s", text);
    proto_item_set_hidden(proto_tree_add_item(proto_item_get_subtree(item), hf_any_fault, NULL, 0, 0, ENC_NA));
}
