"""Runs a JSON list of cells in a real IPython kernel of this Python, and prints what each of them showed."""

import json
import sys
import tempfile

from jupyter_client.manager import KernelManager

with tempfile.TemporaryDirectory() as folder:
    manager = KernelManager(ip="127.0.0.1", connection_file=f"{folder}/kernel.json")
    manager.kernel_spec.argv[0] = sys.executable
    manager.start_kernel()
    client = manager.client()
    client.start_channels()
    client.wait_for_ready(timeout=120)
    shown = []
    for cell in json.loads(sys.argv[1]):
        outputs = []
        client.execute_interactive(cell, output_hook=outputs.append, timeout=400, stop_on_error=False)
        parts = [message["content"] for message in outputs]
        shown.append(
            {
                "text": "".join(
                    part.get("text") or part.get("data", {}).get("text/plain", "")
                    for part in parts
                    if part.get("name") != "stderr"
                ),
                "html": "".join(part.get("data", {}).get("text/html", "") for part in parts),
                "error": "".join(f"{part['ename']}: {part['evalue']}" for part in parts if "ename" in part),
            }
        )
    manager.shutdown_kernel()
with open(sys.argv[2], "w") as answer:
    json.dump(shown, answer)
