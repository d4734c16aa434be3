"""API keys, and the tokens that stand in for one on a single job's event stream."""

import hashlib
import hmac
import re
import time
from collections.abc import Sequence

ANYONE = "anyone"


class Keys:
    def __init__(self, keys: Sequence[str]) -> None:
        self._owners = {_digest(key): _owner_of(key) for key in keys}

    def owner_of_key(self, key: str) -> str | None:
        offered = _digest(key)
        return _only([owner for digest, owner in self._owners.items() if hmac.compare_digest(digest, offered)])

    def knows(self, owner: str) -> bool:
        return owner in (self._owners.values() or (ANYONE,))

    def token_for(self, owner: str, job_id: str, expires_at: int) -> str:
        digest = next((digest for digest, known in self._owners.items() if known == owner), b"")
        return _token(digest, job_id, expires_at)

    def owner_of_token(self, token: str, job_id: str) -> str | None:
        match = re.fullmatch(r"([0-9]{1,12})\.[0-9a-f]{32}", token)
        if not match or (expires_at := int(match[1])) < time.time():
            return None
        signed = ((_token(digest, job_id, expires_at), owner) for digest, owner in self._owners.items())
        return _only([owner for expected, owner in signed if hmac.compare_digest(expected, token)])


def _only(owners: list[str]) -> str | None:
    return owners[0] if owners else None


def _digest(key: str) -> bytes:
    return hashlib.sha256(key.encode(errors="replace")).digest()


def _owner_of(key: str) -> str:
    """What the store knows a key as. The hash is slow, so that a copy of the store does not give a weak key away."""
    return hashlib.pbkdf2_hmac("sha256", key.encode(), b"arcwise owner", 100_000).hex()[:20]


def _token(digest: bytes, job_id: str, expires_at: int) -> str:
    signature = hmac.digest(digest, f"events {job_id} {expires_at}".encode(errors="replace"), "sha256")
    return f"{expires_at}.{signature.hex()[:32]}"
