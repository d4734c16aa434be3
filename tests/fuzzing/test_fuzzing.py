from collections import Counter

import pytest

from tests.fuzzing.campaign import SOUND_VERDICTS, campaign


@pytest.mark.parametrize("seeds", [range(200), range(200, 400)], ids=str)
def test_a_damaged_request_is_answered_or_refused(seeds):
    outcomes = list(campaign(seeds))
    assert [outcome for outcome in outcomes if outcome[1] not in SOUND_VERDICTS] == []
    counts = Counter(verdict for _, verdict, _ in outcomes)
    assert min(counts["answered"], counts["refused"]) > len(seeds) / 5
