"""Sends what a real page once sent, and computes nothing: the least that its wait can be."""

import sys
from pathlib import Path

from streamlit.proto.ForwardMsg_pb2 import ForwardMsgList
from streamlit.runtime.scriptrunner import get_script_run_ctx

context = get_script_run_ctx()
assert context is not None
for message in ForwardMsgList.FromString(Path(sys.argv[1]).read_bytes()).messages:
    context.enqueue(message)
