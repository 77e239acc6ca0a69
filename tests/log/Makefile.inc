EXTRA_DIST += tests/support/browser.py
