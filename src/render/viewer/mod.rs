//! The self-contained HTML page that replays a run.
