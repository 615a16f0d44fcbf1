"""Reads a line, says that it is saved, and then fails in the way that its argument names."""

import asyncio
import multiprocessing
import os
import sys
import threading
from pathlib import Path


def fail():
    raise ValueError("planted")


sys.stdin.readline()
print("Saved", flush=True)
if sys.argv[1] == "thread":
    worker = threading.Thread(target=fail)
    worker.start()
    worker.join()
    sys.stdin.read()
elif sys.argv[1] == "process":
    child = multiprocessing.get_context("fork").Process(target=fail)
    child.start()
    child.join()
elif sys.argv[1] == "callback":
    loop = asyncio.new_event_loop()
    loop.call_soon(fail)
    loop.call_soon(loop.stop)
    loop.run_forever()
elif sys.argv[1] == "outlived":
    threading.Thread(target=threading.Event().wait).start()
    fail()
elif sys.argv[1] == "syntax":
    Path("bad.py").write_text("def planted(:\n")
    os.execv(sys.executable, [sys.executable, "bad.py"])
else:
    fail()
