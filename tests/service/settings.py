"""How the service that most tests share is set up."""

import base64

KEY, OTHER_KEY = "first-key-of-the-tests", "second-key-of-the-tests"
AS_OTHER = {"Authorization": f"Bearer {OTHER_KEY}"}
WITHOUT_KEY = {"Authorization": None}
WEBHOOK_SECRET = "whsec_" + base64.b64encode(b"a secret that only the tests use").decode()

SHARED_SETTINGS = {
    "api_keys": f"{KEY},{OTHER_KEY}",
    "cors_origins": "https://planner.example",
    "webhook_hosts": "127.0.0.1",
    "webhook_secret": WEBHOOK_SECRET,
    "max_memory_bytes": "400MiB",
    "max_body_bytes": "4MiB",
    "max_threads": 2,
    "lease_seconds": 60,
}
