from collections import Counter

import pytest

from tests.fuzzing.campaign import SOUND_VERDICTS, campaign
from tests.oracle.seeds import seed_batches


@pytest.mark.parametrize("seeds", seed_batches(200), ids=str)
def test_a_damaged_request_is_answered_or_refused(seeds):
    outcomes = list(campaign(seeds))
    assert [outcome for outcome in outcomes if outcome[1] not in SOUND_VERDICTS] == []
    counts = Counter(verdict for _, verdict, _ in outcomes)
    assert min(counts["answered"], counts["refused"]) > len(seeds) / 10
