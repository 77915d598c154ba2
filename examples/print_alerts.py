#!/usr/bin/env python3
"""Prints each incident that is posted to it on loopback. It can be the webhook of an Alertmanager, or stand in for one.

Usage: examples/print_alerts.py [PORT]
"""

import json
import sys
from http.server import BaseHTTPRequestHandler, HTTPServer

seen: set[str] = set()


class Receiver(BaseHTTPRequestHandler):
    def do_POST(self) -> None:
        posted = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
        for alert in posted["alerts"] if isinstance(posted, dict) else posted:
            # An open incident is posted again every few seconds.
            if (incident := json.dumps(alert["labels"])) not in seen:
                seen.add(incident)
                print("Incident:", alert["annotations"]["summary"], flush=True)
        self.send_response(200)
        self.end_headers()

    def log_message(self, *_: object) -> None:
        pass


if __name__ == "__main__":
    server = HTTPServer(("127.0.0.1", int(sys.argv[1]) if len(sys.argv) > 1 else 9093), Receiver)
    print(f"Waiting for incidents on port {server.server_port}.", flush=True)
    try:
        server.serve_forever()
    except KeyboardInterrupt:
        pass
