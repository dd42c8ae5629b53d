"""Builds captures and runs Wireshark on a build. The tools share it, through the link tools/harness."""
