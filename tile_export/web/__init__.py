"""The live page. May import `api` and what lies below it.

| Modules | Job |
|---|---|
| `server`, `app`, `guards`, `public_url`, `uploads`, `responses` | Answer HTTP requests |
| `pool`, `protocol`, `worker`, `run_cache` | Run tasks in processes of their own |
| `tasks`, `previews`, `dropped_files`, `edge_editor` | The tasks, which read users' input |
| `settings`, `edits`, `edit_query` | Settings as text, and what one change does to the others |
| `job_archive` | A job and its files as one ZIP |
| `presets`, `labels`, `wording` | What can be made, and the page's words |
| `form`, `controls`, `thumbnails` | The HTML, from those and the option declarations |

`static/` is served as it stands.
"""

DEFAULT_PORT = 8417
