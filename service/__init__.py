"""The HTTP API, the job queue and the `arcwise` command."""
