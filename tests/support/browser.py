"""Drives headless Chromium over its DevTools pipe, for tests of the pages that cellwarp writes."""

import base64
import fcntl
import json
import os
import select
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

FLAGS = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
         "--disable-component-update", "--disable-sync", "--remote-debugging-pipe"]
COMMAND_DESCRIPTOR, REPLY_DESCRIPTOR = 3, 4
PATIENCE_SECONDS = 120


def find_chromium():
    for name in (os.environ.get("CHROMIUM"), "chromium", "chromium-browser", "google-chrome"):
        if name and shutil.which(name):
            return shutil.which(name)
    raise unittest.SkipTest("no chromium on PATH; install it, or name it in CHROMIUM")


class Browser:
    """One tab. Use it in a `with` statement, or call close().

    Since the last open(), `errors` lists uncaught exceptions and console errors, and `requests` every address loaded.
    """

    def __init__(self, width=1280, height=900):
        self.errors, self.requests = [], []
        self._unread, self._calls, self._session, self._loaded = b"", 0, None, set()
        self._start(find_chromium())
        try:
            target = self.call("Target.createTarget", url="about:blank")["targetId"]
            self._session = self.call("Target.attachToTarget", targetId=target, flatten=True)["sessionId"]
            for domain in ("Page", "Runtime", "Network"):
                self.call(domain + ".enable")
            self.call("Page.setLifecycleEventsEnabled", enabled=True)
            self.resize(width, height)
        except BaseException:
            self.close()
            raise

    def _start(self, program):
        self._profile = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        commands, self._commands = os.pipe()
        self._replies, replies = os.pipe()

        def place_pipes():
            spares = [fcntl.fcntl(end, fcntl.F_DUPFD_CLOEXEC, REPLY_DESCRIPTOR + 1) for end in (commands, replies)]
            os.dup2(spares[0], COMMAND_DESCRIPTOR)
            os.dup2(spares[1], REPLY_DESCRIPTOR)

        as_root = ["--no-sandbox"] if os.geteuid() == 0 else []
        self._process = subprocess.Popen(
            [program, *FLAGS, *as_root, "--user-data-dir=" + self._profile.name], preexec_fn=place_pipes,
            close_fds=False, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
        os.close(commands)
        os.close(replies)

    def close(self):
        os.close(self._commands)  # Chromium quits when its pipe ends
        try:
            self._process.wait(PATIENCE_SECONDS)
        finally:
            self._process.kill()
            os.close(self._replies)
            self._profile.cleanup()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def _receive(self):
        while b"\0" not in self._unread:
            if not select.select([self._replies], [], [], PATIENCE_SECONDS)[0]:
                raise TimeoutError("Chromium does not answer")
            more = os.read(self._replies, 1 << 20)
            if not more:
                raise EOFError("Chromium has ended")
            self._unread += more
        text, self._unread = self._unread.split(b"\0", 1)
        message = json.loads(text)
        self._notice(message.get("method"), message.get("params"))
        return message

    def _notice(self, event, details):
        if event == "Page.lifecycleEvent" and details["name"] == "load":
            self._loaded.add(details["loaderId"])
        elif event == "Network.requestWillBeSent":
            self.requests.append(details["request"]["url"])
        elif event == "Runtime.exceptionThrown":
            self.errors.append(details["exceptionDetails"])
        elif event == "Runtime.consoleAPICalled" and details["type"] == "error":
            self.errors.append(details["args"])

    def call(self, method, **parameters):
        """Call a method of the DevTools protocol, and return its result."""
        self._calls += 1
        session = {"sessionId": self._session} if self._session else {}
        request = {"id": self._calls, "method": method, "params": parameters, **session}
        os.write(self._commands, json.dumps(request).encode() + b"\0")
        while (reply := self._receive()).get("id") != self._calls:
            pass
        if "error" in reply:
            raise RuntimeError(f"{method}: {reply['error']}")
        return reply["result"]

    def resize(self, width, height):
        self.call("Emulation.setDeviceMetricsOverride", width=width, height=height, deviceScaleFactor=1, mobile=False)

    def open(self, path):
        self.evaluate("0")  # lets the events of the page before arrive first
        self.errors, self.requests = [], []
        loader = self.call("Page.navigate", url=Path(path).resolve().as_uri())["loaderId"]
        while loader not in self._loaded:  # the blank first page may still be loading too
            self._receive()

    def evaluate(self, script):
        """The value of a JavaScript expression, or what its promise gives."""
        reply = self.call("Runtime.evaluate", expression=script, returnByValue=True, awaitPromise=True)
        if "exceptionDetails" in reply:
            raise RuntimeError(f"{script}: {reply['exceptionDetails']}")
        return reply["result"].get("value")

    def wait_until(self, condition):
        self.evaluate(f"new Promise(done => (function poll() {{ ({condition}) ? done() : setTimeout(poll, 10); }})())")

    def text(self, selector):
        return self.evaluate(f"document.querySelector({json.dumps(selector)}).textContent")

    def choose(self, selector, value):
        """Set a slider, field or list, as a user would."""
        self.evaluate(f"""(control => {{
            control.value = {json.dumps(str(value))};
            for (const kind of ['input', 'change']) control.dispatchEvent(new Event(kind, {{bubbles: true}}));
        }})(document.querySelector({json.dumps(selector)}))""")

    def hover(self, selector, across=0.5, down=0.5):
        """Move the mouse to a point given as fractions of an element, and return the point."""
        box = self.evaluate(f"""(element => {{
            element.scrollIntoView({{block: 'nearest'}});
            return element.getBoundingClientRect().toJSON();
        }})(document.querySelector({json.dumps(selector)}))""")
        point = {"x": box["left"] + across * box["width"], "y": box["top"] + down * box["height"]}
        self.call("Input.dispatchMouseEvent", type="mouseMoved", **point)
        return point

    def click(self, selector):
        point = self.hover(selector)
        for kind in ("mousePressed", "mouseReleased"):
            self.call("Input.dispatchMouseEvent", type=kind, button="left", clickCount=1, **point)

    def screenshot(self, path):
        """Save the whole page as a PNG."""
        size = self.call("Page.getLayoutMetrics")["cssContentSize"]
        picture = self.call("Page.captureScreenshot", captureBeyondViewport=True, clip={**size, "scale": 1})
        Path(path).write_bytes(base64.b64decode(picture["data"]))
