import os

# Before Qt loads: tests must not open windows on the desktop, nor need one.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
