import json

import pytest

from tests.triage.tangles import VECTORS
from triage.heads import replaced_unseen

CASES = json.loads(VECTORS.with_name("unseen.json").read_text())["cases"]


@pytest.mark.parametrize("case", CASES, ids=lambda case: "+".join(case["heads"]))
def test_a_writer_who_did_not_see_the_category_replaces_what_a_batch_scan_does(case):
    heads = {category: category for category in case["heads"]}

    assert {new: replaced_unseen(heads, new) for new in case["replaced"]} == case["replaced"]
