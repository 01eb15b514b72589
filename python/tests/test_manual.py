"""The Python code of the manual runs, and its assertions hold."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/tutorial.md", "docs/planning.md"]
)
def test_the_code_of_a_page_runs(page, tmp_path):
    blocks = re.findall(
        r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.MULTILINE | re.DOTALL
    )
    assert blocks
    (tmp_path / "docs").symlink_to(ROOT / "docs")
    for block in blocks:
        (tmp_path / "block.py").write_text(block)
        subprocess.run([sys.executable, "block.py"], cwd=tmp_path, check=True)
