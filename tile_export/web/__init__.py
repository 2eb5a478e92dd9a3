"""The live page. May import `api` and what lies below it.

The server (`server`, `app`, `guards`, `uploads`, `pool`) only passes text and bytes along. All that
reads a user's settings or files runs in worker processes (`worker`, `tasks`, `settings`). `form`
makes the page's HTML from the option declarations, and `static/` is served as it stands.
"""

DEFAULT_PORT = 8417
